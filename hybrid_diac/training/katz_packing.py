"""Turns probabilities into the codes and rank tables that `scoring.katz` reads."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hybrid_diac.training.ngram_counts import Floats, Integers, Ngrams, runs

LEVEL_COUNT = 256
BACKOFF_UNIT = 1 / 1024


def code_unigrams(probabilities: Floats, quantize: bool) -> tuple[NDArray[Any], Floats]:
    """A code for each id, and log levels under which the ids still sum to one."""
    logs = np.log(probabilities)
    if not quantize:
        levels, codes = np.unique(logs, return_inverse=True)
        return codes.astype(np.uint32), levels
    levels = np.linspace(logs.min(), logs.max(), LEVEL_COUNT)
    codes = _nearest(levels, logs)
    return codes.astype(np.uint8), levels - np.log(np.exp(levels[codes]).sum())


def successor_levels(probabilities: Floats, quantize: bool) -> Floats:
    """Rising log levels. They crowd towards zero, where an error moves the most mass."""
    logs = np.log(probabilities)
    if not quantize:
        return np.unique(np.append(logs, 0.0))
    return np.asarray(logs.min(initial=-1.0) * np.linspace(1, 0, LEVEL_COUNT) ** 1.5)


def code_successors(ngrams: Ngrams, levels: Floats) -> Integers:
    """The nearest levels; or those below, in a context that would lose much of its spare mass."""
    logs = np.log(ngrams.probabilities)
    nearest = _nearest(levels, logs)
    starts, sizes = runs(ngrams.contexts)
    spare = 1 - np.add.reduceat(ngrams.probabilities, starts)
    spare_after = 1 - np.add.reduceat(np.exp(levels[nearest]), starts)
    below = np.searchsorted(levels, logs, side="right") - 1
    return np.where(np.repeat(spare_after < spare / 2, sizes), below, nearest)


def without_repeated_tail(codes: NDArray[Any]) -> NDArray[Any]:
    """The codes up to the first of their final run."""
    starts, _ = runs(codes)
    return codes[: starts[-1] + 1]


def rank_table(items: Integers, first_row: int) -> NDArray[np.uint64]:
    """The table that gives these sorted items consecutive rows."""
    elements = items >> 5
    size = int(elements.max(initial=-1)) + 1
    table = (first_row + np.searchsorted(elements, np.arange(size))) << 32
    np.bitwise_or.at(table, elements, 1 << (items & 31))
    return table.astype(np.uint64)


def _nearest(levels: Floats, values: Floats) -> Integers:
    return np.searchsorted((levels[1:] + levels[:-1]) / 2, values)
