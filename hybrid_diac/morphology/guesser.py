"""Reads a word as a name or loan: likely affixes around a stem that the letter model vowels."""

import math

from ..text.letters import ALIF, ALIF_HAMZA, ALIF_HAMZA_BELOW, TA_MARBUTA, WAW, YA
from ..text.marks import BARE, SHADDA
from .analysis import Analysis
from .factorizer import Factorizer, Split
from .letter_model import LetterModel
from .morphemes import GUESSED

CONSONANT, LONG_VOWEL = 1 / 22, 1 / 7  # the probability of each letter of a name
GUESSES = (5, 2, 1)  # how many readings are asked for the likeliest stems, in order
LEAST_SHARE = 0.02  # of the likeliest stem's probability, for another to be tried
SHORTEST_STEM = 3  # unless it is the whole word
_LOST_HAMZA = {YA: ALIF_HAMZA_BELOW}  # by the second letter; else it was ALIF_HAMZA


def spelling_probability(letters: str) -> float:
    vowels = letters.count(ALIF) + letters.count(WAW) + letters.count(YA)
    return LONG_VOWEL**vowels * CONSONANT ** (len(letters) - vowels)


class Guesser:
    def __init__(self, factorizer: Factorizer, letter_model: LetterModel) -> None:
        self._factorizer = factorizer
        self._letter_model = letter_model
        self._stems = factorizer.morphemes.stems(GUESSED.encode())
        # The stem that takes no endings is the one for names that end in a long vowel.
        self._indeclinable = self._stems[-1]

    def guess(self, skeleton: str, splits: list[Split], least: float) -> list[Analysis]:
        """Only a stem whose readings together reach the probability `least` is tried."""
        ranked = [
            (probability, split)
            for split in splits
            if spelling_probability(skeleton[split.start : split.end]) > least
            and (probability := self._probability(skeleton, split)) > least
        ]
        ranked.sort(key=lambda pair: -pair[0])
        analyses: list[Analysis] = []
        for (probability, split), n in zip(ranked, GUESSES, strict=False):
            if probability >= LEAST_SHARE * ranked[0][0]:
                analyses += self._read(skeleton, split, n)
        return analyses

    def whole(self, skeleton: str) -> list[Analysis]:
        """The last resort, for letters that no affixes fit around."""
        ((marks, _),) = self._letter_model.guesses(skeleton, 1)
        return [self.as_whole(skeleton, marks)]

    def as_whole(self, skeleton: str, marks: bytes) -> Analysis:
        return self._factorizer.whole(skeleton, marks)._replace(
            probability=spelling_probability(skeleton)
        )

    def _probability(self, skeleton: str, split: Split) -> float:
        """That of the split's readings together, whatever the stem's marks turn out to be."""
        letters = skeleton[split.start : split.end]
        too_short = len(letters) < min(SHORTEST_STEM, len(skeleton))
        if too_short or letters.endswith(TA_MARBUTA):
            return 0.0
        total = 0.0
        for placeholder in self._stems[:-1]:
            stem = placeholder._replace(letters=letters, marks=bytes(len(letters)))
            total += sum([a.probability for a in self._factorizer.attach(skeleton, split, stem)])
        return total * spelling_probability(letters)

    def _read(self, skeleton: str, split: Split, n: int) -> list[Analysis]:
        letters = skeleton[split.start : split.end]
        if letters[0] == ALIF and letters[1:2] in (WAW, YA):
            letters = _LOST_HAMZA.get(letters[1], ALIF_HAMZA) + letters[1:]
        return [
            analysis
            for marks, log_probability in self._letter_model.guesses(letters, n)
            for analysis in self.as_name(skeleton, split, letters, marks, math.exp(log_probability))
        ]

    def as_name(
        self, skeleton: str, split: Split, letters: str, marks: bytes, guess: float = 1.0
    ) -> list[Analysis]:
        """The words that a name or loan, marked as in pause, makes with the split's affixes."""
        body = marks[:-1] + bytes([marks[-1] & SHADDA])
        analyses: list[Analysis] = []
        for placeholder in [self._indeclinable] if marks[-1] == BARE else self._stems[:-1]:
            family = placeholder.family
            family = family._replace(weight=family.weight * spelling_probability(letters))
            stem = placeholder._replace(letters=letters, marks=body, family=family)
            analyses += self._factorizer.attach(skeleton, split, stem, guess=guess)
        return analyses
