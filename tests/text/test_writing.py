"""Marks go into the word as it was typed."""

import pytest

from hybrid_diac.text.marks import split
from hybrid_diac.text.sentences import split_sentences
from hybrid_diac.text.writing import write_sentence


def write(text, *readings):
    (sentence,) = split_sentences([text])
    return write_sentence(sentence, [reading and split(reading)[1] for reading in readings])


def test_what_is_between_words_comes_through():
    assert write(" كتب 😀\u200f x  قلم ", "كَتَبَ", None, None, None) == " كَتَبَ 😀\u200f x  قلم "


@pytest.mark.parametrize(
    ("typed", "reading", "expected"),
    [
        ("ك\u0640تب", "كَتَبَ", "كَ\u0640تَبَ"),
        ("س\ufefcم", "سَلَامٌ", "سَ\ufefc\u064eمٌ"),  # the ligature takes its lam's mark
        ("ا\ufef7ب", "الْأَبُ", "ا\ufef7\u064eبُ"),  # or its hamza's
        ("سا\u0654ل", "سَأَلَ", "سَا\u0654\u064eلَ"),
        ("رد\u064e", "رَدَّ", "رَد\u0651\u064e"),
        ("رد\u0651", "رَدَّ", "رَد\u0651\u064e"),
        ("رد\u064e\u0651", "رَدَّ", "رَد\u064e\u0651"),
        ("جدا\u064b", "جِدًّا", "جِد\u0651ا\u064b"),
        ("ه\u0670ذا", "هَذَا", "ه\u0670ذَا"),
    ],
)
def test_only_the_missing_marks_are_added(typed, reading, expected):
    assert write(typed, reading) == expected
    assert write(expected, reading) == expected


def test_words_in_the_spelling_of_the_quran_stay_as_they_are():
    verse = "مِن شَرِّ ٱلۡوَسۡوَاسِ"  # "from the evil of the whisperer"
    assert write(f"قال {verse}", "قَالَ", "مِنْ", "شَرِّ", "الْوَسْوَاسِ") == f"قَالَ {verse}"
