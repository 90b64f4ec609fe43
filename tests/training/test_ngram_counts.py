import numpy as np
import pytest

from hybrid_diac.training.ngram_counts import good_turing


def discounts(counts_of_counts):
    taken = good_turing(np.repeat(np.arange(1, 7), counts_of_counts))
    assert taken[0] == taken[6] == 0
    return 1 - taken[1:6] / np.arange(1, 6)


def test_good_turing_discounts_match_a_case_worked_by_hand():
    # 6 * n6 / n1 = 0.2, so a discount is (r* / r - 0.2) / 0.8.
    turing = np.array([80 / 120, 60 / 80, 40 / 60, 30 / 40, 24 / 30])
    assert discounts([120, 40, 20, 10, 6, 4]) == pytest.approx((turing - 0.2) / 0.8)


def test_a_discount_out_of_range_or_without_evidence_falls_back():
    # Count 1 would grow, no n-gram is seen 4 times, and count 5 would shrink below zero.
    expected = [0.5, (90 / 140 - 0.3) / 0.7, 2.5 / 3, 3.5 / 4, 4.5 / 5]
    assert discounts([100, 70, 30, 0, 50, 5]) == pytest.approx(expected)
