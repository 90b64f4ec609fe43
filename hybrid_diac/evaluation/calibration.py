"""Measures whether a probability means what it says."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .rates import percent

_BINS = 10
_SHARES = range(10, 101, 10)


@dataclass(frozen=True, slots=True)
class Bin:
    """The words whose probability falls in one tenth of the range."""

    words: int
    probability: float  # their mean
    accuracy: float


@dataclass(frozen=True, slots=True)
class Calibration:
    expected_error: float  # the gap between probability and accuracy, averaged over words
    bins: list[Bin]
    wer_of_surest: dict[int, float]  # by the share of words kept, both in percent


def measure_calibration(probabilities: Sequence[float], right: Sequence[bool]) -> Calibration:
    """Given the probability of each word's chosen reading, and whether that was right."""
    sureness, is_right = np.array(probabilities), np.array(right)
    places = np.clip((sureness * _BINS).astype(int), 0, _BINS - 1)
    members = [places == place for place in np.unique(places)]
    gap = sum(abs(sureness[each].sum() - is_right[each].sum()) for each in members)
    bins = [
        Bin(int(each.sum()), _mean(sureness[each].tolist()), _mean(is_right[each].tolist()))
        for each in members
    ]
    errors = np.cumsum(~is_right[np.argsort(-sureness, kind="stable")]).tolist()
    sizes = {share: max(len(errors) * share // 100, 1) for share in _SHARES}
    surest = {share: percent(errors[size - 1], size) for share, size in sizes.items()}
    return Calibration(round(float(gap) / len(errors), 4), bins, surest)


def _mean(values: list[float]) -> float:
    return round(sum(values) / len(values), 4)
