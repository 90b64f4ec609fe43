"""Reads the short vowels of names off their Latin spellings.

Each row of the `transliteration` table pairs a piece of vocalized Arabic with the Latin spellings
(regular expressions) that it may stand for, at a cost. A vowel that opens a piece belongs to the
consonant before it. A name is read along the cheapest chain of pieces that spells both sides.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..morphology.letter_model import LENGTHENS
from ..text.letters import ALIF, ALIF_HAMZA, ALIF_HAMZA_BELOW, LAM, YA
from ..text.marks import BARE, CODES, DAMMA, FATHA, KASRA, SHADDA, SUKUN, VOWEL, split
from .tables import read_table

_MAX_COST = 5  # a dearer chain is a guess, not a transliteration
_ARTICLE = ALIF + LAM
_LATIN_ARTICLE = re.compile(r"^[ae]l[- ]?")
_GEMINATE = re.compile(r"([b-df-hj-np-tv-z])\1")
_SHORT = (FATHA, DAMMA, KASRA)


class _Piece(NamedTuple):
    vowel: int  # for the consonant before the piece, or BARE
    letters: str
    marks: bytes  # a last SUKUN gives way to the next piece's vowel
    spellings: list[re.Pattern[str]]
    cost: int


_Pieces = dict[str, list[_Piece]]  # by first letter


def mine_names(pairs: Iterable[tuple[str, str]]) -> Iterator[tuple[str, bytes]]:
    """Yield (skeleton, marks) for each (Arabic, Latin) pair that aligns.

    The article is taken off, and a bare initial alif gets the hamza that its vowel calls for.
    """
    pieces = _read_pieces()
    for arabic, latin in pairs:
        readings = [
            (*found, skeleton)
            for skeleton, spelling in _variants(arabic, latin.lower())
            if (found := _align(skeleton, spelling, pieces))
        ]
        if readings:
            _, marks, skeleton = min(readings, key=lambda reading: reading[0])
            yield skeleton, _ease(skeleton, marks)


def _read_pieces() -> _Pieces:
    pieces = defaultdict(list)
    for row in read_table("transliteration"):
        letters, marks = split(row["arabic"])
        vowel = CODES.get(row["arabic"][:1], BARE)
        spellings = [re.compile(spelling) for spelling in row["latin"].split()]
        pieces[letters[:1]].append(_Piece(vowel, letters, marks, spellings, int(row["cost"])))
    return dict(pieces)


def _variants(arabic: str, latin: str) -> Iterator[tuple[str, str]]:
    if arabic.startswith(_ARTICLE):
        stem = arabic.removeprefix(_ARTICLE)
        yield stem, latin
        yield stem, _LATIN_ARTICLE.sub("", latin)
    elif arabic.startswith(ALIF):
        yield ALIF_HAMZA + arabic[1:], latin
        yield ALIF_HAMZA_BELOW + arabic[1:], latin
    else:
        yield arabic, latin


def _align(skeleton: str, latin: str, pieces: _Pieces) -> tuple[int, bytes] | None:
    """The cost and marks of the cheapest chain, if there is one."""
    # For each count of Latin letters read: the best chain by (Arabic letters read, last mark).
    chains: list[dict[tuple[int, bytes], tuple[int, bytes]]] = [{} for _ in range(len(latin) + 1)]
    chains[0][0, b""] = (0, b"")
    for start in range(len(latin)):
        for cost, marks in chains[start].values():
            letter = skeleton[len(marks) : len(marks) + 1]
            for piece in pieces.get(letter, []) + (pieces[""] if letter else []):
                total = cost + piece.cost
                if total > _MAX_COST or not _fits(piece, skeleton, marks):
                    continue
                for spelling in piece.spellings:
                    if match := spelling.match(latin, start):
                        longer = _extend(marks, piece, match[0])
                        key, rivals = (len(longer), longer[-1:]), chains[match.end()]
                        if key not in rivals or total < rivals[key][0]:
                            rivals[key] = (total, longer)
    complete = [chain for chain in chains[-1].values() if 0 < len(chain[1]) == len(skeleton)]
    return min(complete, default=None)


def _fits(piece: _Piece, skeleton: str, marks: bytes) -> bool:
    if piece.vowel and not (marks and marks[-1] & VOWEL == SUKUN):
        return False
    return skeleton.startswith(piece.letters, len(marks))


def _extend(marks: bytes, piece: _Piece, spelling: str) -> bytes:
    if piece.vowel:
        return marks[:-1] + bytes([marks[-1] & SHADDA | piece.vowel]) + piece.marks
    # A doubled consonant is heard only after a short vowel: Hassan, but not Miller (ميلر).
    doubled = len(piece.letters) == 1 and _GEMINATE.fullmatch(spelling)
    if doubled and marks and marks[-1] & VOWEL in _SHORT:
        return marks + bytes([piece.marks[0] | SHADDA])
    return marks + piece.marks


def _ease(skeleton: str, aligned: bytes) -> bytes:
    """Turn the marks into what an Arabic speaker says, ending in pause."""
    marks = bytearray(SUKUN if mark == SHADDA | SUKUN else mark for mark in aligned)
    if marks[-1] != BARE:
        marks[-1] = SUKUN
    for i, letter in enumerate(skeleton[1:], 1):
        # Ya doesn't end a cluster or open a name with one: Andrea is An-dri-ya.
        crowded = marks[i - 1] == SUKUN and (i == 1 or marks[i - 2] == SUKUN)
        if letter == YA and crowded:
            marks[i - 1] = KASRA
        if marks[i] == SUKUN and marks[i - 1] & VOWEL == LENGTHENS.get(letter):
            marks[i] = BARE
    return bytes(marks)
