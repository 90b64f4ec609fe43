"""Classes words by their neighbours in unvocalized text, which tells how a rare one behaves."""

import numpy as np

from ...model.packing import Array
from ...scoring.features import word_hash
from ..corpus import FIRST_WORD, Corpus
from ..morphemes.packing import Numbering

_LEAST_COUNT = 4
_COMMON_NEIGHBOURS = 300  # these are told apart; the others only by their first and last letters
_OTHER_NEIGHBOURS = 200
_DIMENSIONS = 48
_CLUSTERS = 255
_ROUNDS = 12


def cluster_words(plain: Corpus) -> dict[str, Array]:
    numbers = Numbering[int]((kind, kind) for kind in range(FIRST_WORD))
    edges = Numbering[str]()
    word_of = np.arange(len(plain.spellings))
    edge_of = np.zeros_like(word_of)
    for index, (skeleton, _, _) in enumerate(plain.spellings[FIRST_WORD:], FIRST_WORD):
        word_of[index] = numbers[word_hash(skeleton)]
        edge_of[index] = edges[skeleton[:2] + skeleton[-1]]
    tokens = np.concatenate([text.tokens for text in plain.texts])
    words = word_of[tokens]
    common = _ranks(words)[words]
    other = _COMMON_NEIGHBOURS + np.minimum(_ranks(edge_of[tokens]), _OTHER_NEIGHBOURS - 1)
    neighbours = np.where(common < _COMMON_NEIGHBOURS, common, other[edge_of[tokens]])

    counts = np.bincount(words, minlength=len(numbers))
    counts[:FIRST_WORD] = 0
    hashes = np.array(list(numbers), dtype=np.uint32)
    classed = np.flatnonzero(counts >= _LEAST_COUNT)
    classed = classed[np.argsort(hashes[classed])]
    row_of = np.full(len(numbers), len(classed))
    row_of[classed] = np.arange(len(classed))
    rows = row_of[words]
    sides = [(rows[1:], neighbours[:-1]), (rows[:-1], neighbours[1:])]
    classes = [_cluster(_profiles(*side, len(classed)), counts[classed]) for side in sides]
    return {
        "cluster.words": hashes[classed],
        "cluster.classes": (1 + np.stack(classes, axis=1)).astype(np.uint8),
    }


def _ranks(items: Array) -> Array:
    return np.argsort(np.argsort(-np.bincount(items), kind="stable"))


def _profiles(rows: Array, neighbours: Array, words: int) -> Array:
    """Unit vectors whose angles follow the Hellinger distance between neighbour distributions."""
    width = _COMMON_NEIGHBOURS + _OTHER_NEIGHBOURS
    table = np.bincount(rows * width + neighbours, minlength=(words + 1) * width)
    profiles = np.sqrt(table.reshape(-1, width)[:words].astype(np.float32))
    profiles /= np.linalg.norm(profiles, axis=1, keepdims=True)
    _, directions = np.linalg.eigh(profiles.T @ profiles)
    reduced = profiles @ directions[:, -_DIMENSIONS:]
    return np.asarray(reduced / np.linalg.norm(reduced, axis=1, keepdims=True))


def _cluster(vectors: Array, counts: Array) -> Array:
    """Spherical k-means, started from common words, whose vectors are the surest."""
    common = np.argsort(-counts, kind="stable")[: 60 * _CLUSTERS : 60]
    centres, weighted = vectors[common], vectors * np.log(counts)[:, None].astype(np.float32)
    for _ in range(_ROUNDS):
        nearest = (vectors @ centres.T).argmax(axis=1)
        sums = [np.bincount(nearest, column, len(centres)) for column in weighted.T]
        centres = np.stack(sums, axis=1).astype(np.float32)
        centres /= np.linalg.norm(centres, axis=1, keepdims=True) + 1e-9
    return np.asarray(nearest)
