import numpy as np
import pytest

from hybrid_diac.evaluation.significance import bootstrap, number_blocks, permutation_test


def errors(flags):
    return {"wer": np.array([(flag, 1) for flag in flags])}


def test_a_block_is_a_line_or_a_hundred_words_of_it():
    blocks = number_blocks([1, 1, 4] + [5] * 250)
    assert np.bincount(blocks)[1:].tolist() == [2, 1, 100, 100, 50]


def test_independent_errors_get_the_binomial_interval():
    low, high = bootstrap(errors([1] * 200 + [0] * 800), np.arange(1000))["wer"]
    margin = 1.96 * 100 * (0.2 * 0.8 / 1000) ** 0.5
    assert (low, high) == pytest.approx((20 - margin, 20 + margin), abs=0.3)


def test_clustered_errors_get_a_wider_one():
    low, high = bootstrap(errors([1] * 200 + [0] * 800), np.arange(1000) // 50)["wer"]
    assert low <= 5 and high >= 35


def test_the_interval_is_the_same_every_time():
    counts, blocks = errors([1, 0, 0] * 50), np.arange(150) // 4
    assert bootstrap(counts, blocks) == bootstrap(counts, blocks)


def test_one_block_gives_no_interval():
    assert bootstrap(errors([1, 0]), np.array([1, 1])) == {}


@pytest.mark.parametrize(
    ("differences", "exact"), [([0, 0], 1), ([1, -1], 1), ([1] * 3, 2 / 8), ([-1] * 5, 2 / 32)]
)
def test_the_p_value_is_near_that_of_all_the_swaps(differences, exact):
    p = permutation_test(np.array(differences), np.arange(len(differences)))
    assert p == pytest.approx(exact, abs=0.03)


def test_a_lead_within_one_block_proves_nothing():
    assert permutation_test(np.ones(40, int), np.zeros(40, int)) == 1
    assert permutation_test(np.ones(40, int), np.arange(40)) == 1 / 1001
