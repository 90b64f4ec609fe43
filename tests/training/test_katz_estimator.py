import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hybrid_diac.scoring.katz import Katz
from hybrid_diac.training.katz_estimator import estimate


def train(tokens, size, **options):
    return Katz(estimate(np.array(tokens, np.int32), size, **options))


def state_after(model, context):
    state = model.empty
    for token in context:
        state = model.step(state, token)[1]
    return state


def probability(model, *tokens):
    return math.exp(model.step(state_after(model, tokens[:-1]), tokens[-1])[0])


def listed(model):
    return {ngram.tokens for ngram in model.ngrams() if len(ngram.tokens) > 1}


def zipf_stream(size=300):
    return np.random.default_rng(0).zipf(1.3, 20_000) % size


def test_probabilities_match_a_case_worked_by_hand():
    model = train([1, 2, 0, 1, 2, 0, 1, 3], 5, quantize=False)
    # Unigram counts are 3, 3, 2, 1, 0. Good-Turing is out of range, so each loses a half;
    # the unseen id is held to the rarest one's 0.5, and the total is 7.5.
    unigrams = [probability(model, token) for token in range(5)]
    assert unigrams == pytest.approx([1 / 3, 1 / 3, 1 / 5, 1 / 15, 1 / 15])
    # Two bigrams are seen twice and one three times: a count of 2 becomes 3 * 1 / 2.
    assert probability(model, 1, 2) == pytest.approx(1.5 / 3)
    assert probability(model, 0, 1) == pytest.approx(2.5 / 3)
    # (1, 3) is cut off. It backs off with the weight (1 - 1/2) / (1 - 1/5).
    assert probability(model, 1, 3) == pytest.approx(5 / 8 / 15)
    assert probability(model, 1, 2, 0) == pytest.approx(1.5 / 2)
    assert probability(model, 0, 1, 3) == pytest.approx((1 - 1.5 / 3) / (1 - 1 / 2) * 5 / 8 / 15)
    assert probability(model, 3, 2) == pytest.approx(1 / 5)


@settings(derandomize=True, deadline=None, max_examples=200, database=None)
@given(
    phrases=st.lists(st.tuples(st.lists(st.integers(-1, 3), max_size=8), st.integers(1, 60))),
    size=st.integers(1, 5),
    order=st.sampled_from([3, 2, 1]),
    max_ngrams=st.none() | st.integers(0, 20),
    min_counts=st.tuples(st.integers(1, 3), st.integers(1, 3)),
    quantize=st.booleans(),
)
def test_every_context_sums_to_one(phrases, size, **options):
    tokens = [min(token, size - 1) for phrase, times in phrases for token in phrase * times]
    model = train(tokens, size, **options)
    for length in range(3):
        for context in itertools.product(range(size), repeat=length):
            shares = [probability(model, *context, token) for token in range(size)]
            assert min(shares) > 0
            assert sum(shares) == pytest.approx(1, abs=1e-3 if options["quantize"] else 1e-7)


@pytest.mark.parametrize("max_ngrams", [None, 500])
def test_contexts_of_a_larger_model_sum_to_one(max_ngrams):
    model = train(zipf_stream(), 320, max_ngrams=max_ngrams)
    for context in sorted({tokens[:-1] for tokens in listed(model)})[::5]:
        state = state_after(model, context)
        total = sum(math.exp(model.step(state, token)[0]) for token in range(320))
        assert total == pytest.approx(1, abs=1e-3)


def test_ngrams_cross_neither_a_boundary_nor_a_masked_token():
    model = train([0, 0, 1, 0, 0, 2, -1, 3, 4], 5, min_counts=(1, 1))
    assert listed(model) == {(0, 1), (1, 0), (0, 2), (3, 4), (4, 0), (0, 1, 0), (3, 4, 0)}


def test_a_context_with_only_high_counts_still_leaves_room():
    model = train([1, 2, 0] * 9, 3, quantize=False)
    assert probability(model, 1, 2) == pytest.approx(9 / 10)


def test_pruning_meets_the_limit_and_keeps_what_predicts():
    tokens = np.concatenate([zipf_stream(), [301, 302] * 40])
    kept = listed(train(tokens, 303, max_ngrams=10))
    assert len(kept) == 10
    assert (301, 302) in kept
    assert all(ngram[:2] in kept for ngram in kept)


def test_quantized_probabilities_stay_near_the_exact_ones():
    rounded, exact = (train(zipf_stream(), 300, quantize=flag).ngrams() for flag in (True, False))
    for ours, theirs in zip(rounded, exact, strict=True):
        assert ours.tokens == theirs.tokens
        assert ours.log_probability == pytest.approx(theirs.log_probability, abs=0.06)


def test_unseen_ids_at_the_end_take_no_room():
    arrays = estimate(zipf_stream(), 900_000)
    assert sum(array.nbytes for array in arrays.values()) < 6 * len(arrays["successors"]) + 5000
    model = Katz(arrays)
    assert -math.inf < model.unigram(899_999) < model.unigram(299)


@pytest.mark.parametrize(
    ("tokens", "size", "options", "message"),
    [
        ([5], 5, {}, "token ids"),
        ([-2], 5, {}, "token ids"),
        ([[1]], 5, {}, "one-dimensional"),
        ([1], 1 << 22, {}, "vocabulary_size"),
        ([1], 5, {"order": 4}, "order"),
        ([1], 5, {"max_ngrams": -1}, "max_ngrams"),
        ([1], 5, {"min_counts": (2,)}, "min_counts"),
    ],
)
def test_bad_arguments_are_named(tokens, size, options, message):
    with pytest.raises(ValueError, match=message):
        train(tokens, size, **options)
