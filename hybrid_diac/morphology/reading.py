"""A reading of a word, as the decoder hands it to the layers above."""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True, slots=True)
class Factors:
    """A reading taken apart: `(type: prefix, root, pattern, suffix)`, and its tags."""

    type: str  # "regular", "irregular", "fixed" or "arabized"
    prefix: str
    root: str  # empty for a word that has none
    pattern: str  # written on the letters فعل; the stem itself for a word with no root
    suffix: str
    tags: tuple[str, ...]  # those of tags.tsv, in the order of the word


class Choice(NamedTuple):
    """The little that is needed to write a reading out."""

    marks: bytes
    ending: int  # the letter that carries a case or mood vowel, or -1
    is_name: bool  # a name or loan with no ending, which takes no helping vowel


class Alternative(NamedTuple):
    """One of a word's readings, with all that is known of it in its sentence."""

    choice: Choice
    probability: float
    source: str  # "dictionary", "factorizer", "letters", "lexicon" or "given"
    factors: Factors | None
    score: float  # its own log score, before the neighbours have their say
