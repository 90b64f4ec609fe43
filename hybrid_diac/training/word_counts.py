"""What the corpus says of each word: the counts that the dictionary and factorizer rest on."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from ..model.packing import GENRES, Array
from .corpus import FIRST_WORD, Corpus

# The share of each genre, and last of unvocalized text, in a word's probability.
MIXTURE = (0.25, 0.25, 0.3, 0.2)


@dataclass
class WordCounts:
    forms: dict[str, dict[bytes, int]]  # fully marked words: skeleton -> marks -> row of `counts`
    counts: Array  # by spelling id and genre
    plain: Counter[str]  # skeletons of unvocalized text

    @property
    def scales(self) -> Array:
        """What one occurrence in each genre adds to a word's probability."""
        totals = np.array([*self.counts[FIRST_WORD:].sum(axis=0), self.plain.total()])
        return np.where(totals > 0, MIXTURE / np.maximum(totals, 1), 0)


def count_words(corpus: Corpus, plain: Corpus | None = None) -> WordCounts:
    counts = corpus.counts(len(GENRES))
    forms: dict[str, dict[bytes, int]] = defaultdict(dict)
    for index in np.flatnonzero(counts.any(axis=1)).tolist():
        skeleton, marks, complete = corpus.spellings[index]
        if complete:
            forms[skeleton][marks] = index
    skeletons: Counter[str] = Counter()
    if plain:
        totals = plain.counts(len(GENRES)).sum(axis=1).tolist()
        for spelling, total in zip(plain.spellings[FIRST_WORD:], totals[FIRST_WORD:], strict=True):
            skeletons[spelling.skeleton] += total
    return WordCounts(dict(forms), counts, skeletons)
