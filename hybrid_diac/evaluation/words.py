"""Finds the words that count in a vocalized text, and gives the bare text to feed a system.

This is kept apart from the tokenizer, so that no change to the product moves the yardstick.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from ..text.letters import (
    ALIF,
    ALIF_HAMZA,
    ALIF_HAMZA_BELOW,
    ALIF_MADDA,
    ALIF_MAQSURA,
    HA,
    LETTERS,
    TA_MARBUTA,
    TATWEEL,
    YA,
)
from ..text.marks import CODES, DAGGER_ALIF, SIGNS, SUKUN, split

_SIGNS = "".join(CODES) + DAGGER_ALIF
_UNMARK = str.maketrans("", "", _SIGNS)
_SLIPS = str.maketrans(
    ALIF_HAMZA + ALIF_HAMZA_BELOW + ALIF_MADDA + TA_MARBUTA + ALIF_MAQSURA, ALIF * 3 + HA + YA
)
_VOWELS = "".join(SIGNS[1:SUKUN])
_SUKUN_BEFORE_VOWEL = re.compile(f"{SIGNS[SUKUN]}(?=[^{LETTERS}]*[{_VOWELS}])")

WORD = re.compile(f"[{LETTERS}][{LETTERS}{_SIGNS}{TATWEEL}]*")
_JOINED_WORDS = re.compile(f"{WORD.pattern}(?:/{WORD.pattern})*")


class Form(NamedTuple):
    """A word as it is written."""

    text: str
    skeleton: str
    marks: bytes
    key: str  # the skeleton without the spellings that vary; two forms of one word share it


class Entry(NamedTuple):
    """A word's place in a text, and the forms listed there: `a/b` allows either."""

    start: int
    end: int
    forms: tuple[Form, ...]


@lru_cache(maxsize=1 << 16)
def read_form(text: str) -> Form:
    """Take a word apart. A letter with both a vowel and a sukun is read with the vowel."""
    skeleton, marks = split(_SUKUN_BEFORE_VOWEL.sub("", text))
    return Form(text, skeleton, marks, skeleton.translate(_SLIPS))


def find_entries(text: str, start: int = 0, end: int | None = None) -> list[Entry]:
    """The Arabic words of a text. A slash between different words only separates them."""
    entries = []
    for match in _JOINED_WORDS.finditer(text, start, len(text) if end is None else end):
        forms = tuple(map(read_form, match[0].split("/")))
        if all(form.key == forms[0].key for form in forms):
            entries.append(Entry(*match.span(), forms))
        else:
            parts = WORD.finditer(text, *match.span())
            entries += [Entry(*part.span(), (read_form(part[0]),)) for part in parts]
    return entries


def strip_marks(reference: str) -> str:
    """The reference without its marks, and with one form of each word."""
    pieces = []
    position = 0
    for entry in find_entries(reference):
        pieces += [reference[position : entry.start], entry.forms[0].text]
        position = entry.end
    return "".join([*pieces, reference[position:]]).translate(_UNMARK)
