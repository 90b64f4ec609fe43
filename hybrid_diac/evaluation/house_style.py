"""Sets aside the marks that one house style writes and another omits.

The rules are part of the metric: changing one changes every figure, and `CONVENTION` with it.
"""

import re
from functools import lru_cache

from ..text.letters import (
    ALIF,
    ALIF_HAMZA_BELOW,
    ALIF_MADDA,
    ALIF_MAQSURA,
    ALIFS,
    LAM,
    MIM,
    WAW,
    YA,
)
from ..text.marks import BARE, DAMMA, FATHA, FATHATAN, KASRA, SHADDA, SIGNS, SUKUN, VOWEL
from .words import Form

CONVENTION = "neutral-1"

_LENGTHENS = {ALIF: FATHA, ALIF_MAQSURA: FATHA, WAW: DAMMA, YA: KASRA}
_GOD = re.compile("[وف]?(?:[بت]?ا)?ل(?P<lam>ل)هم?")  # Allah, with its proclitics
_MIN = re.compile("[وفل]?من")  # "from", or "who"
_PLURAL = re.compile("(?:[هكت]م|وا)$")  # -hum, -kum, -tum, -aw


@lru_cache(maxsize=1 << 16)
def essential_marks(skeleton: str, marks: bytes) -> bytes:
    """The marks on which all styles agree, a code a letter."""
    codes = bytearray(code & SHADDA if code & VOWEL == SUKUN else code for code in marks)
    codes[0] &= VOWEL  # a shadda here only records the previous word's last sound
    for i, letter in enumerate(skeleton):
        if letter in ALIFS:
            if i and letter != ALIF_MADDA:
                codes[i - 1] = _with_marks_of_alif(codes[i - 1], codes[i])
            codes[i] = BARE
        elif letter == ALIF_HAMZA_BELOW and codes[i] & VOWEL == KASRA:
            codes[i] &= SHADDA
    for i, code in enumerate(codes):
        if _is_implied(code & VOWEL, skeleton[i], skeleton[i + 1 : i + 2]):
            codes[i] &= SHADDA
    if god := _GOD.fullmatch(skeleton):
        codes[god.start("lam")] = BARE
    return bytes(codes)


def _with_marks_of_alif(code: int, on_alif: int) -> int:
    """Tanween, fatha and shadda on an alif belong to the letter before it."""
    vowel = code & VOWEL
    if on_alif & VOWEL == FATHATAN or (on_alif & VOWEL == FATHA and not vowel):
        vowel = on_alif & VOWEL
    return (code | on_alif) & SHADDA | vowel


def _is_implied(vowel: int, letter: str, following: str) -> bool:
    """A vowel before its own long vowel, or a lam's kasra before hamzat al-wasl."""
    return _LENGTHENS.get(following) == vowel or (vowel, letter, following) == (KASRA, LAM, ALIF)


def differ_by_helping_vowel(expected: Form, found: Form) -> bool:
    """Whether one ends in sukun and the other in the vowel that replaces it before a wasl."""
    if _MIN.fullmatch(expected.key) and MIM + SIGNS[KASRA] in expected.text:
        vowel = FATHA
    else:
        vowel = DAMMA if _PLURAL.search(expected.key) else KASRA
    last_signs = expected.text[-1] + found.text[-1]
    return SIGNS[SUKUN] in last_signs and SIGNS[vowel] in last_signs
