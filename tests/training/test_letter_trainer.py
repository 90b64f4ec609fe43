import numpy as np
import pytest

from hybrid_diac.morphology.letter_model import LetterModel
from hybrid_diac.text.marks import join, split
from hybrid_diac.training.letter_trainer import train_letter_model

# Peter, Carter, Steven, Stone, Bruno, Hassan
NAMES = ["بِيتَرْ", "كَارْتَرْ", "سْتِيفِنْ", "سْتُونْ", "بْرُونُو", "حَسَّانْ"]
STEMS = [(*split(name), 1.0) for name in NAMES]


def best_guess(arrays, word):
    skeleton, _ = split(word)
    return join(skeleton, LetterModel(arrays).guesses(skeleton, 1)[0][0])


def same(first, second):
    return all(np.array_equal(first[name], second[name]) for name in first)


def test_the_training_names_are_learned():
    arrays = train_letter_model(STEMS)
    assert [best_guess(arrays, name) for name in NAMES] == NAMES


def test_an_unseen_name_is_read_like_its_neighbours():
    assert best_guess(train_letter_model(STEMS), "بورتر") == "بُورْتَرْ"  # Porter


@pytest.mark.parametrize(("heavy", "light"), [("بِرْلِينْ", "بَرْلِينْ"), ("بَرْلِينْ", "بِرْلِينْ")])
def test_the_heavier_reading_wins(heavy, light):
    arrays = train_letter_model([(*split(heavy), 1.0), (*split(light), 0.2)])
    assert best_guess(arrays, heavy) == heavy


def test_malformed_stems_and_weights_are_skipped():
    words = ["جون", "جُونٌ", "جُونَ", "جُّونْ", "كِارْ", ""]
    bad = [(*split(word), 1.0) for word in words] + [("جون", b"\5", 1.0), ("ab", b"\4\7", 1.0)]
    bad += [(*split("جُونْ"), weight) for weight in (0.0, -1.0, np.nan, np.inf)]
    assert same(train_letter_model(bad + STEMS), train_letter_model(STEMS))


def test_the_arrays_are_repeatable_and_small():
    arrays = train_letter_model(STEMS)
    assert same(arrays, train_letter_model(STEMS))
    assert sum(array.nbytes for array in arrays.values()) <= 1_500_000
