"""Writes a decoded sentence out in one of the styles."""

from collections.abc import Sequence

from ..morphology.reading import Choice
from ..text.marks import BARE
from ..text.sentences import Sentence
from ..text.writing import write_sentence
from .pause import find_pauses, pause_form, with_vowel
from .respelling import respell_sentence

STYLES = ("full", "stem", "pausal", "speech")


def write_in_style(
    sentence: Sentence, choices: Sequence[Choice | None], marks: list[bytes | None], style: str
) -> str:
    """`marks` are those that the `full` style writes for the `choices`."""
    tokens = sentence.tokens
    if style == "full":
        return write_sentence(sentence, marks)
    marks = marks.copy()
    if style == "stem":
        for index, choice in enumerate(choices):
            if choice and choice.ending >= 0 and (codes := marks[index]):
                marks[index] = with_vowel(tokens[index], codes, choice.ending, BARE)
        return write_sentence(sentence, marks)
    pauses = find_pauses(sentence)
    for index in pauses:
        if codes := marks[index]:
            marks[index] = pause_form(tokens[index], codes)
    if style == "pausal":
        return write_sentence(sentence, marks)
    return respell_sentence(sentence, marks, pauses)
