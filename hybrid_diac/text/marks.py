"""A word's marks as one small code for each letter.

Inside the package a vocalized word is a pair: its `skeleton` (a string of letters) and its
`marks` (bytes of the same length). A code is a vowel in the low three bits, plus `SHADDA`.
"""

from .letters import ALIF, ALIF_WASLA, LETTERS

BARE, FATHATAN, DAMMATAN, KASRATAN, FATHA, DAMMA, KASRA, SUKUN = range(8)
SHADDA = 8
VOWEL = 7  # the mask that drops the shadda from a code
TANWEEN = (FATHATAN, DAMMATAN, KASRATAN)

SHADDA_SIGN = "\u0651"
DAGGER_ALIF = "\u0670"
_VOWEL_SIGNS = ("", *"\u064b\u064c\u064d\u064e\u064f\u0650\u0652")

# Shadda goes before its vowel: phonemizers misread the order that NFC gives.
SIGNS = (*_VOWEL_SIGNS, *(SHADDA_SIGN + sign for sign in _VOWEL_SIGNS))
CODES = {sign: code for code, sign in enumerate(SIGNS) if len(sign) == 1}

_LETTERS = frozenset(LETTERS)


def join(skeleton: str, marks: bytes) -> str:
    """Write a word out with its marks."""
    return "".join([letter + SIGNS[code] for letter, code in zip(skeleton, marks, strict=True)])


def split(word: str) -> tuple[str, bytes]:
    """Take a word apart into skeleton and marks. Other characters are dropped."""
    letters: list[str] = []
    marks = bytearray()
    for char in word.replace(ALIF_WASLA, ALIF):
        if char in _LETTERS:
            letters.append(char)
            marks.append(BARE)
        elif marks and char in CODES and (char == SHADDA_SIGN or not marks[-1] & VOWEL):
            marks[-1] |= CODES[char]
    return "".join(letters), bytes(marks)
