"""Marks that the user wrote rule out the readings that contradict them."""

from collections.abc import Sequence
from typing import NamedTuple

from ..text.convention import helping_vowel, is_fully_marked, unmarked_letters
from ..text.letters import ALIFS
from ..text.marks import BARE, KASRA, SHADDA, SUKUN, VOWEL
from .candidates import Candidate


class Fit(NamedTuple):
    written: dict[bytes, bytes]  # the readings that fit best, and what to write for each
    conflicts: int  # how many given marks each of them contradicts
    settled: bool  # whether the user left nothing to add


def fits(marks: bytes, given: bytes) -> bool:
    """Whether a reading has every mark that was given."""
    return all(map(_has, marks, given))


def _has(code: int, wanted: int) -> bool:
    return wanted & VOWEL in (BARE, code & VOWEL) and wanted & SHADDA <= code & SHADDA


def obey(skeleton: str, given: bytes, readings: Sequence[Candidate], before_wasl: bool) -> Fit:
    """The readings that contradict the fewest given marks, with those marks written over them."""
    counts = [_conflicts(skeleton, c.marks, given, before_wasl) for c in readings]
    fewest = min(counts)
    merged = {
        c.marks: _written_over(c.marks, given)
        for c, count in zip(readings, counts, strict=True)
        if count == fewest
    }
    exact = [marks for marks, written in merged.items() if written == given]
    if exact or is_fully_marked(skeleton, given):
        return Fit(dict.fromkeys(exact or merged, given), fewest, True)
    if fewest:
        merged = {marks: _completed(skeleton, written) for marks, written in merged.items()}
    return Fit(merged, fewest, False)


def _conflicts(skeleton: str, marks: bytes, given: bytes, before_wasl: bool) -> int:
    count = 0
    for i, (code, wanted) in enumerate(zip(marks, given, strict=True)):
        if i == 0:
            wanted &= VOWEL  # a shadda here only records the previous word's last sound
        if _has(code, wanted):
            continue
        house_style = code == BARE and (wanted == SUKUN or skeleton[i] in ALIFS)
        rests = before_wasl and code == SUKUN and 0 < i == len(marks) - 1
        helps = rests and wanted in (KASRA, helping_vowel(skeleton, marks))
        count += not house_style and not helps
    return count


def _written_over(marks: bytes, given: bytes) -> bytes:
    return bytes(
        (wanted & VOWEL or code & VOWEL) | (wanted | code) & SHADDA
        for code, wanted in zip(marks, given, strict=True)
    )


def _completed(skeleton: str, marks: bytes) -> bytes:
    """Rest each letter that a contradiction has left with no vowel and no reason to be bare."""
    filled = bytearray(marks)
    while unmarked := unmarked_letters(skeleton, filled):
        filled[unmarked[0]] |= SUKUN
    return bytes(filled)
