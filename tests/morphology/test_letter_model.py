import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hybrid_diac.morphology.letter_model import LetterModel, buckets
from hybrid_diac.text.letters import LETTERS
from hybrid_diac.text.marks import BARE, DAMMA, FATHA, KASRA, SHADDA, SUKUN, TANWEEN, VOWEL, join
from hybrid_diac.training.letter_trainer import train_letter_model

WEAK = "اىآويإأة"
skeletons = st.text(st.sampled_from(LETTERS + WEAK * 4), min_size=1, max_size=32)


@pytest.fixture(scope="module")
def model():
    """Random weights, so that only the rules keep the guesses well-formed."""
    arrays, rng = train_letter_model([]), np.random.default_rng(0)
    for name in ("label_weights", "pair_weights"):
        arrays[name] = rng.integers(-127, 128, arrays[name].shape, dtype=np.int8)
    return LetterModel(arrays)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(skeleton=skeletons)
def test_any_skeleton_gets_well_formed_guesses(model, skeleton):
    guesses = model.guesses(skeleton, 4)
    assert 1 <= len(dict(guesses)) == len(guesses) <= 4
    for marks, log_probability in guesses:
        assert -math.inf < log_probability <= 0
        assert not marks[0] & SHADDA
        assert marks[-1] & VOWEL in (SUKUN, BARE) or skeleton[-1] == "إ"
        for letter, mark, before in zip(skeleton, marks, b"\0" + marks[:-1], strict=True):
            assert mark & VOWEL not in TANWEEN
            if letter in "اىآ":
                assert mark == BARE
            elif letter == "إ":
                assert mark == KASRA
            elif mark & VOWEL == BARE:
                assert (letter, before & VOWEL, mark) in (("و", DAMMA, BARE), ("ي", KASRA, BARE))


@pytest.mark.parametrize("skeleton", ["بلير", "جون", "أوبرا"])  # Blair, John, opera
def test_the_best_guesses_head_the_whole_distribution(model, skeleton):
    everything = model.guesses(skeleton, 10_000)
    log_probabilities = [score for _, score in everything]
    assert log_probabilities == sorted(log_probabilities, reverse=True)
    assert sum(map(math.exp, log_probabilities)) == pytest.approx(1)
    assert model.guesses(skeleton, 3) == everything[:3]


def test_equal_guesses_come_in_the_order_of_their_marks():
    guesses = LetterModel(train_letter_model([])).guesses("بن", 100)  # bin
    expected = itertools.product((FATHA, DAMMA, KASRA, SUKUN), (SUKUN, SHADDA | SUKUN))
    assert guesses == [(bytes(marks), pytest.approx(math.log(1 / 8))) for marks in expected]


def test_a_word_with_one_possible_reading_is_certain(model):
    [(marks, log_probability)] = model.guesses("ما", 4)  # ma
    assert join("ما", marks) == "مَا"
    assert log_probability == pytest.approx(0)


def test_a_bucket_is_the_top_bits_of_a_wrapping_sum():
    factors = [0xFEDCBA9876543210, 0x9E3779B97F4A7C15]
    found = buckets(np.array([[35, 7]], np.uint8), np.array([factors], np.uint64).T, 1 << 12)
    assert found.tolist() == [[(35 * factors[0] + 7 * factors[1]) % 2**64 >> 52]]


@pytest.mark.parametrize("skeleton", ["", "John", "جxن", "جُون", "ب" * 33])
def test_anything_but_a_skeleton_is_refused(model, skeleton):
    with pytest.raises(ValueError, match="1 to 32 Arabic letters"):
        model.guesses(skeleton, 1)


def test_asking_for_no_guesses_is_refused(model):
    with pytest.raises(ValueError, match="at least 1"):
        model.guesses("جون", 0)
