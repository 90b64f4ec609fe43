"""What `analyze` and `nbest` return."""

from dataclasses import dataclass

from .morphology.reading import Factors


@dataclass(frozen=True, slots=True)
class Reading:
    """One way to read a word in its sentence."""

    form: str  # the word as it was typed, with this reading's marks
    probability: float
    source: str  # "dictionary", "factorizer", "letters", "lexicon" or "given"
    factors: Factors | None


@dataclass(frozen=True, slots=True)
class Word:
    """An Arabic word, at `[start:end]` of the input. It has no readings if it is left bare."""

    start: int
    end: int
    text: str
    readings: tuple[Reading, ...]  # the chosen one first


@dataclass(frozen=True, slots=True)
class Candidate:
    """One way to read a whole text."""

    text: str
    score: float  # a log score: higher is better
