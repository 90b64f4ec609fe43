import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hybrid_diac.text.letters import LETTERS
from hybrid_diac.text.marks import split


def offered(model, skeleton):
    return {candidate.marks: candidate for candidate in model.proposer.candidates(skeleton)}


@pytest.mark.parametrize(
    "forms",
    [
        "مِظَلَّةٌ مِظَلَّةً مِظَلَّةٍ مِظَلَّةُ مِظَلَّةَ مِظَلَّةِ",  # an umbrella
        "حَاسُوبُهُ حَاسُوبَهُ حَاسُوبِهِ",  # his computer
        "يُبَرْمِجُ يُبَرْمِجَ يُبَرْمِجْ",  # he programs
        "طَابِعَاتٌ طَابِعَاتٍ طَابِعَاتُ طَابِعَاتِ",  # printers
    ],
)
def test_every_legal_ending_is_offered(shipped, forms):
    words = [split(form) for form in forms.split()]
    assert {marks for _, marks in words} <= set(offered(shipped, words[0][0]))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("الاسلام", "الْإِسْلَامِ"), ("إقتصاد", "اقْتِصَادٍ"), ("مدرسه", "مَدْرَسَةٍ"), ("حتي", "حَتَّى")],
)
def test_a_slip_is_read_as_the_word_that_was_meant(shipped, typed, meant):
    spelling, marks = split(meant)
    analysis = offered(shipped, typed)[marks].analysis
    assert analysis.spelling == spelling
    assert 0 < analysis.slip < 1


def test_an_unknown_name_is_guessed_and_offered_without_an_ending(shipped):
    candidates = shipped.proposer.candidates("زولمانوفسكوف")
    assert {candidate.source for candidate in candidates} == {"letters"}
    assert split("زُولْمَانُوفْسْكُوفْ")[1] in {c.marks for c in candidates if c.choice.is_name}


def test_a_function_word_is_not_taken_for_a_rare_verb(shipped):
    best = shipped.proposer.candidates("لها")[0].analysis  # "to her", not "he amused himself"
    assert shipped.morphemes.parts_of_speech[best.stem.family.pos] == "preposition"


def test_a_lone_letter_is_an_abbreviation_unless_it_is_a_proclitic(shipped):
    assert set(offered(shipped, "م")) == {b"\0"}
    assert set(offered(shipped, "و")) == {split("وَ")[1]}


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text(LETTERS, min_size=1, max_size=32))
def test_any_letters_have_distinct_readings_likeliest_first(shipped, skeleton):
    candidates = shipped.proposer.candidates(skeleton)
    assert {len(candidate.marks) for candidate in candidates} == {len(skeleton)}
    assert len({candidate.marks for candidate in candidates}) == len(candidates)
    priors = [candidate.log_prior for candidate in candidates]
    assert priors == sorted(priors, reverse=True)
