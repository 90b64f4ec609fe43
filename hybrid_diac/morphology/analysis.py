"""One way to take a word apart, and how it is described to users."""

from typing import NamedTuple

from ..text.marks import join
from .morphemes import FIRST_CASE, Morphemes, Origin, Prefix, Stem, Suffix
from .reading import Factors

RADICALS = "1234"
_ARABIZED = ("foreign", "loan")


class Analysis(NamedTuple):
    probability: float
    marks: bytes
    spelling: str  # the letters that were meant, which a slip makes differ from those typed
    prefix: Prefix
    stem: Stem
    suffix: Suffix
    slip: float  # the probability of the slips; 1 if there is none
    guess: float  # the letter model's probability for the stem's marks; 1 if it had no part

    @property
    def ending(self) -> int:
        """The letter that carries the case or mood vowel, or -1."""
        if self.suffix.ending < 0:
            return -1
        return len(self.prefix.letters) + len(self.stem.letters) - 1 + self.suffix.ending

    @property
    def agreement(self) -> int:
        agreement = self.suffix.agreement
        return agreement + self.prefix.article if agreement >= FIRST_CASE else agreement

    @property
    def body(self) -> str:
        """The stem's letters as they stand in the word."""
        start = len(self.prefix.letters)
        return self.spelling[start : start + len(self.stem.letters)]


def fill_radicals(template: str, pattern: str, letters: str) -> str:
    """Put into `template` the letters that stand where `pattern` has digits."""
    radicals = {ord(p): letter for p, letter in zip(pattern, letters, strict=True) if p in RADICALS}
    return template.translate(radicals)


def factors(analysis: Analysis, morphemes: Morphemes) -> Factors:
    prefix, stem, suffix = analysis.prefix, analysis.stem, analysis.suffix
    family = stem.family
    pos = morphemes.parts_of_speech[family.pos]
    root = morphemes.text("family.root", family.id)
    if family.origin == Origin.PATTERN:
        root = fill_radicals(root, stem.letters, analysis.body)
    if family.origin == Origin.FIXED:
        kind = "fixed"
    elif pos in _ARABIZED:
        kind = "arabized"
    else:
        kind = "regular" if morphemes.pattern(family) else "irregular"
    # What the suffix table holds of the stem's own last letters is no suffix to a reader.
    inflection = morphemes.text("suffix.name", suffix.id)
    return Factors(
        type=kind,
        prefix=join(prefix.letters, prefix.marks),
        root=root,
        pattern=morphemes.pattern(family)
        or join(analysis.body, stem.marks) + morphemes.text("suffix.tail", suffix.id),
        suffix=inflection,
        tags=(
            *morphemes.text("prefix.tags", prefix.id).split(),
            pos,
            *morphemes.text("suffix.tags", suffix.id).split(),
        ),
    )
