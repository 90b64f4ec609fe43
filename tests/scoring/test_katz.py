import math

import numpy as np
import pytest

from hybrid_diac.model.container import ModelFile, write_model
from hybrid_diac.scoring.katz import BOUNDARY, Interpolated, Katz
from hybrid_diac.training.katz_estimator import estimate

SIZE = 120


def stream(seed, length=5000):
    return (np.random.default_rng(seed).zipf(1.4, length) % 100).astype(np.int32)


def scores(model, tokens):
    state = model.start
    for token in tokens:
        score, state = model.step(state, token)
        yield score
    yield model.finish(state)


@pytest.mark.parametrize("max_ngrams", [None, 150, 0])
def test_a_mapped_model_scores_as_plain_back_off_over_its_ngrams(tmp_path, max_ngrams):
    write_model(tmp_path / "model", estimate(stream(0), SIZE, max_ngrams=max_ngrams), {})
    model = Katz(ModelFile(tmp_path / "model").arrays)
    table = {ngram.tokens: ngram for ngram in model.ngrams()}
    assert list(table) == sorted(table, key=lambda tokens: (len(tokens), tokens))

    def back_off(tokens):
        if tokens in table:
            return table[tokens].log_probability
        return (table[tokens[:-1]].backoff if tokens[:-1] in table else 0) + back_off(tokens[1:])

    text = (BOUNDARY, *stream(1, 2000).tolist(), SIZE - 1, BOUNDARY)
    expected = [back_off(text[max(end - 3, 0) : end]) for end in range(2, len(text) + 1)]
    assert list(scores(model, text[1:-1])) == pytest.approx(expected)


def test_states_forget_history_that_predicts_nothing():
    model = Katz(estimate(np.array([1, 2, 0, 1, 2, 0, 3, 2, 0]), 5))
    after_one, after_three = (model.step(model.start, token)[1] for token in (1, 3))
    assert after_three == model.empty
    after_one_two = model.step(after_one, 2)[1]
    assert after_one_two != model.step(model.empty, 2)[1]
    assert model.step(after_one_two, 2)[1] == model.step(model.empty, 2)[1]
    assert model.step(after_one_two, BOUNDARY)[1] == model.start


@pytest.mark.parametrize("token", [-1, SIZE])
def test_a_token_outside_the_vocabulary_is_refused(token):
    with pytest.raises(ValueError, match="outside the vocabulary"):
        Katz(estimate(stream(0), SIZE)).unigram(token)


def test_interpolation_mixes_probabilities():
    first, second = (Katz(estimate(stream(seed), SIZE)) for seed in (0, 1))
    text = stream(2, 300).tolist()
    expected = [
        math.log(0.75 * math.exp(one) + 0.25 * math.exp(other))
        for one, other in zip(scores(first, text), scores(second, text), strict=True)
    ]
    assert list(scores(Interpolated([first, second], [3, 1]), text)) == pytest.approx(expected)


def test_interpolation_refuses_what_it_cannot_mix():
    model, smaller = (Katz(estimate(stream(0), size)) for size in (SIZE, SIZE - 1))
    with pytest.raises(ValueError, match="two models"):
        Interpolated([model], [1])
    with pytest.raises(ValueError, match="weights"):
        Interpolated([model, model], [2, -1])
    with pytest.raises(ValueError, match="one vocabulary"):
        Interpolated([model, smaller], [1, 1])
