"""Bootstrap intervals and a paired test.

Errors cluster within a sentence, so both draw whole blocks of words: lines, or parts of long ones.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from .rates import Counts

RESAMPLES = 1000
SEED = 0

_MAX_BLOCK_WORDS = 100
_TAILS = (2.5, 97.5)

Interval = tuple[float, float]


def number_blocks(lines: Sequence[int]) -> NDArray[np.int64]:
    """Given each word's line, number its block."""
    opens = [i % _MAX_BLOCK_WORDS == 0 for _, words in groupby(lines) for i, _ in enumerate(words)]
    return np.cumsum(opens, dtype=np.int64)


def bootstrap(counts: Counts, blocks: NDArray[np.int64]) -> dict[str, Interval]:
    """The 95% interval of each rate, in percent. A single block gives none."""
    totals = _block_totals(np.hstack([*counts.values()]), blocks)
    size = len(totals)
    if size < 2:
        return {}
    random = np.random.RandomState(SEED)  # its stream is the same in every version of numpy
    draws = (np.bincount(random.randint(size, size=size), minlength=size) for _ in range(RESAMPLES))
    sums = np.array([draw @ totals for draw in draws])
    resampled = 100 * sums[:, ::2] / np.maximum(sums[:, 1::2], 1)
    bounds = np.percentile(resampled, _TAILS, axis=0).round(2).T.tolist()
    return {name: (low, high) for name, (low, high) in zip(counts, bounds, strict=True)}


def permutation_test(differences: NDArray[np.int64], blocks: NDArray[np.int64]) -> float:
    """The two-sided p-value of two systems' difference in errors, given it for each word.

    If they were equally good, swapping their outputs in any block would be as likely as not.
    """
    totals = _block_totals(differences, blocks)
    random = np.random.RandomState(SEED)
    swapped = [(2 * random.randint(2, size=len(totals)) - 1) @ totals for _ in range(RESAMPLES)]
    as_large = int(np.sum(np.abs(swapped) >= abs(totals.sum())))
    return (as_large + 1) / (RESAMPLES + 1)


def _block_totals(rows: NDArray[np.int64], blocks: NDArray[np.int64]) -> NDArray[np.float64]:
    _, starts = np.unique(blocks, return_index=True)
    return np.add.reduceat(rows, starts, axis=0).astype(np.float64)
