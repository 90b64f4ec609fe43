"""Shares the counts of whole words among their analyses, by expectation-maximization."""

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from ...model.packing import Array, count_codes
from ...morphology.factorizer import BACK_OFF, Factorizer
from ...morphology.morphemes import COUNTED, Morphemes, Origin
from ..parallel import map_chunks
from ..word_counts import WordCounts
from .packing import Numbering, Packed

# A stem's probability before any text is seen.
FLOORS = {
    Origin.FIXED: 1e-5,
    Origin.LISTED: 3e-7,
    Origin.MODERN: 2e-6,
    Origin.DERIVED: 4e-8,
    Origin.MINED: 1e-8,
    Origin.PATTERN: 5e-9,
    Origin.GUESSED: 0.02,  # to be multiplied by the probability of the letters
    Origin.OPAQUE: 0.0,
}
FROM_LEMMA = 0.01  # what a stem borrows from the other stems of its lemma
_FIXED_FIRST = 100  # or a rare verb would take the counts of the function word that it looks like
_TRUST_IN_MINED = 0.1  # or a misprint would take the unvocalized counts of the right stem
_OWN_CLASSES = 400  # so many of the commonest stems are word classes of their own
_PSEUDO_COUNT = 2e-8
INFLECTIONS = 256
_ROUNDS = 4


def _numbered(keys: Iterable[Hashable]) -> Array:
    numbers = Numbering[Hashable]()
    return np.array([numbers[key] for key in keys])


def _conditional(outcomes: Array, conditions: Array, mass: Array) -> Array:
    """P(outcome | condition) for each item. Items with the same outcome pool their mass."""
    pooled = np.bincount(outcomes, mass) + _PSEUDO_COUNT
    condition_of = np.zeros(len(pooled), dtype=int)
    condition_of[outcomes] = conditions
    return (pooled / np.bincount(condition_of, pooled)[condition_of])[outcomes]


def _posterior(observations: Array, scores: Array) -> Array:
    return scores / np.bincount(observations, scores)[observations]


class Estimator:
    """Writes its estimates into `packed.arrays`."""

    def __init__(self, packed: Packed, words: WordCounts) -> None:
        self.packed, self.arrays, self.words = packed, packed.arrays, words
        self.scales = words.scales
        self.floors = np.array([FLOORS[Origin(o)] for o in range(len(Origin))])
        self.lemmas = _numbered(family.lemma for family in packed.families)
        self.arrays["genre_scales"] = self.scales.astype("f4")
        self._set_weights(np.zeros(len(packed.families)))
        self._cores = np.zeros(0, dtype=np.int64)  # family * INFLECTIONS + inflection
        self._counts = np.zeros((0, COUNTED))

    def factorizer(self) -> Factorizer:
        return Factorizer(Morphemes(self.arrays))

    def learn_vocalized(self) -> Array:
        """Returns which spellings have an analysis. Each gives all its count to its best one,
        so that the context scorer can take a word's own count out again."""
        rows = map_chunks(self._analyze_forms, sorted(self.words.forms), "factorizing")
        form, family, prefix, suffix = np.concatenate(rows).T
        cores = family.astype(np.int64) * INFLECTIONS + self.arrays["suffix.inflection"][suffix]
        self._cores, core = np.unique(cores, return_inverse=True)
        pos, article = self.arrays["family.pos"][family], self.arrays["prefix.article"][prefix]
        mass = (self.words.counts @ self.scales[:-1])[form]
        fixed = self.arrays["family.origin"][family] == Origin.FIXED
        core_mass: Array = np.zeros(len(self._cores))
        for _ in range(_ROUNDS):
            backed_off = self.arrays["family.weight"][family] * self.arrays["suffix.share"][suffix]
            scores = core_mass[core] + BACK_OFF * backed_off.astype(float)
            scores *= self.arrays["prefix.probability"][prefix, pos]
            scores *= self.arrays["suffix.probability"][suffix, article]
            scores[fixed] *= _FIXED_FIRST
            expected = mass * _posterior(form, scores)
            core_mass = np.bincount(core, expected)
            self._set_weights(np.bincount(family, expected, len(self.lemmas)))
            self._set_affixes(prefix, pos, suffix, article, expected)
        order = np.lexsort((-scores, form))
        best = order[np.append(True, np.diff(form[order]) != 0)]
        self._counts = np.zeros((len(self._cores), COUNTED))
        np.add.at(self._counts[:, :-1], core[best], self.words.counts[form[best]])
        self._store_counts()
        return np.bincount(form, minlength=len(self.words.counts)) > 0

    def learn_plain(self) -> None:
        """Unvocalized words tell which stems are current, by the affixes that they take."""
        common = sorted(skeleton for skeleton, count in self.words.plain.items() if count > 1)
        rows: Array
        rows = np.concatenate(map_chunks(self._analyze_plain, [*enumerate(common)], "plain words"))
        (word, cores), (affixes, prior, frequency) = rows[:, :2].T.astype(int), rows[:, 2:].T
        merged, index = np.unique(np.append(self._cores, cores), return_inverse=True)
        counts = np.zeros((len(merged), COUNTED))
        counts[index[: len(self._cores)]] = self._counts
        core = index[len(self._cores) :]
        mined = self.arrays["family.origin"][cores // INFLECTIONS] == Origin.MINED
        trust = np.where(mined, _TRUST_IN_MINED, 1)
        for _ in range(_ROUNDS):
            learned = counts[core, -1] * self.scales[-1] * affixes
            counts[:, -1] = np.bincount(
                core, frequency * _posterior(word, trust * (prior + learned)), len(merged)
            )
        self._cores, self._counts = merged, counts
        self._store_counts()

    def _analyze_forms(self, skeletons: Sequence[str]) -> Array:
        factorizer, rows = self.factorizer(), array("i")
        for skeleton in skeletons:
            forms = self.words.forms[skeleton]
            for analysis in factorizer.listed(skeleton, factorizer.splits(skeleton)):
                if analysis.marks in forms and analysis.spelling == skeleton:
                    _, marks, _, prefix, stem, suffix, _, _ = analysis
                    rows.extend((forms[marks], stem.family.id, prefix.id, suffix.id))
        return np.array(rows).reshape(-1, 4)

    def _analyze_plain(self, words: Sequence[tuple[int, str]]) -> Array:
        factorizer, rows = self.factorizer(), array("d")
        for number, skeleton in words:
            sums: dict[int, list[float]] = defaultdict(lambda: [0.0, 0.0])
            for analysis in factorizer.listed(skeleton, factorizer.splits(skeleton)):
                probability, _, _, prefix, stem, suffix, slip, _ = analysis
                total = sums[stem.family.id * INFLECTIONS + suffix.inflection]
                affixes = prefix.probability[stem.family.pos] * suffix.probability[prefix.article]
                total[0] += affixes * slip
                total[1] += probability
            for core, total in sums.items():
                rows.extend((number, core, *total, self.words.plain[skeleton]))
        return np.array(rows).reshape(-1, 5)

    def _set_weights(self, mass: Array) -> None:
        origins = self.arrays["family.origin"]
        borrowed = FROM_LEMMA * np.bincount(self.lemmas, mass)[self.lemmas]
        self.arrays["family.weight"] = (mass + borrowed + self.floors[origins]).astype("f4")

    def _set_affixes(
        self, prefix: Array, pos: Array, suffix: Array, article: Array, mass: Array
    ) -> None:
        prefixes = np.full(self.arrays["prefix.probability"].shape, _PSEUDO_COUNT / 10)
        np.add.at(prefixes, (prefix, pos), mass)
        self.arrays["prefix.probability"] = (prefixes / prefixes.sum(axis=0)).astype("f4")
        suffixes = self.packed.suffixes
        by_article = np.zeros((len(suffixes), 2))
        np.add.at(by_article, (suffix, article), mass)
        kinds = _numbered(s.kind for s in suffixes)
        inflections = _numbered((s.kind, s.inflection) for s in suffixes)
        closings = _numbered((s.kind, s.inflection, s.closing, s.pronoun) for s in suffixes)
        share = _conditional(inflections, kinds, by_article.sum(axis=1))
        columns = [_conditional(closings, inflections, column) for column in by_article.T]
        self.arrays["suffix.share"] = share.astype("f4")
        self.arrays["suffix.probability"] = np.stack(columns, axis=1).astype("f4")

    def _store_counts(self) -> None:
        codes = count_codes(self._counts)
        kept = codes.any(axis=1)
        family, inflection = np.divmod(self._cores[kept], INFLECTIONS)
        families = len(self.lemmas)
        starts = np.append(0, np.cumsum(np.bincount(family, minlength=families)))
        self.arrays["core.starts"] = starts.astype("u4")
        self.arrays["core.inflection"] = inflection.astype("u1")
        self.arrays["core.counts"] = codes[kept]
        mass = np.bincount(family, self._counts[kept] @ self.scales, families)
        self._set_weights(mass)
        classes = self.arrays["family.pos"].astype("u2")
        fixed = self.arrays["family.origin"] == Origin.FIXED
        commonest = np.argsort(-(mass + fixed), kind="stable")[:_OWN_CLASSES]
        classes[commonest] = len(self.arrays["pos.name"]) + np.arange(len(commonest))
        self.arrays["family.word_class"] = classes
