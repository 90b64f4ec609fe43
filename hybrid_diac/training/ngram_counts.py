"""Counts the n-grams of a token stream, and discounts the counts by Good-Turing."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hybrid_diac.scoring.katz import BOUNDARY

MASKED = -1
TOKEN_BITS = 21  # three ids fit in one int64 key
MAX_DISCOUNTED_COUNT = 5
SAFE_DISCOUNT = 0.5  # taken off a count where Good-Turing cannot be trusted

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Ngrams:
    """N-grams of one order, sorted by key: their ids side by side, the first one highest."""

    keys: Integers
    probabilities: Floats  # given the context, after discounting
    context_counts: Floats

    @property
    def contexts(self) -> Integers:
        return self.keys >> TOKEN_BITS

    def last(self, length: int) -> Integers:
        """The keys of the last `length` tokens."""
        return self.keys & ((1 << length * TOKEN_BITS) - 1)

    def select(self, kept: NDArray[np.bool_]) -> "Ngrams":
        return Ngrams(self.keys[kept], self.probabilities[kept], self.context_counts[kept])


NO_NGRAMS = Ngrams(np.zeros(0, np.int64), np.zeros(0), np.zeros(0))


def delimited(tokens: NDArray[Any]) -> NDArray[np.int32]:
    """The stream with one boundary at each end, and no empty sentences."""
    stream = np.pad(tokens.astype(np.int32, copy=False), 1, constant_values=BOUNDARY)
    repeated = np.append(False, (stream[1:] == BOUNDARY) & (stream[:-1] == BOUNDARY))
    return stream[np.flatnonzero(~repeated)]


def runs(values: Integers) -> tuple[Integers, Integers]:
    """Where each run of equal values starts, and its length."""
    is_start = np.ones(len(values), bool)
    is_start[1:] = values[1:] != values[:-1]
    starts = np.flatnonzero(is_start)
    return starts, np.diff(starts, append=len(values))


def good_turing(counts: Integers) -> Floats:
    """What Katz's discount takes off a count of 0, 1, ... 5, and (last) off any higher one."""
    limit = MAX_DISCOUNTED_COUNT
    having = [np.count_nonzero(counts == count) for count in range(limit + 2)]
    taken = np.zeros(limit + 2)
    taken[1 : limit + 1] = SAFE_DISCOUNT
    if (limit + 1) * having[limit + 1] < having[1]:
        reliable = (limit + 1) * having[limit + 1] / having[1]
        for count in range(1, limit + 1):
            if having[count] and having[count + 1]:
                turing = (count + 1) * having[count + 1] / (count * having[count])
                discount = (turing - reliable) / (1 - reliable)
                if 0 < discount <= 1:
                    taken[count] = count * (1 - discount)
    return taken


def unigram_probabilities(stream: NDArray[np.int32], vocabulary_size: int) -> Floats:
    """A probability above zero for every id. Those never seen share what discounting frees."""
    predicted = stream[1:]
    counts = np.bincount(predicted[predicted != MASKED], minlength=vocabulary_size)
    taken = good_turing(counts).take(counts, mode="clip")
    weights: Floats = counts - taken
    unseen = counts == 0
    if unseen.any():
        # An id that was never seen must not outrank one that was.
        ceiling = weights[~unseen].min(initial=1.0)
        weights[unseen] = min((taken.sum() or 1.0) / unseen.sum(), ceiling)
    weights /= weights.sum()
    return weights


def count_ngrams(stream: NDArray[np.int32], order: int, min_count: int) -> Ngrams:
    """The bigrams or trigrams seen at least `min_count` times. Every context keeps mass spare."""
    keys = ngram_keys(stream, order)
    keys.sort()
    starts, counts = runs(keys)
    keys = keys[starts]
    taken = good_turing(counts)
    starts, sizes = runs(keys >> TOKEN_BITS)
    kept = np.flatnonzero(counts >= min_count)
    totals = np.repeat(np.add.reduceat(counts, starts), sizes)[kept].astype(np.float64)
    keys, counts = keys[kept], counts[kept]
    discounted = counts - taken.take(counts, mode="clip")
    # A context whose counts are all too high to discount is given one unseen event.
    starts, sizes = runs(keys >> TOKEN_BITS)
    totals += np.repeat(np.add.reduceat(discounted, starts), sizes) > totals - 1e-6
    return Ngrams(keys, discounted / totals, totals)


def ngram_keys(stream: NDArray[np.int32], order: int) -> Integers:
    """A key for each window that holds no masked token and crosses no boundary."""
    windows = max(len(stream) - order + 1, 0)
    keys = np.zeros(windows, np.int64)
    counted = np.ones(windows, bool)
    for position in range(order):
        tokens = stream[position : position + windows]
        counted &= tokens != MASKED
        if 0 < position < order - 1:
            counted &= tokens != BOUNDARY
        keys <<= TOKEN_BITS
        keys |= tokens
    return keys[counted]
