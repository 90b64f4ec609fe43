"""The context scorer: a two-layer BiLSTM over the sentence's words, in numpy.

For each word it gives a query, whose product with a candidate's vector is that candidate's
score, and a table of scores for following each agreement class of the word before. Matrices
are stored as int8 with a scale for each row. Feature vectors have four bits a number: the first
half of a vector is in its bytes' low halves, and the rest in the high ones.

The LSTM's activations are rounded to int8. Its float operations come in the C++ engine's order,
so that the two round alike.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..model.deferred import NDArray, np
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

Floats = NDArray["np.float32"]
LAYERS = 2
CODE_LIMIT = 127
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


class _Layer(NamedTuple):
    """Both directions of an LSTM layer, by [direction, 1, gate] or [direction, input, gate]. The
    scales and bias of a sigmoid's gate are halved, since sigmoid(x) is (tanh(x / 2) + 1) / 2."""

    input_codes: Floats
    input_scales: Floats
    state_codes: Floats
    state_scales: Floats
    bias: Floats


class ContextScorer:
    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._clusters = Clusters(arrays)
        self._measures, self._head = self._dense("measures"), self._dense("head")
        self._layers = [self._layer(f"lstm{n}") for n in range(LAYERS)]

    def _dense(self, name: str) -> tuple[Floats, Floats]:
        weights = self._arrays[f"{name}.weights"] * self._arrays[f"{name}.scales"][:, None]
        return np.ascontiguousarray(weights.T, dtype=np.float32), self._arrays[f"{name}.bias"]

    def _layer(self, name: str) -> _Layer:
        size = self._arrays[f"{name}.state.weights"].shape[-1]
        halved = np.repeat(np.array([0.5, 0.5, 1, 0.5], dtype=np.float32), size)

        def codes(part: str) -> Floats:
            by_gate = self._arrays[f"{name}.{part}.weights"].reshape(2, 4 * size, -1)
            return np.ascontiguousarray(by_gate.swapaxes(1, 2), dtype=np.float32)

        def factors(part: str) -> Floats:
            return np.asarray(self._arrays[f"{name}.{part}"].reshape(2, 1, -1) * halved)

        state_scales = factors("state.scales") * np.float32(1 / CODE_LIMIT)
        return _Layer(
            codes("input"),
            factors("input.scales"),
            codes("state"),
            state_scales,
            factors("input.bias"),
        )

    def _embed(self, table: str, features: Sequence[Sequence[int]]) -> Floats:
        rows = rows_of(self._arrays[f"{table}.keys"], np.array(features, dtype=np.uint32))
        pairs = self._arrays[f"{table}.nibbles"][rows]
        codes = np.concatenate((pairs << 4 >> 4, pairs >> 4), axis=2)
        return np.asarray((codes * self._arrays[f"{table}.scales"][rows][..., None]).sum(axis=1))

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
        codes, units = _quantized(np.stack([token.word for token in sentence]))
        for layer in self._layers:
            codes, units = _both_ways(layer, codes, units), np.full_like(units, 1 / CODE_LIMIT)
        weights, bias = self._head
        outputs = codes * units @ weights + bias
        width = outputs.shape[1] - CLASSES * CLASSES
        following = np.zeros((len(sentence), CLASSES + 1, CLASSES), dtype=np.float32)
        following[:, :CLASSES] = outputs[:, width:].reshape(-1, CLASSES, CLASSES)
        return [
            table[:, token.classes] + token.candidates @ query
            if len(token.classes)
            else table[:, :0]
            for token, query, table in zip(sentence, outputs[:, :width], following, strict=True)
        ]


def _quantized(vectors: Floats) -> tuple[Floats, Floats]:
    """Whole numbers up to CODE_LIMIT, and each vector's unit."""
    most = np.abs(vectors).max(axis=1, keepdims=True)
    return np.rint(vectors * (CODE_LIMIT / np.where(most > 0, most, np.inf))), most / CODE_LIMIT


def _rough_tanh(x: Floats) -> Floats:
    """Lambert's continued fraction, cut after five terms: within 0.0014 of tanh."""
    x = np.maximum(np.minimum(x, 3.64), -3.64)
    square = x * x
    above, below = (square + 105) * square + 945, (15 * square + 420) * square + 945
    return np.asarray(x * above / below)


def _both_ways(layer: _Layer, codes: Floats, units: Floats) -> Floats:
    """The codes of one layer's states. Both directions take their steps together, since numpy's
    cost is in the calls."""
    forward, backward = codes @ layer.input_codes * layer.input_scales * units + layer.bias
    steps = np.stack((forward, backward[::-1]), axis=1)[:, :, None]
    size = layer.state_codes.shape[1]
    states = np.zeros((len(steps) + 1, 2, 1, size), dtype=np.float32)
    cell = states[0]
    for at, step in enumerate(steps):
        gates = _rough_tanh(step + states[at] @ layer.state_codes * layer.state_scales)
        taken, kept, offered, shown = gates.reshape(2, 1, 4, size).transpose(2, 0, 1, 3)
        cell = ((kept + 1) * cell + (taken + 1) * offered) / 2
        np.rint((shown + 1) * _rough_tanh(cell) * (CODE_LIMIT / 2), out=states[at + 1])
    return np.concatenate((states[1:, 0, 0], states[:0:-1, 1, 0]), axis=1)
