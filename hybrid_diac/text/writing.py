"""Puts marks back into the user's text. It inserts marks, and does nothing else."""

from collections.abc import Sequence
from functools import lru_cache

from .marks import SHADDA, SHADDA_SIGN, SIGNS, VOWEL, join
from .sentences import Sentence
from .spelling import find_slots, is_quranic
from .token import Token

_join = lru_cache(maxsize=1 << 15)(join)


def write_sentence(sentence: Sentence, marks: Sequence[bytes | None]) -> str:
    """The sentence with each token's marks added; None leaves a token as it is."""
    offset, text = sentence.start, sentence.text
    pieces = []
    written = 0
    for token, codes in zip(sentence.tokens, marks, strict=True):
        if codes is not None:
            start, skeleton = token.start - offset, token.skeleton
            pieces.append(text[written:start])
            written = token.end - offset
            if text[start:written] == skeleton:
                pieces.append(_join(skeleton, codes))
            else:
                pieces.append(write_word(sentence, token, codes))
    pieces.append(text[written:])
    return "".join(pieces)


def write_word(sentence: Sentence, token: Token, marks: bytes) -> str:
    """The word as it was typed, with those of `marks` that it lacks."""
    typed = sentence.typed(token)
    if typed == token.skeleton:
        return _join(typed, marks)
    if marks == token.given or is_quranic(typed, token.given, sentence.text):
        return typed
    return _insert(typed, token.given or bytes(len(marks)), marks)


@lru_cache(maxsize=1 << 12)
def _insert(typed: str, given: bytes, marks: bytes) -> str:
    spelling = find_slots(typed)
    assert spelling  # the tokenizer has read this word
    pieces: list[str] = []
    written = 0
    for slot in spelling[1]:
        code, present = marks[slot.letter], given[slot.letter] | slot.written
        if code & SHADDA and not present & SHADDA:
            pieces += typed[written : slot.shadda_at], SHADDA_SIGN
            written = slot.shadda_at
        if not present & VOWEL:
            pieces += typed[written : slot.vowel_at], SIGNS[code & VOWEL]
            written = slot.vowel_at
    return "".join(pieces) + typed[written:]
