"""Adds a new text's n-grams to a finished Katz model, whose own counts are long gone.

The old model is a prior. In each context it stands for the words that a corpus of `prior_size`
tokens would have there, and the new text's counts are added to those.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.packing import Array, Arrays
from .katz_estimator import leave_one_to_back_off, look_up_keys, pack_model
from .ngram_counts import MASKED, TOKEN_BITS, Floats, Integers, Ngrams, delimited, ngram_keys, runs

_PER_SUCCESSOR = 2.0  # as in Witten-Bell: a context with many successors leans more on the prior
_LEAST_SPARE = 1e-6


class Order(NamedTuple):
    """The bigrams or the trigrams of a model, with the back-off weight of each context."""

    keys: Integers
    probabilities: Floats
    contexts: Integers
    backoffs: Floats


class Unpacked(NamedTuple):
    """A Katz model as sorted keys, to be asked about many n-grams at once."""

    unigrams: Floats
    orders: tuple[Order, Order]

    def probabilities(self, keys: Integers, order: int) -> Floats:
        """That of each key's last token, given those before it."""
        if order == 1:
            return self.unigrams[keys]
        listed = self.orders[order - 2]
        lower = self.probabilities(keys & ((1 << (order - 1) * TOKEN_BITS) - 1), order - 1)
        backoffs = look_up_keys(listed.contexts, listed.backoffs, keys >> TOKEN_BITS, 1.0)
        return look_up_keys(listed.keys, listed.probabilities, keys, backoffs * lower)

    def joint(self, keys: Integers, order: int) -> Floats:
        """The probability of each whole key."""
        if not order:
            return np.ones(len(keys))
        return self.joint(keys >> TOKEN_BITS, order - 1) * self.probabilities(keys, order)


def _ranked(table: Array) -> Integers:
    """The items that have a row in a rank table."""
    return np.flatnonzero(np.unpackbits(table.astype("<u4").view(np.uint8), bitorder="little"))


def unpack(arrays: Arrays, vocabulary_size: int = 0) -> Unpacked:
    """Ids that a larger `vocabulary_size` adds are as likely as the rarest."""
    own = np.arange(arrays["vocabulary_size"][0])
    unigrams = np.exp(arrays["unigram_levels"][arrays["unigrams"].take(own, mode="clip")])
    unigrams = np.append(unigrams, np.full(max(vocabulary_size - len(own), 0), unigrams.min()))
    code_count = 1 << (len(arrays["levels"]) - 1).bit_length()
    tokens, codes = np.divmod(arrays["successors"].astype(np.int64), code_count)
    offsets = arrays["offsets"].astype(np.int64)
    backoffs = np.exp(arrays["backoffs"] * arrays["backoff_unit"][0])

    def order(contexts: Integers, first_row: int) -> Order:
        bounds = offsets[first_row : first_row + len(contexts) + 1]
        listed = slice(bounds[0], bounds[-1])
        keys = np.repeat(contexts, np.diff(bounds)) << TOKEN_BITS | tokens[listed]
        probabilities = np.exp(arrays["levels"][codes[listed]])
        return Order(keys, probabilities, contexts, backoffs[first_row:][: len(contexts)])

    bigrams = order(_ranked(arrays["token_rows"]), 1)
    trigrams = order(bigrams.keys[_ranked(arrays["pair_rows"])], 1 + len(bigrams.contexts))
    return Unpacked(unigrams, (bigrams, trigrams))


def merge(
    arrays: Arrays, tokens: Array, prior_size: float, vocabulary_size: int = 0
) -> dict[str, Array]:
    """The model of `arrays`, moved towards the stream of `tokens`. Nothing of it is pruned."""
    if vocabulary_size > 1 << TOKEN_BITS:
        raise ValueError(f"a model holds at most {1 << TOKEN_BITS:,} different word forms")
    old, stream = unpack(arrays, vocabulary_size), delimited(tokens)
    predicted = stream[1:]
    counts = np.bincount(predicted[predicted != MASKED], minlength=len(old.unigrams))
    unigrams = counts + old.unigrams * (prior_size + _PER_SUCCESSOR * np.count_nonzero(counts))
    bigrams, trigrams = (_merged(old, ngram_keys(stream, n), n, prior_size) for n in (2, 3))
    # A trigram is reached through the bigram that it starts with.
    trigrams = trigrams.select(look_up_keys(bigrams.keys, 1.0, trigrams.contexts, 0.0) > 0)
    return pack_model(unigrams / unigrams.sum(), bigrams, trigrams, quantize=True)


def _merged(old: Unpacked, seen: Integers, order: int, prior_size: float) -> Ngrams:
    new_keys, counts = np.unique(seen, return_counts=True)
    keys = np.concatenate((old.orders[order - 2].keys, new_keys))
    keys.sort()
    keys = keys[runs(keys)[0]]
    added = look_up_keys(new_keys, counts.astype(np.float64), keys, 0.0)
    starts, sizes = runs(keys >> TOKEN_BITS)

    def by_context(values: Floats) -> Floats:
        return np.repeat(np.add.reduceat(values, starts), sizes)

    prior = prior_size * old.joint(keys >> TOKEN_BITS, order - 1)
    prior += _PER_SUCCESSOR * by_context(np.sign(added))
    totals = prior + by_context(added)
    probabilities = (added + prior * old.probabilities(keys, order)) / totals
    ngrams = leave_one_to_back_off(Ngrams(keys, probabilities, totals), len(old.unigrams))
    # The old model's rounding can push a context that now lists nearly all its mass past one.
    starts, sizes = runs(ngrams.contexts)
    excess = np.maximum(by_context(ngrams.probabilities) + _LEAST_SPARE, 1)
    return replace(ngrams, probabilities=ngrams.probabilities / excess)
