"""Counts which words, and which marks, are most often taken for others."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..text.marks import BARE, SHADDA, VOWEL
from .comparison import Verdict
from .house_style import essential_marks
from .words import Form

_COMMONEST = 10
_VOWEL_NAMES = ("", "fathatan", "dammatan", "kasratan", "fatha", "damma", "kasra", "sukun")


@dataclass(frozen=True, slots=True)
class Confusion:
    expected: str
    found: str
    place: str  # "core" or "ending"
    count: int


def place_of_error(verdict: Verdict) -> str:
    """A word that is wrong in both places counts as wrong in its core."""
    return "core" if verdict.wrong_in_core else "ending"


def confused_words(verdicts: Sequence[Verdict]) -> list[Confusion]:
    return _commonest(
        [
            (verdict.expected.text, verdict.found.text, place_of_error(verdict))
            for verdict in verdicts
            if verdict.wrong and verdict.found
        ]
    )


def confused_marks(verdicts: Sequence[Verdict]) -> list[Confusion]:
    return _commonest(
        [
            (
                _name_marks(verdict.expected, letter),
                _name_marks(verdict.found, letter),
                "core" if letter < verdict.core else "ending",
            )
            for verdict in verdicts
            if verdict.found
            for letter in verdict.wrong
        ]
    )


def _name_marks(form: Form, letter: int) -> str:
    """As written, with what the writer put on a following alif."""
    essential, written = essential_marks(form.skeleton, form.marks)[letter], form.marks[letter]
    vowel = _VOWEL_NAMES[essential & VOWEL or written & VOWEL]
    if (essential | written) == BARE:
        return "no mark"
    return f"shadda {vowel}".strip() if (essential | written) & SHADDA else vowel


def _commonest(cases: list[tuple[str, str, str]]) -> list[Confusion]:
    return [Confusion(*case, count) for case, count in Counter(cases).most_common(_COMMONEST)]
