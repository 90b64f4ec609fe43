"""The context scorer: a two-layer BiLSTM over the sentence's words, in numpy.

For each word it gives a query, whose product with a candidate's vector is that candidate's
score, and a table of scores for following each agreement class of the word before. Matrices
are stored as int8 with a scale for each row.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.packing import Array, Arrays
from ..morphology.candidates import Candidate
from ..morphology.morphemes import AGREEMENT
from .features import (
    FORM_COUNTS,
    LOG_SCALE,
    STEM_COUNTS,
    Clusters,
    candidate_features,
    candidate_measures,
    class_features,
    word_features,
)

Floats = NDArray[np.float32]
LAYERS = 2
CLASSES = len(AGREEMENT)
UNKNOWN_CLASS = CLASSES  # the row for when nothing is assumed of the word before


class Encoded(NamedTuple):
    """What can be worked out for a word before its sentence is known."""

    word: Floats
    candidates: Floats  # a row each
    classes: NDArray[np.intp]


def scaled_measures(measures: Array, form_totals: Array) -> Floats:
    """The small network's input: `form_totals` are the form counts of the whole column."""
    counts, logs = measures[:, : STEM_COUNTS.stop], measures[:, STEM_COUNTS.stop :]
    scaled = np.concatenate((np.log1p(counts), logs, np.log1p(form_totals)), axis=1) * LOG_SCALE
    return np.asarray(scaled, dtype=np.float32)


def rows_of(keys: Array, features: Array) -> Array:
    """The rows of these features in a table with sorted `keys`. Row 0 is for all others."""
    rows = np.minimum(keys.searchsorted(features), len(keys) - 1)
    return np.asarray(rows * (keys[rows] == features))


class ContextScorer:
    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._clusters = Clusters(arrays)
        self._measures, self._head = self._dense("measures"), self._dense("head")
        self._layers = [
            (self._dense(f"lstm{n}.input"), self._matrix(f"lstm{n}.state")) for n in range(LAYERS)
        ]

    def _matrix(self, name: str) -> Floats:
        weights = self._arrays[f"{name}.weights"] * self._arrays[f"{name}.scales"][..., None]
        return np.ascontiguousarray(weights.swapaxes(-1, -2), dtype=np.float32)

    def _dense(self, name: str) -> tuple[Floats, Floats]:
        return self._matrix(name), self._arrays[f"{name}.bias"]

    def _embed(self, table: str, features: Sequence[Sequence[int]]) -> Floats:
        rows = rows_of(self._arrays[f"{table}.keys"], np.array(features, dtype=np.uint32))
        scales = self._arrays[f"{table}.scales"][rows][:, None, :]
        summed = scales @ self._arrays[f"{table}.weights"][rows].astype(np.float32)
        return np.asarray(summed[:, 0])

    def encode_class(self, kind: int) -> Encoded:
        nothing = np.zeros((0, 0), dtype=np.float32)
        return Encoded(
            self._embed("word", [class_features(kind)])[0], nothing, np.zeros(0, np.intp)
        )

    def encode(self, skeleton: str, column: Sequence[Candidate], offered: int = 0) -> Encoded:
        """The word's own features come from the first `offered` candidates, or from all."""
        own = column[: offered or None]
        word = self._embed("word", [word_features(skeleton, own, self._clusters)])[0]
        measures = np.array([candidate_measures(c) for c in column], dtype=np.float32)
        totals = np.repeat(measures[:, FORM_COUNTS].sum(axis=0, keepdims=True), len(column), axis=0)
        weights, bias = self._measures
        hidden = np.maximum(scaled_measures(measures, totals) @ weights + bias, 0)
        embedded = self._embed("candidate", [candidate_features(c) for c in column])
        classes = np.array([c.analysis.agreement for c in column], dtype=np.intp)
        return Encoded(word, np.concatenate((embedded, hidden), axis=1), classes)

    def score(self, sentence: Sequence[Encoded]) -> list[Floats]:
        """For each token, unnormalized log scores by [class of the word before, candidate]."""
        states = np.stack([token.word for token in sentence])
        for (weights, bias), recurrent in self._layers:
            states = _both_ways(states @ weights + bias, recurrent)
        weights, bias = self._head
        outputs = states @ weights + bias
        width = outputs.shape[1] - CLASSES * CLASSES
        following = np.zeros((len(sentence), CLASSES + 1, CLASSES), dtype=np.float32)
        following[:, :CLASSES] = outputs[:, width:].reshape(-1, CLASSES, CLASSES)
        return [
            table[:, token.classes] + token.candidates @ query
            if len(token.classes)
            else table[:, :0]
            for token, query, table in zip(sentence, outputs[:, :width], following, strict=True)
        ]


def _both_ways(inputs: Floats, recurrent: Floats) -> Floats:
    """One LSTM layer. The gates of each direction lie in the order input, forget, cell, output.
    Both directions take their steps together, since numpy's cost is in the calls."""
    length, size = len(inputs), recurrent.shape[1]
    steps = np.stack((inputs[:, : 4 * size], inputs[::-1, 4 * size :]), axis=1)[:, :, None]
    halved = np.full(4 * size, 0.5, dtype=np.float32)  # sigmoid(x) is (tanh(x / 2) + 1) / 2
    halved[2 * size : 3 * size] = 1
    offset = 1 - halved
    states = np.zeros((length + 1, 2, 1, size), dtype=np.float32)
    cell = np.zeros((2, 1, size), dtype=np.float32)
    for at, step in enumerate(steps):
        gates = np.tanh((step + states[at] @ recurrent) * halved) * halved + offset
        cell = gates[..., size : 2 * size] * cell + gates[..., :size] * gates[..., 2 * size : -size]
        np.multiply(gates[..., -size:], np.tanh(cell), out=states[at + 1])
    return np.concatenate((states[1:, 0, 0], states[:0:-1, 1, 0]), axis=1)
