"""The Latin spelling that the tables use, and the spelling changes of `lexicon/joints.tsv`."""

import re
from functools import cache

from ...morphology.analysis import RADICALS
from ...text.letters import FA, LAM, LETTERS
from ...text.marks import CODES, SHADDA_SIGN, SIGNS
from ..tables import read_table

_LATIN_LETTERS = "CMOWIQAbptvjHxdVrzscSDTZEgfqklmnhwYy"
_LATIN_MARKS = "FNKauio~"
_ARABIC = LETTERS + "".join(SIGNS[1:8]) + SHADDA_SIGN
_TO_ARABIC = str.maketrans(_LATIN_LETTERS + _LATIN_MARKS, _ARABIC)
_TO_LATIN = str.maketrans(_ARABIC, _LATIN_LETTERS + _LATIN_MARKS)
_MODEL_ROOT = str.maketrans(RADICALS, FA + "ع" + LAM + LAM)  # f-'-l, "to do"
_UNSEAT = str.maketrans({"O": "C", "I": "C", "W": "C", "Q": "C", "M": "CaA"})


def arabic(text: str) -> str:
    return text.translate(_TO_ARABIC)


def latin(text: str) -> str:
    return text.translate(_TO_LATIN)


def letters_and_marks(word: str) -> tuple[str, bytes]:
    """Take apart a word in Latin spelling. A pattern's digits count as letters."""
    letters: list[str] = []
    marks = bytearray()
    for char in arabic(word):
        if char in CODES:
            marks[-1] |= CODES[char]
        else:
            letters.append(char)
            marks.append(0)
    return "".join(letters), bytes(marks)


@cache
def _rules(stage: str) -> list[tuple[re.Pattern[str], str]]:
    rows = read_table("joints")
    return [(re.compile(row["match"]), row["replacement"]) for row in rows if row["stage"] == stage]


def apply_rules(stage: str, word: str) -> str:
    for match, replacement in _rules(stage):
        if match.search(word):
            word = match.sub(replacement, word)
    return word


def seat_hamzas(word: str) -> str:
    return apply_rules("hamza", word) if "C" in word else word


def unseat_hamzas(word: str) -> str:
    return word.translate(_UNSEAT)


def put_root(pattern: str, root: str) -> str:
    return apply_rules("stem", pattern.translate(str.maketrans(RADICALS[: len(root)], root)))


@cache
def pattern_name(pattern: str) -> str:
    """A pattern as grammars write it, such as مَفْعُول."""
    pattern = re.sub("ay$", "aY", pattern.replace("%", "t"))
    return arabic(seat_hamzas("y" + pattern if pattern[:1] in ("a", "u") else pattern)).translate(
        _MODEL_ROOT
    )
