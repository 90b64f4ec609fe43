"""Trains the letter model on vocalized stems, by AdaGrad on the CRF's likelihood."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..morphology.letter_model import (
    AFTER,
    BEFORE,
    BIAS,
    FIRST,
    LAST,
    LETTER,
    MARKS,
    SHAPE,
    STATE_AFTER,
    VOWELS,
    buckets,
    can_read,
    contexts,
    legal_labels,
)

_SEED = 0
_EPOCHS = 4
_BATCH = 128
_RATE = 0.2
_DAMPING = 1.0  # keeps a feature's first steps small, and in proportion to the stem's weight
_UNIT = 1 / 32  # nats per step of an int8 weight
_LABEL_BUCKETS, _PAIR_BUCKETS = 1 << 17, 1 << 12


def _letters(start: int, end: int) -> list[int]:
    return list(range(LETTER + start, LETTER + end + 1))


def _shapes(start: int, end: int) -> list[int]:
    return list(range(SHAPE + start, SHAPE + end + 1))


# A feature is a set of context columns. Pair features also see the previous letter's vowel.
_LABEL_FEATURES = (
    *(_letters(start, start + 1) for start in range(-2, 2)),
    *(_letters(start, start + 2) for start in range(-2, 1)),
    *(_letters(start, start + 3) for start in range(-3, 1)),
    _letters(-2, 2),
    _letters(-4, 4),
    _shapes(-4, 4),
    [*_shapes(-2, 3), LETTER],
    [*_shapes(-2, 3), LETTER + 1],
    [*_shapes(-1, 2), *_letters(0, 1)],
    [*_shapes(-1, 2), BEFORE, FIRST],
    [*_shapes(-1, 2), AFTER, LAST],
    [*_shapes(0, 1), BEFORE, AFTER, FIRST],
)
_PAIR_FEATURES = (_shapes(0, 1), _shapes(-2, 2), [LETTER, SHAPE + 1])


class _Batch(NamedTuple):
    """Stems of one length. Each array is indexed by stem, then by position."""

    contexts: np.ndarray
    legal: np.ndarray
    labels: np.ndarray
    weights: np.ndarray


class _Table:
    """The hashed weights of a group of features, while they are learned."""

    def __init__(
        self, features: Sequence[list[int]], shape: tuple[int, ...], rng: np.random.Generator
    ) -> None:
        self.hashes = np.zeros((BIAS + 1, len(features)), np.uint64)
        for feature, columns in enumerate(features):
            drawn = rng.integers(1 << 64, size=len(columns) + 1, dtype=np.uint64)
            self.hashes[[*columns, BIAS], feature] = drawn
        self.weights = np.zeros(shape, np.float32)
        self._squares = np.full(shape[0], _DAMPING, np.float32)

    def rows(self, context: np.ndarray) -> np.ndarray:
        """The rows of the weights that apply, by [feature, stem, position]."""
        return np.moveaxis(buckets(context, self.hashes, len(self.weights)), -1, 0)

    def step(self, rows: np.ndarray, gradient: np.ndarray) -> None:
        """Add each position's gradient to its rows."""
        gradient = gradient.reshape(rows[0].size, -1)
        unsettled = np.abs(gradient).max(axis=1) > 1e-3  # the others teach next to nothing
        gradient, rows = gradient[unsettled], rows.reshape(len(rows), -1)[:, unsettled]
        touched, slots = np.unique(rows.ravel(), return_inverse=True)
        sums = [np.bincount(slots, np.tile(part, len(rows)), len(touched)) for part in gradient.T]
        total = np.stack(sums, axis=1)
        self._squares[touched] += np.square(total).sum(axis=1)
        change = total * (_RATE / np.sqrt(self._squares[touched]))[:, None]
        self.weights[touched] += change.reshape(-1, *self.weights.shape[1:])

    def quantized(self) -> np.ndarray:
        steps: np.ndarray = np.rint(self.weights / _UNIT).clip(-127, 127)
        return steps.astype(np.int8)


def train_letter_model(stems: Iterable[tuple[str, bytes, float]]) -> dict[str, np.ndarray]:
    """Fit the arrays of a `LetterModel` to (skeleton, marks, weight), skipping malformed stems.

    A weight of 1 suits a trusted example; the weights are not rescaled.
    """
    rng = np.random.default_rng(_SEED)
    groups = list(_group_by_length(stems))
    labels = _Table(_LABEL_FEATURES, (_LABEL_BUCKETS, len(MARKS)), rng)
    pairs = _Table(_PAIR_FEATURES, (_PAIR_BUCKETS, len(VOWELS), len(MARKS)), rng)
    for _ in range(_EPOCHS):
        for batch in _shuffled_batches(groups, rng):
            label_rows, pair_rows = labels.rows(batch.contexts), pairs.rows(batch.contexts)
            scores = pairs.weights.take(pair_rows, axis=0).sum(axis=0)
            scores += labels.weights.take(label_rows, axis=0).sum(axis=0)[:, :, None, :]
            gradient = _gradient(scores, batch)
            labels.step(label_rows, gradient.sum(axis=2))
            pairs.step(pair_rows, gradient)
    return {
        "label_hashes": labels.hashes,
        "label_weights": labels.quantized(),
        "pair_hashes": pairs.hashes,
        "pair_weights": pairs.quantized(),
        "unit": np.array([_UNIT], np.float32),
    }


def _group_by_length(stems: Iterable[tuple[str, bytes, float]]) -> Iterator[_Batch]:
    groups = defaultdict(list)
    for skeleton, marks, weight in stems:
        labels = [MARKS.find(mark) for mark in marks]
        usable = can_read(skeleton) and len(labels) == len(skeleton) and -1 not in labels
        if usable and 0 < weight < np.inf:
            groups[len(labels)].append((contexts(skeleton), legal_labels(skeleton), labels, weight))
    for _, rows in sorted(groups.items()):
        group = _Batch(*map(np.array, zip(*rows, strict=True)))
        well_formed = group.legal[_path(group.labels)].all(axis=1)
        yield _Batch(*(array[well_formed] for array in group))


def _shuffled_batches(groups: list[_Batch], rng: np.random.Generator) -> Iterator[_Batch]:
    picks = []
    for group in groups:
        order = rng.permutation(len(group.labels))
        picks += [(group, order[i : i + _BATCH]) for i in range(0, len(order), _BATCH)]
    for index in rng.permutation(len(picks)):
        group, stems = picks[index]
        yield _Batch(*(array[stems] for array in group))


def _path(labels: np.ndarray) -> tuple[np.ndarray, ...]:
    """Index the labels' own cells in an array by [stem, position, state, label]."""
    states = np.zeros_like(labels)
    states[:, 1:] = np.take(STATE_AFTER, labels[:, :-1])
    return (*np.indices(labels.shape), states, labels)


def _gradient(scores: np.ndarray, batch: _Batch) -> np.ndarray:
    """Observed minus expected counts, by [stem, position, state, label]."""
    # Backward: how likely each label is, given the state and the rest of the word.
    chances = np.exp(scores, dtype=np.float64) * batch.legal
    length = chances.shape[1]
    for i in range(length - 1, 0, -1):
        rest = chances[:, i].sum(axis=2)
        chances[:, i - 1] *= (rest / rest.sum(axis=1, keepdims=True))[:, None, STATE_AFTER]
    chances /= chances.sum(axis=3, keepdims=True)
    # Forward: weigh these by how likely each state is.
    to_state = np.eye(len(VOWELS))[STATE_AFTER]
    states = to_state[:1]
    for i in range(length):
        chances[:, i] *= states[:, :, None]
        states = chances[:, i].sum(axis=1) @ to_state
    chances[_path(batch.labels)] -= 1
    gradient: np.ndarray = chances * -batch.weights[:, None, None, None]
    return gradient
