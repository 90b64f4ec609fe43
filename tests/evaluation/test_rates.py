import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hybrid_diac.evaluation.rates import score
from hybrid_diac.evaluation.words import strip_marks
from hybrid_diac.text.marks import SIGNS

REFERENCE = "كَتَبَ الْوَلَدُ دَرْسًا جَدِيدًا"  # the boy wrote a new lesson: 17 letters, 11 in the cores


def test_a_case_worked_out_by_hand():
    # Two core letters and the ending; an ending alone; a sukun left out; right.
    assert score(REFERENCE, "كُتُبٌ الْوَلَدَ دَرسًا جَدِيدًا") == {
        "wer": 50.0,
        "der": round(400 / 17, 2),
        "core_wer": 25.0,
        "core_der": round(200 / 11, 2),
        "strict_wer": 75.0,
        "strict_der": round(500 / 17, 2),
        "strict_core_wer": 50.0,
        "strict_core_der": round(300 / 11, 2),
        "morphological": 25.0,
        "syntactic": 25.0,
        "level": 100.0,
        "marked_wer": 50.0,
        "words": 4,
        "unaligned": 0,
    }


def test_bare_text_has_level_zero():
    rates = score(REFERENCE, strip_marks(REFERENCE))
    assert (rates["wer"], rates["level"], rates["marked_wer"]) == (100, 0, 0)


def test_an_ending_left_bare_lowers_the_level_and_is_no_wrong_mark():
    rates = score("ظَهَرَ الْحَقُّ", "ظَهَرَ الْحَقّ")  # the truth came out
    assert (rates["wer"], rates["level"], rates["marked_wer"]) == (50, 80, 0)


def test_a_word_left_bare_is_not_among_the_marked_words():
    assert score("كَتَبَ زَيْدٌ دَرْسًا", "كتب زَيْدٍ دَرْسًا")["marked_wer"] == 50


def test_an_empty_output_is_all_wrong():
    rates = score(REFERENCE, "")
    assert (rates["wer"], rates["der"], rates["unaligned"], rates["level"]) == (100, 100, 4, 0)


def test_a_reference_with_no_arabic_is_refused():
    with pytest.raises(ValueError, match="no Arabic word"):
        score("hello 12", "hello 12")


@st.composite
def two_markings(draw):
    words = draw(st.lists(st.text("اإويلهمنى", min_size=1, max_size=4), min_size=1, max_size=5))
    signs = st.sampled_from(SIGNS)
    return [" ".join("".join(c + draw(signs) for c in word) for word in words) for _ in range(2)]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(two_markings())
def test_the_rates_are_consistent(texts):
    reference, output = texts
    rates = score(reference, output)
    assert rates["core_wer"] <= rates["wer"] <= rates["strict_wer"]
    assert rates["morphological"] + rates["syntactic"] == pytest.approx(rates["wer"], abs=0.011)
    assert score(reference, reference)["strict_wer"] == 0
