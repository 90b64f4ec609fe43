"""Reads a word however it was typed: stretched, ligated, decomposed, or partly marked."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from .letters import (
    ALIF,
    ALIF_HAMZA,
    ALIF_HAMZA_BELOW,
    ALIF_MADDA,
    ALIF_MAQSURA,
    ALIF_WASLA,
    ALIFS,
    COMBINING_HAMZA,
    COMBINING_HAMZA_BELOW,
    COMBINING_MADDA,
    HA,
    KAF,
    KNOTTED_HA,
    LAM,
    LETTERS,
    PERSIAN_KAF,
    PERSIAN_YA,
    TATWEEL,
    WAW,
    WAW_HAMZA,
    YA,
    YA_HAMZA,
)
from .marks import BARE, CODES, DAGGER_ALIF, FATHA, FATHATAN, SHADDA, VOWEL

# Soft hyphen, direction marks, joiners and zero-width spaces.
INVISIBLE = (
    "\u00ad\u034f\u061c\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2066\u2067\u2068\u2069\ufeff"
)
# The next three are the insides of a regular expression's character class.
_RECITATION_SIGNS = "\u0656-\u065f\u06d6-\u06dc\u06df-\u06e8\u06ea-\u06ed\u08ca-\u08e1\u08e3-\u08ff"
_SCRIPT_LETTERS = (
    "\u0620-\u064a\u066e\u066f\u0671-\u06d3\u06d5\u06ee\u06ef\u06fa-\u06fc\u06ff\u0750-\u077f"
    "\u08a0-\u08c9\ufb50-\ufbb1\ufbd3-\ufd3d\ufd50-\ufdc7\ufdf2\ufe70-\ufefc"
)
WORD_CHARACTERS = (
    f"{_SCRIPT_LETTERS}\u0610-\u061a\u064b-\u0655{DAGGER_ALIF}{_RECITATION_SIGNS}{INVISIBLE}"
)

# Signs that only the Quran's spelling uses. It also puts a madda on letters other than alif.
QURANIC_SIGN = re.compile(
    f"[{_RECITATION_SIGNS}{ALIF_WASLA}\ufb50\ufb51]|[{WAW}{YA}{ALIF_MAQSURA}{DAGGER_ALIF}]"
    f"{COMBINING_MADDA}"
)

_VARIANTS = str.maketrans(
    {ALIF_WASLA: ALIF, PERSIAN_YA: YA, PERSIAN_KAF: KAF, KNOTTED_HA: HA, TATWEEL: None, " ": None}
)
_COMPOSED = {
    ALIF + COMBINING_MADDA: ALIF_MADDA,
    ALIF + COMBINING_HAMZA: ALIF_HAMZA,
    ALIF + COMBINING_HAMZA_BELOW: ALIF_HAMZA_BELOW,
    WAW + COMBINING_HAMZA: WAW_HAMZA,
    YA + COMBINING_HAMZA: YA_HAMZA,
    ALIF_MAQSURA + COMBINING_HAMZA: YA_HAMZA,
}
_LETTERS = frozenset(LETTERS)


class Slot(NamedTuple):
    """Where in the typed word a letter's marks go."""

    letter: int
    shadda_at: int
    vowel_at: int


class Spelling(NamedTuple):
    """A typed word as plain letters. A ligature has one slot for all its letters."""

    skeleton: str
    given: bytes
    slots: tuple[Slot, ...]


@lru_cache(maxsize=1 << 14)
def read_spelling(word: str) -> Spelling | None:
    """Read a run of `WORD_CHARACTERS`; None if it has a letter that Arabic lacks."""
    letters: list[str] = []
    given = bytearray()
    slots: list[list[int]] = []
    for end, char in enumerate(word, 1):
        parts = _take_apart(char)
        if parts is None:
            return None
        new_letters, signs = parts
        if new_letters:
            letters += new_letters
            given += bytes(len(new_letters))
            # The alif of a ligature has no mark, so the place is its lam's.
            ends_in_alif = len(new_letters) > 1 and new_letters[-1] in ALIFS
            slots.append([len(letters) - 1 - ends_in_alif, end, end])
        for sign in signs if slots else "":
            slot = slots[-1]
            if sign in CODES:
                if CODES[sign] == SHADDA:
                    slot[2] = end
                if CODES[sign] == SHADDA or not given[slot[0]] & VOWEL:
                    given[slot[0]] |= CODES[sign]
            elif letters[-1] + sign in _COMPOSED:
                letters[-1] = _COMPOSED[letters[-1] + sign]
                slot[1:] = end, end
            elif sign == DAGGER_ALIF and letters[-1] not in ALIFS + WAW:
                given[slot[0]] |= BARE if given[slot[0]] & VOWEL else FATHA
    skeleton = "".join(letters)
    _move_marks_off_alifs(skeleton, given)
    return Spelling(skeleton, bytes(given) if any(given) else b"", tuple(map(Slot._make, slots)))


@cache
def _take_apart(char: str) -> tuple[str, str] | None:
    """The plain letters and the signs that one character stands for."""
    letters = signs = ""
    for part in unicodedata.normalize("NFKC", char).translate(_VARIANTS):
        if part in _LETTERS:
            letters += part
        elif unicodedata.category(part) == "Lo":
            return None
        else:
            signs += part
    return letters, signs


def _move_marks_off_alifs(skeleton: str, given: bytearray) -> None:
    """Many write fathatan, and the marks of the lam in lam-alif, on the alif that follows."""
    last = len(skeleton) - 1
    for index in range(1, last + 1):
        code = given[index]
        if not code or skeleton[index] not in (ALIF, ALIF_MAQSURA):
            continue
        before = given[index - 1]
        follows_article = index == 2 < last and skeleton[0] == ALIF
        in_lam_alif = skeleton[index - 1 : index + 1] == LAM + ALIF and not follows_article
        if code & VOWEL == FATHATAN or (in_lam_alif and code & VOWEL in (BARE, FATHA)):
            if before & VOWEL in (BARE, FATHA, FATHATAN):
                given[index - 1] = (before | code) & SHADDA | (code & VOWEL or before & VOWEL)
                given[index] = BARE
