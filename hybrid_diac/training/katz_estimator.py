"""Estimates a Katz back-off model and prunes it. `scoring.katz` describes the arrays."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hybrid_diac.training import katz_packing as packing
from hybrid_diac.training.ngram_counts import (
    MASKED,
    NO_NGRAMS,
    TOKEN_BITS,
    Floats,
    Integers,
    Ngrams,
    count_ngrams,
    delimited,
    runs,
    unigram_probabilities,
)

_LEAST_MASS = 1e-13  # what is left of one, below this, is rounding error


def estimate(
    tokens: NDArray[Any],
    vocabulary_size: int,
    *,
    order: int = 3,
    max_ngrams: int | None = None,
    min_counts: Sequence[int] = (2, 2),
    quantize: bool = True,
) -> dict[str, NDArray[Any]]:
    """Estimate a model from a stream of ids, in which `BOUNDARY` separates sentences.

    The stream's two ends are boundaries too. No n-gram that holds a `MASKED` token is counted.
    `min_counts` are the cut-offs for bigrams and trigrams, and `max_ngrams` limits the two
    together. Each context sums to one: within 0.001 if quantized, else up to rounding.
    """
    _check(tokens, vocabulary_size, order, max_ngrams, min_counts)
    stream = delimited(tokens)
    unigrams = unigram_probabilities(stream, vocabulary_size)
    bigrams = count_ngrams(stream, 2, min_counts[0]) if order >= 2 else NO_NGRAMS
    trigrams = count_ngrams(stream, 3, min_counts[1]) if order == 3 else NO_NGRAMS
    bigrams = leave_one_to_back_off(bigrams, vocabulary_size)
    trigrams = leave_one_to_back_off(trigrams, vocabulary_size)
    # A trigram is reached through the bigram that it starts with.
    trigrams = trigrams.select(look_up_keys(bigrams.keys, 1.0, trigrams.contexts, 0.0) > 0)
    if max_ngrams is not None and len(bigrams.keys) + len(trigrams.keys) > max_ngrams:
        bigrams, trigrams = _prune(unigrams, bigrams, trigrams, max_ngrams)
    return pack_model(unigrams, bigrams, trigrams, quantize)


def _check(
    tokens: NDArray[Any], size: int, order: int, max_ngrams: int | None, min_counts: Sequence[int]
) -> None:
    if not 1 <= size <= 1 << TOKEN_BITS:
        raise ValueError(f"vocabulary_size must be from 1 to {1 << TOKEN_BITS}, not {size}")
    if tokens.ndim != 1 or tokens.dtype.kind not in "iu":
        raise ValueError("tokens must be a one-dimensional array of integers")
    if len(tokens) and not MASKED <= int(tokens.min()) <= int(tokens.max()) < size:
        raise ValueError(f"token ids must be from {MASKED} to {size - 1}")
    if order not in (1, 2, 3):
        raise ValueError(f"order must be 1, 2 or 3, not {order}")
    if max_ngrams is not None and max_ngrams < 0:
        raise ValueError(f"max_ngrams must not be negative: {max_ngrams}")
    if len(min_counts) < order - 1:
        raise ValueError("min_counts needs a cut-off for each order above the first")


def leave_one_to_back_off(ngrams: Ngrams, vocabulary_size: int) -> Ngrams:
    """Where a context lists every id, drop the rarest, so that its spare mass has a taker."""
    starts, sizes = runs(ngrams.contexts)
    kept = np.ones(len(ngrams.keys), bool)
    for start in starts[sizes == vocabulary_size]:
        kept[start + ngrams.probabilities[start : start + vocabulary_size].argmin()] = False
    return ngrams.select(kept)


def look_up_keys(
    keys: Integers, values: Floats | float, wanted: Integers, default: Floats | float
) -> Floats:
    """The value of each wanted key, or the default. The keys are sorted."""
    if not len(keys):
        return np.full(len(wanted), default)
    at = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    return np.where(keys[at] == wanted, np.broadcast_to(values, keys.shape)[at], default)


def _spare(ngrams: Ngrams, listed: Floats, total: Floats | float = 1.0) -> Floats:
    """For each context, what its n-grams leave of the total."""
    starts, _ = runs(ngrams.contexts)
    return np.maximum(total - np.add.reduceat(listed, starts), _LEAST_MASS)


def _bigram_probabilities(
    unigrams: Floats, bigrams: Ngrams, backoffs: Floats, trigrams: Ngrams
) -> Floats:
    """The probability of each trigram's last token, given only the one before it."""
    suffixes = trigrams.last(2)
    weights = look_up_keys(np.unique(bigrams.contexts), backoffs, suffixes >> TOKEN_BITS, 1.0)
    backed_off = weights * unigrams[trigrams.last(1)]
    return look_up_keys(bigrams.keys, bigrams.probabilities, suffixes, backed_off)


def _prune(unigrams: Floats, bigrams: Ngrams, trigrams: Ngrams, size: int) -> tuple[Ngrams, Ngrams]:
    """Keep the `size` n-grams whose loss would change the model most."""
    lower = unigrams[bigrams.last(1)]
    backoffs = _spare(bigrams, bigrams.probabilities) / _spare(bigrams, lower)
    bigram_worth = _relative_entropy(bigrams, lower)
    lower = _bigram_probabilities(unigrams, bigrams, backoffs, trigrams)
    trigram_worth = _relative_entropy(trigrams, lower)
    # A bigram ranks ahead of the trigrams that are reached through it.
    np.maximum.at(bigram_worth, np.searchsorted(bigrams.keys, trigrams.contexts), trigram_worth)
    worth = np.concatenate([bigram_worth, trigram_worth])
    kept = np.zeros(len(worth), bool)
    kept[np.argsort(-worth, kind="stable")[:size]] = True
    return bigrams.select(kept[: len(bigram_worth)]), trigrams.select(kept[len(bigram_worth) :])


def _relative_entropy(ngrams: Ngrams, lower: Floats) -> Floats:
    """Stolcke's criterion: the log likelihood that is lost if one n-gram alone backs off."""
    _, sizes = runs(ngrams.contexts)
    own = ngrams.probabilities
    spare = np.repeat(_spare(ngrams, own), sizes)
    lower_spare = np.repeat(_spare(ngrams, lower), sizes)
    before, after = spare / lower_spare, (spare + own) / (lower_spare + lower)
    loss = own * np.log(own / (after * lower)) + spare * np.log(before / after)
    return np.asarray(ngrams.context_counts * loss)


def _log_backoffs(unigrams: Floats, bigrams: Ngrams, trigrams: Ngrams, quantize: bool) -> Floats:
    """The weight of each row. An order makes up for the rounding of the one below it."""

    def stored(weights: Floats) -> Floats:
        logs: Floats = np.log(weights)
        return np.rint(logs / packing.BACKOFF_UNIT) * packing.BACKOFF_UNIT if quantize else logs

    spare = _spare(bigrams, bigrams.probabilities)
    lower_spare = _spare(bigrams, unigrams[bigrams.last(1)])
    of_tokens = stored(spare / lower_spare)
    sums = 1 - spare + np.exp(of_tokens) * lower_spare
    last_tokens = np.unique(trigrams.contexts) & ((1 << TOKEN_BITS) - 1)
    lower_sums = look_up_keys(np.unique(bigrams.contexts), sums, last_tokens, 1.0)
    lower = _bigram_probabilities(unigrams, bigrams, np.exp(of_tokens), trigrams)
    lower_spare = _spare(trigrams, lower, lower_sums)
    of_pairs = stored(_spare(trigrams, trigrams.probabilities) / lower_spare)
    return np.concatenate([[0.0], of_tokens, of_pairs])


def pack_model(
    unigrams: Floats, bigrams: Ngrams, trigrams: Ngrams, quantize: bool
) -> dict[str, NDArray[Any]]:
    unigram_codes, unigram_levels = packing.code_unigrams(unigrams, quantize)
    probabilities = np.concatenate([bigrams.probabilities, trigrams.probabilities])
    levels = packing.successor_levels(probabilities, quantize)
    code_bits = (len(levels) - 1).bit_length()
    successors, as_stored, row_sizes = [], [], [np.zeros(2, np.int64)]
    for ngrams in bigrams, trigrams:
        codes = packing.code_successors(ngrams, levels)
        successors.append(ngrams.last(1) << code_bits | codes)
        as_stored.append(replace(ngrams, probabilities=np.exp(levels[codes])))
        row_sizes.append(runs(ngrams.contexts)[1])
    unigrams = np.exp(unigram_levels[unigram_codes])
    backoffs = _log_backoffs(unigrams, as_stored[0], as_stored[1], quantize)
    unit = packing.BACKOFF_UNIT if quantize else 1.0
    token_contexts = np.unique(bigrams.contexts)
    pair_contexts = np.searchsorted(bigrams.keys, np.unique(trigrams.contexts))
    return {
        "vocabulary_size": np.array([len(unigrams)], np.uint32),
        "unigrams": packing.without_repeated_tail(unigram_codes),
        "unigram_levels": unigram_levels,
        "successors": np.concatenate(successors).astype(np.uint32 if quantize else np.uint64),
        "levels": levels,
        "offsets": np.cumsum(np.concatenate(row_sizes)).astype(np.uint32),
        "backoffs": (backoffs / unit).astype(np.int16 if quantize else np.float64),
        "backoff_unit": np.array([unit]),
        "token_rows": packing.rank_table(token_contexts, 1),
        "pair_rows": packing.rank_table(pair_contexts, 1 + len(token_contexts)),
    }
