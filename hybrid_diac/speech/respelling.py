"""Spells words as they are said, for a phonemizer, by the rules in `respellings.tsv`."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

from ..text.letters import ALIF
from ..text.marks import DAGGER_ALIF, SIGNS, join
from ..text.sentences import Sentence
from ..text.spelling import find_slots, is_quranic
from ..text.tables import read_rows
from ..text.token import Kind, Token

RULES = Path(__file__).with_name("respellings.tsv")

_PROCLITICS = "(?:أَ)?(?:[وف]َ)?(?:[بل]ِ|[كلت]َ)?"  # a-, then wa- or fa-, then a preposition


def respell_sentence(sentence: Sentence, marks: Sequence[bytes | None], pauses: set[int]) -> str:
    """The sentence with its words respelled. All that is between them stays."""
    pieces: list[str] = []
    written = 0
    for index, (token, codes) in enumerate(zip(sentence.tokens, marks, strict=True)):
        if token.kind is Kind.WORD:
            said = _respell_word(sentence, token, codes, "pause" if index in pauses else "word")
        elif token.kind is Kind.SYMBOL:
            said = respell(sentence.typed(token), "symbol")
        else:
            continue
        pieces += sentence.text[written : token.start - sentence.start], said
        written = token.end - sentence.start
    return "".join(pieces) + sentence.text[written:]


def _respell_word(sentence: Sentence, token: Token, marks: bytes | None, where: str) -> str:
    typed, skeleton = sentence.typed(token), token.skeleton
    if typed != skeleton and is_quranic(typed, token.given, sentence.text):
        return typed
    marks = marks or token.given or bytes(len(skeleton))
    if DAGGER_ALIF not in typed or not (spelling := find_slots(typed)):
        return respell(join(skeleton, marks), where)
    long = {slot.letter for slot in spelling[1] if slot.has_dagger_alif}
    letters = (char + SIGNS[marks[i]] + ALIF * (i in long) for i, char in enumerate(skeleton))
    return respell("".join(letters), where)


@lru_cache(maxsize=1 << 14)
def respell(word: str, where: str) -> str:
    """Apply, in order, the rules for a `word`, a word in `pause`, or a `symbol`."""
    for pattern, replacement in _rules(where):
        word = pattern.sub(replacement, word)
    return word


@cache
def _rules(where: str) -> list[tuple[re.Pattern[str], str]]:
    kinds = ("word", "pause") if where == "pause" else (where,)
    return [
        (re.compile(row["pattern"].replace("<P>", _PROCLITICS)), row["replacement"])
        for row in read_rows(RULES)
        if row["where"] in kinds
    ]
