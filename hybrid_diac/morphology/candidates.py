"""A skeleton's column of the lattice: the dictionary's readings and the factorizer's, merged,
ranked and pruned."""

import math
from operator import mul
from typing import NamedTuple

from ..dictionary.full_forms import UNKNOWN_WORD, Dictionary, Form
from ..model.packing import GENRES
from .analysis import Analysis
from .factorizer import Factorizer
from .guesser import Guesser
from .morphemes import CASELESS, Origin
from .reading import Choice

FACTORIZED_SHARE = 0.3  # the factorizer's weight in a probability, beside the form's own counts
RARE = 3e-7  # a word less likely than this may be a root in a pattern that no lexicon lists
FAMILIAR = 1e-5  # a word less likely than this may be a name that only looks Arabic
GUESS_MARGIN = 3e-3  # a name's reading is offered if it is this likely, beside the best other
CORE_SHARE = 0.003  # a core this likely, beside the best reading, keeps all its endings
LEAST_SHARE = 5e-5  # any other reading must itself be this likely,
LEAST_DOUBTFUL_SHARE = 0.002  # or this, if no known stem gives it
MOST_READINGS = 32

_UNSEEN = Form(UNKNOWN_WORD, (0.0,) * len(GENRES))


class Candidate(NamedTuple):
    marks: bytes
    log_prior: float  # its probability with no context
    form: Form
    analysis: Analysis  # the likeliest of those that give these marks
    core: bytes  # the marks before the ending

    @property
    def choice(self) -> Choice:
        analysis = self.analysis
        return Choice(self.marks, analysis.ending, analysis.suffix.agreement == CASELESS)

    @property
    def source(self) -> str:
        if self.form.token != UNKNOWN_WORD:
            return "dictionary"
        return "letters" if self.analysis.stem.family.origin == Origin.GUESSED else "factorizer"


class Proposer:
    """Without a dictionary, it proposes what the factorizer alone finds."""

    def __init__(
        self, dictionary: Dictionary | None, factorizer: Factorizer, guesser: Guesser
    ) -> None:
        self.dictionary = dictionary
        self.factorizer = factorizer
        self._guesser = guesser

    def candidates(self, skeleton: str) -> list[Candidate]:
        """The readings worth weighing, likeliest first. There is always one."""
        return prune(self.all_readings(skeleton))

    def all_readings(self, skeleton: str) -> list[Candidate]:
        factorizer = self.factorizer
        splits = factorizer.splits(skeleton)
        analyses = factorizer.listed(skeleton, splits)
        if len(skeleton) == 1:
            return self._lone_letter(skeleton, analyses)
        best = max([analysis.probability for analysis in analyses], default=0.0)
        if best < RARE:
            analyses += factorizer.derived(skeleton, splits)
        if best < FAMILIAR:
            analyses += self._guesser.guess(skeleton, splits, best * GUESS_MARGIN)
        return self.merge(skeleton, analyses or self._guesser.whole(skeleton))

    def _lone_letter(self, letter: str, analyses: list[Analysis]) -> list[Candidate]:
        """A proclitic that stands apart, or else an abbreviation, which stays bare."""
        fixed = [a for a in analyses if a.stem.family.origin == Origin.FIXED and a.slip == 1]
        analyses = fixed or [self._guesser.as_whole(letter, bytes(1))]
        offered = {analysis.marks for analysis in analyses}
        return [c for c in self.merge(letter, analyses) if c.marks in offered]

    def merge(self, skeleton: str, analyses: list[Analysis]) -> list[Candidate]:
        """One candidate for each set of marks, the dictionary's included."""
        analyses.sort(key=lambda analysis: -analysis.probability)
        leading: dict[bytes, Analysis] = {}
        sums: dict[bytes, float] = {}
        for analysis in analyses:
            leading.setdefault(analysis.marks, analysis)
            sums[analysis.marks] = sums.get(analysis.marks, 0.0) + analysis.probability
        spellings = {skeleton, *[analysis.spelling for analysis in leading.values()]}
        forms = {s: self.dictionary.forms(s) if self.dictionary else {} for s in spellings}
        for marks in forms[skeleton]:
            if marks not in leading:
                leading[marks] = self.factorizer.whole(skeleton, marks)
        candidates = []
        for marks, analysis in leading.items():
            probability = FACTORIZED_SHARE * sums.get(marks, 0.0)
            form, slip = forms[analysis.spelling].get(marks), analysis.slip
            if form is None:
                form, slip = forms[skeleton].get(marks, _UNSEEN), 1.0
            if form is not _UNSEEN and self.dictionary:
                probability += slip * sum(map(mul, form.counts, self.dictionary.genre_scales))
            core = marks[: analysis.ending]  # with no ending, -1 leaves out the last letter
            candidates.append(Candidate(marks, math.log(probability), form, analysis, core))
        candidates.sort(key=lambda candidate: (-candidate.log_prior, candidate.marks))
        return candidates


def prune(ranked: list[Candidate]) -> list[Candidate]:
    shares = [math.exp(candidate.log_prior - ranked[0].log_prior) for candidate in ranked]
    cores = {c.core for c, share in zip(ranked, shares, strict=True) if share >= CORE_SHARE}
    kept = []
    for candidate, share in zip(ranked, shares, strict=True):
        analysis = candidate.analysis
        if analysis.stem.family.origin >= Origin.GUESSED:
            caseless = analysis.suffix.agreement == CASELESS and analysis.probability > 0
            keep = share >= LEAST_DOUBTFUL_SHARE or (caseless and candidate.core in cores)
        else:
            keep = share >= LEAST_SHARE or (analysis.slip == 1 and candidate.core in cores)
        if keep:
            kept.append(candidate)
    return kept[:MOST_READINGS]
