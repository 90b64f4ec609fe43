"""Cuts batches from the examples, with each word's own count taken out of its candidates'."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.packing import Array
from ...scoring.context import UNKNOWN_CLASS, rows_of, scaled_measures
from ...scoring.features import (
    ABSENT,
    CANDIDATE_FEATURES,
    CORE_COUNTS,
    FORM_COUNTS,
    STEM_COUNTS,
    WORD_FEATURES,
)
from ..corpus import FIRST_WORD
from .examples import UNCOUNTED, Examples
from .lattices import Columns

# How often a feature is hidden in training. Identities go most, so that the rest must learn.
_WORD_DROPOUT = {"word": 0.35, "stem": 0.25, "lemma": 0.25}
_CANDIDATE_DROPOUT = {"form": 0.45, "core": 0.35, "stem": 0.25, "stem and ending": 0.3}
_OTHER_DROPOUT = 0.08
_CORE, _STEM = CANDIDATE_FEATURES.index("core"), CANDIDATE_FEATURES.index("stem")
_TOKENS = 1600

Sentence = tuple[Examples, int, int]  # with its start and length


class Batch(NamedTuple):
    words: Array  # table rows, by [sentence, position, feature]
    asked: Array  # the flat positions of the words whose candidates are scored
    previous: Array  # for each of those, the agreement class of the token before
    owner: Array  # the rest is for each candidate: its word's index in `asked`
    candidates: Array
    measures: Array
    classes: Array
    right: Array


def choose_features(features: Array, weights: Array, rows: int) -> Array:
    """The sorted keys of the `rows` features with the most weight, and ABSENT first."""
    keys, index = np.unique(features, return_inverse=True)
    totals = np.bincount(index.reshape(-1), np.repeat(weights, features.shape[1]))
    kept = keys[np.argsort(-totals, kind="stable")[: rows - 1]]
    return np.union1d(kept, [ABSENT]).astype(np.uint32)


def by_length(sentences: list[Sentence]) -> list[list[Sentence]]:
    """Group sentences of like length, so that little is padding."""
    groups: list[list[Sentence]] = [[]]
    for sentence in sorted(sentences, key=lambda sentence: sentence[2]):
        if len(groups[-1]) * sentence[2] > _TOKENS:
            groups.append([])
        groups[-1].append(sentence)
    return groups


def _dropout(names: Sequence[str], rates: dict[str, float]) -> Array:
    return np.array([rates.get(name, _OTHER_DROPOUT) for name in names])


class Batcher:
    def __init__(self, columns: Columns, word_keys: Array, candidate_keys: Array) -> None:
        self.columns = columns
        self._sizes = np.diff(columns.starts)
        self._words = rows_of(word_keys, columns.word_features).astype(np.int32)
        self._candidates = rows_of(candidate_keys, columns.candidate_features).astype(np.int32)

    def batch(
        self, sentences: list[Sentence], dropout: np.random.Generator | None, ask_all: bool = False
    ) -> Batch:
        """Only labelled words with a choice to make are asked about, unless `ask_all`."""
        shape = len(sentences), max(length for _, _, length in sentences)
        numbers, labels = np.zeros(shape, dtype=np.int64), np.zeros(shape, dtype=np.int64)
        for row, (examples, start, length) in enumerate(sentences):
            numbers[row, :length] = examples.columns[start : start + length]
            labels[row, :length] = examples.labels[start : start + length]
        sizes = self._sizes[numbers].reshape(-1)
        wanted = labels.reshape(-1)
        asked = np.flatnonzero(sizes if ask_all else (wanted > 0) & (wanted != (1 << sizes) - 1))
        sizes = sizes[asked]
        owner = np.repeat(np.arange(len(asked)), sizes)
        firsts = np.cumsum(sizes) - sizes
        rank = np.arange(len(owner)) - firsts[owner]
        index = self.columns.starts[numbers.reshape(-1)[asked]][owner] + rank
        right = (wanted[asked][owner] >> rank & 1).astype(bool)

        measures = self.columns.measures[index]
        source = np.array([(e.genre, e.in_plain) for e, _, _ in sentences])[asked // shape[1]][
            owner
        ]
        right |= self._leave_out(measures, index, owner, right, *source.T)
        totals = (
            np.add.reduceat(measures[:, FORM_COUNTS], firsts)[owner]
            if len(owner)
            else measures[:, FORM_COUNTS]
        )

        words, candidates = self._words[numbers], self._candidates[index]
        if dropout:
            hidden = dropout.random(words.shape) < _dropout(WORD_FEATURES, _WORD_DROPOUT)
            words[hidden & (numbers >= FIRST_WORD)[..., None]] = 0
            # A feature is hidden from all of a word's candidates alike.
            rates = _dropout(CANDIDATE_FEATURES, _CANDIDATE_DROPOUT)
            candidates[(dropout.random((len(asked), len(rates))) < rates)[owner]] = 0
        previous = self._previous_classes(numbers, labels).reshape(-1)[asked]
        classes = self.columns.classes[index].astype(np.int64)
        scaled = scaled_measures(measures, totals)
        return Batch(words, asked, previous, owner, candidates, scaled, classes, right)

    def _leave_out(
        self,
        measures: Array,
        index: Array,
        owner: Array,
        right: Array,
        genre: Array,
        in_plain: Array,
    ) -> Array:
        """Uncount each word, or the scorer would learn to trust counts blindly. Returns the
        candidates of the words that the lattice would then lack, which teach nothing."""
        counted = genre != UNCOUNTED
        answer = np.zeros(len(owner), dtype=np.int64)
        answer[owner[right]] = index[right]
        features = self.columns.candidate_features
        same_core = features[index, _CORE] == features[answer[owner], _CORE]
        same_stem = features[index, _STEM] == features[answer[owner], _STEM]
        for counts, same in (
            (FORM_COUNTS, right),
            (CORE_COUNTS, same_core),
            (STEM_COUNTS, same_stem),
        ):
            rows = np.flatnonzero(same & counted)
            measures[rows, counts.start + genre[rows]] -= 1
        for counts in (CORE_COUNTS, STEM_COUNTS):
            measures[:, counts.stop - 1] -= in_plain
        np.maximum(measures[:, : STEM_COUNTS.stop], 0, out=measures[:, : STEM_COUNTS.stop])
        forms = measures[:, FORM_COUNTS]
        forms[(forms[:, 0] == 1) & ~forms[:, 1:].any(axis=1)] = 0  # as the dictionary drops these
        lacking = right & counted & self.columns.opaque[index] & ~forms.any(axis=1)
        return np.isin(owner, owner[lacking])

    def _previous_classes(self, numbers: Array, labels: Array) -> Array:
        certain = (labels > 0) & (labels & (labels - 1) == 0)
        rank = np.log2(np.maximum(labels, 1)).astype(np.int64)
        classes = np.where(numbers < FIRST_WORD, 0, UNKNOWN_CLASS)
        classes[certain] = self.columns.classes[(self.columns.starts[numbers] + rank)[certain]]
        return np.pad(classes[:, :-1], ((0, 0), (1, 0)))
