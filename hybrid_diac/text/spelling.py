"""Reads a word however it was typed: stretched, ligated, decomposed, or partly marked."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from .letters import (
    ALIF,
    ALIF_HAMZA,
    ALIF_HAMZA_BELOW,
    ALIF_MADDA,
    ALIF_MAQSURA,
    ALIF_WASLA,
    ALIFS,
    BA,
    COMBINING_HAMZA,
    COMBINING_HAMZA_BELOW,
    COMBINING_MADDA,
    FA,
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
from .marks import BARE, CODES, DAGGER_ALIF, FATHA, FATHATAN, SHADDA, SHADDA_SIGN, SIGNS, VOWEL
from .tables import read_rows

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

# Signs that only the Quran's spelling uses, with its madda and hamza on unusual letters.
_QURANIC_SIGN = re.compile(
    f"[{_RECITATION_SIGNS}]|[{LETTERS.replace(ALIF, '')}{DAGGER_ALIF}]{COMBINING_MADDA}"
    f"|{TATWEEL}[\u064b-\u0652]*{COMBINING_HAMZA}"
)
_LETTER = re.compile(f"[{LETTERS}]")
_CODE_OF_SIGNS = {order: code for code, signs in enumerate(SIGNS) for order in (signs, signs[::-1])}
_ONE_LETTER_PROCLITICS = WAW + FA + BA + LAM + KAF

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


@dataclass(slots=True)
class Slot:
    """Where in the typed word a letter's marks go. A ligature has one slot for all its letters."""

    letter: int
    shadda_at: int
    vowel_at: int
    written: int = BARE  # the code of the marks that are there already
    has_dagger_alif: bool = False


@lru_cache(maxsize=1 << 14)
def read_word(word: str) -> tuple[str, bytes] | None:
    """The skeleton and given marks of a run of `WORD_CHARACTERS`; None if it is not Arabic."""
    before, *signs = _LETTER.split(word)
    if not before and all(map(_CODE_OF_SIGNS.__contains__, signs)):
        skeleton = "".join(_LETTER.findall(word))
        given = bytearray(map(_CODE_OF_SIGNS.__getitem__, signs))
    elif spelling := find_slots(word):
        skeleton, slots = spelling
        given = bytearray(len(skeleton))
        for slot in slots:
            implies_fatha = slot.has_dagger_alif and not slot.written & VOWEL
            given[slot.letter] = slot.written | (FATHA if implies_fatha else BARE)
        skeleton = _settle_persian_ya(word, skeleton)
    else:
        return None
    _move_marks_off_alifs(skeleton, given)
    return skeleton, bytes(given) if any(given) else b""


def find_slots(word: str) -> tuple[str, list[Slot]] | None:
    """The plain letters of a typed word, and the places for their marks."""
    letters: list[str] = []
    slots: list[Slot] = []
    for end, char in enumerate(word, 1):
        parts = _take_apart(char)
        if parts is None:
            return None
        new_letters, signs = parts
        if new_letters:
            letters += new_letters
            # The alif of a ligature has no mark, so the place is its lam's.
            ends_in_alif = len(new_letters) > 1 and new_letters[-1] in ALIFS
            slots.append(Slot(len(letters) - 1 - ends_in_alif, end, end))
        for sign in signs if slots else "":
            slot = slots[-1]
            if sign == SHADDA_SIGN:
                slot.written |= SHADDA
                slot.vowel_at = end
            elif sign in CODES and not slot.written & VOWEL:
                slot.written |= CODES[sign]
            elif letters[-1] + sign in _COMPOSED:
                letters[-1] = _COMPOSED[letters[-1] + sign]
                slot.shadda_at = slot.vowel_at = end
            elif sign == DAGGER_ALIF and letters[-1] not in ALIFS + WAW:
                slot.has_dagger_alif = True
    return "".join(letters), slots


def is_quranic(word: str, given: bytes, sentence: str) -> bool:
    """Whether a word is in the Quran's spelling, where a bare letter is bare on purpose."""
    if _QURANIC_SIGN.search(word):
        return True
    mostly_marked = bool(given) and given.count(BARE) * 2 <= len(given)
    return mostly_marked and (ALIF_WASLA in sentence or bool(_QURANIC_SIGN.search(sentence)))


def _settle_persian_ya(word: str, skeleton: str) -> str:
    """A Persian keyboard has one letter for both ya and alif maqsura."""
    if not skeleton.endswith(YA) or word.rfind(PERSIAN_YA) <= word.rfind(YA):
        return skeleton
    respelled = skeleton[:-1] + ALIF_MAQSURA
    return respelled if _maqsura_words().fullmatch(respelled) else skeleton


@cache
def _maqsura_words() -> re.Pattern[str]:
    words = "|".join(row["word"] for row in read_rows(Path(__file__).with_name("maqsura.tsv")))
    return re.compile(f"[{_ONE_LETTER_PROCLITICS}]{{0,2}}(?:{ALIF}?{LAM})?(?:{words})")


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
        is_misplaced = code & VOWEL == FATHATAN or (in_lam_alif and code & VOWEL in (BARE, FATHA))
        if is_misplaced and before & VOWEL in (BARE, FATHA, FATHATAN):
            given[index - 1] = (before | code) & SHADDA | (code & VOWEL or before & VOWEL)
            given[index] = BARE
