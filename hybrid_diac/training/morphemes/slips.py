"""Measures how often people type one letter for another."""

from collections import Counter, defaultdict

import numpy as np

from ...model.packing import Array
from ...text.letters import fold
from ..tables import read_table
from ..word_counts import WordCounts

_SURE = 0.995  # vocalized text must spell a word one way this often for that to be "the" spelling
_COMMON = 30
# Running text is mostly edited, and its writers slip less than a person who types a message.
_CARELESS = 3.0


def measure_slips(words: WordCounts) -> Array:
    """Rows of intended letter, typed letter and probability."""
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    totals = words.counts.sum(axis=1)
    for skeleton, forms in words.forms.items():
        spellings[fold(skeleton)][skeleton] = int(totals[list(forms.values())].sum())
    typed_as: Counter[tuple[str, str]] = Counter()
    meant: Counter[str] = Counter()
    for typed, count in words.plain.items():
        known = spellings.get(fold(typed))
        if known and known.total() >= _COMMON:
            intended, uses = known.most_common(1)[0]
            if uses >= _SURE * known.total():
                for pair in zip(intended, typed, strict=True):
                    typed_as[pair] += count
                    meant[pair[0]] += count
    pairs = [(row["intended"], row["typed"]) for row in read_table("slips")]
    rates = [_CARELESS * (typed_as[pair] + 1) / (meant[pair[0]] + 1000) for pair in pairs]
    rows = [(*map(ord, pair), min(rate, 0.5)) for pair, rate in zip(pairs, rates, strict=True)]
    return np.array(rows, dtype=np.float32)
