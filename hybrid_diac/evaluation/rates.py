"""Turns verdicts on words into error rates. `score` is the short way from two texts to figures."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ..text.marks import BARE, VOWEL
from .comparison import Verdict, compare
from .house_style import essential_marks

Fraction = tuple[int, int]
Counts = dict[str, NDArray[np.int64]]  # for each rate, a row a word: numerator and denominator


def _word(wrong: Sequence[int], letters: int) -> Fraction:
    return any(i < letters for i in wrong), 1


def _letters(wrong: Sequence[int], letters: int) -> Fraction:
    return sum(i < letters for i in wrong), letters


def _size(verdict: Verdict) -> int:
    return len(verdict.expected.skeleton)


def _left_bare(verdict: Verdict) -> list[int]:
    """The wrong letters that only lack marks: they have no vowel, and no shadda too many."""
    if (found := verdict.found) is None or not verdict.wrong:
        return [*verdict.wrong]
    wanted = essential_marks(verdict.expected.skeleton, verdict.expected.marks)
    written = essential_marks(found.skeleton, found.marks)
    return [
        i
        for i in verdict.wrong
        if not (found.marks[i] | written[i]) & VOWEL and not written[i] & ~wanted[i]
    ]


def _level(verdict: Verdict) -> Fraction:
    """Of the letters that need a mark in any style, those that the output does not leave bare."""
    wanted = essential_marks(verdict.expected.skeleton, verdict.expected.marks)
    total = len(wanted) - wanted.count(BARE)
    return total - sum(wanted[i] != BARE for i in _left_bare(verdict)), total


def _wrongly_marked(verdict: Verdict) -> Fraction:
    """Whether a mark that the output did write is wrong, if it wrote any."""
    if verdict.found is None or not any(verdict.found.marks):
        return 0, 0
    return len(verdict.wrong) > len(_left_bare(verdict)), 1


# Each rate, as what one word adds to its numerator and its denominator.
RATES: dict[str, Callable[[Verdict], Fraction]] = {
    "wer": lambda v: _word(v.wrong, _size(v)),
    "der": lambda v: _letters(v.wrong, _size(v)),
    "core_wer": lambda v: _word(v.wrong, v.core),
    "core_der": lambda v: _letters(v.wrong, v.core),
    "strict_wer": lambda v: _word(v.strictly_wrong, _size(v)),
    "strict_der": lambda v: _letters(v.strictly_wrong, _size(v)),
    "strict_core_wer": lambda v: _word(v.strictly_wrong, v.core),
    "strict_core_der": lambda v: _letters(v.strictly_wrong, v.core),
    "morphological": lambda v: (v.wrong_in_core, 1),
    "syntactic": lambda v: (bool(v.wrong) and not v.wrong_in_core, 1),
    "level": _level,
    "marked_wer": _wrongly_marked,
}


def count(verdicts: Sequence[Verdict]) -> Counts:
    """What each word adds to each of `RATES`."""
    return {name: as_rows([*map(rate, verdicts)]) for name, rate in RATES.items()}


def as_rows(fractions: Sequence[Fraction]) -> NDArray[np.int64]:
    return np.array(fractions, np.int64).reshape(-1, 2)


def percent(part: float, whole: float) -> float:
    """To two decimals. No part of nothing is 0."""
    return round(100 * part / whole, 2) if whole else 0.0


def rates(counts: Counts) -> dict[str, float]:
    """Each rate over these words, in percent."""
    return {name: percent(*rows.sum(axis=0).tolist()) for name, rows in counts.items()}


def score(reference: str, output: str) -> dict[str, float]:
    """Each of `RATES`, with the number of `words` and of those left `unaligned`."""
    verdicts = compare(reference, output)
    if not verdicts:
        raise ValueError("the reference holds no Arabic word")
    unaligned = sum(verdict.found is None for verdict in verdicts)
    return {**rates(count(verdicts)), "words": len(verdicts), "unaligned": unaligned}
