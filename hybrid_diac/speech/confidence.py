"""Holds back the marks that the model is unsure of."""

from collections.abc import Sequence

from ..morphology.reading import Alternative, Choice
from ..text.marks import BARE, FATHATAN, VOWEL
from ..text.token import Token
from .pause import silenced, with_vowel


def confident_marks(
    token: Token, marks: bytes, readings: Sequence[Alternative], min_confidence: float
) -> bytes | None:
    """The chosen reading's `marks`, less an unsure ending; None if the whole word is unsure."""
    chosen = readings[0]
    if chosen.probability >= min_confidence:
        return marks
    if chosen.choice.ending >= 0 and _core_probability(readings) >= min_confidence:
        return with_vowel(token, marks, chosen.choice.ending, BARE)
    return None


def taskeen(token: Token, readings: Sequence[Alternative], threshold: float) -> Choice:
    """The chosen reading, with a sukun for an unsure ending: that is what a speaker does."""
    choice, probability = readings[0].choice, readings[0].probability
    # An ending inside a word cannot be dropped, and an adverb needs its fathatan.
    is_droppable = choice.ending == len(choice.marks) - 1 and choice.marks[-1] & VOWEL != FATHATAN
    if is_droppable and probability < threshold * _core_probability(readings):
        return choice._replace(marks=silenced(token, choice.marks, choice.ending))
    return choice


def _core_probability(readings: Sequence[Alternative]) -> float:
    """That of the chosen reading, and of all that differ from it only in its ending."""
    marks, ending, _ = readings[0].choice
    return sum(
        reading.probability
        for reading in readings
        if reading.choice.marks[:ending] == marks[:ending]
        and reading.choice.marks[ending + 1 :] == marks[ending + 1 :]
    )
