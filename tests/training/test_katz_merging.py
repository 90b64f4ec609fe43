import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hybrid_diac.scoring.katz import Katz
from hybrid_diac.training.katz_estimator import estimate
from hybrid_diac.training.katz_merging import merge, unpack
from hybrid_diac.training.ngram_counts import MASKED, TOKEN_BITS


def probability(model, *tokens):
    state = model.empty
    for token in tokens:
        score, state = model.step(state, token)
    return math.exp(score)


def streams(size):
    return st.lists(st.integers(MASKED, size - 1), max_size=120).map(lambda s: np.array(s, "i4"))


@settings(derandomize=True, deadline=None, max_examples=40)
@given(streams(5), st.booleans())
def test_an_unpacked_model_scores_as_the_decoder_does(tokens, quantize):
    arrays = estimate(tokens, 5, min_counts=(1, 1), quantize=quantize)
    trigrams = list(itertools.product(range(5), repeat=3))
    keys = np.array([(a << TOKEN_BITS | b) << TOKEN_BITS | c for a, b, c in trigrams])
    expected = [probability(Katz(arrays), *trigram) for trigram in trigrams]
    assert unpack(arrays).probabilities(keys, 3) == pytest.approx(expected)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(streams(4), streams(6), st.sampled_from([1, 100, 1e6]))
def test_every_context_still_sums_to_one(old, new, prior_size):
    model = Katz(merge(estimate(old, 4, min_counts=(1, 1)), new, prior_size, 6))
    for context in itertools.product(range(6), repeat=2):
        total = sum(probability(model, *context, token) for token in range(6))
        assert total == pytest.approx(1, abs=0.003)


def test_the_new_text_moves_its_own_contexts_and_leaves_the_others():
    arrays = estimate(np.array([1, 2, 0] * 50 + [3, 4, 0] * 50), 6)
    old, new = Katz(arrays), Katz(merge(arrays, np.array([1, 6, 0] * 48), 300, 7))
    # Token 1 is a sixth of the old text, so the prior holds 50 of it, and 2 for its new successor.
    assert probability(new, 1, 6) == pytest.approx(48 / 100, rel=0.03)
    assert probability(new, 1, 2) == pytest.approx(probability(old, 1, 2) * 52 / 100, rel=0.03)
    assert probability(new, 3, 4) == pytest.approx(probability(old, 3, 4), rel=0.01)


def test_too_large_a_vocabulary_is_refused():
    with pytest.raises(ValueError, match="at most 2,097,152"):
        merge(estimate(np.array([1]), 2), np.array([1]), 10, 1 << 22)
