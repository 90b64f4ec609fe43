import pytest

from hybrid_diac.evaluation.calibration import Bin, measure_calibration


def test_a_case_worked_out_by_hand():
    probabilities = [0.25, 0.25] + [1.0] * 4 + [0.9] * 4
    right = [False, True] + [True] * 4 + [True, True, False, False]
    calibration = measure_calibration(probabilities, right)
    assert calibration.bins == [Bin(2, 0.25, 0.5), Bin(8, 0.95, 0.75)]
    assert calibration.expected_error == pytest.approx(0.2 * 0.25 + 0.8 * 0.2)
    assert [calibration.wer_of_surest[share] for share in (60, 80, 100)] == [0, 25, 30]


def test_honest_probabilities_have_no_error():
    assert measure_calibration([0.75] * 4, [True, True, True, False]).expected_error == 0


def test_one_word_is_enough():
    assert measure_calibration([0.0], [False]).wer_of_surest[80] == 100
