"""The lattice column of every skeleton that the scorer trains on, worked out once, as arrays."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...model.packing import Array
from ...morphology.candidates import Proposer
from ...morphology.morphemes import Origin
from ...scoring import features
from ..corpus import FIRST_WORD
from ..parallel import map_chunks


@dataclass
class Columns:
    """Column numbers below FIRST_WORD are the context classes, which have no candidates."""

    numbers: dict[str, int]
    starts: Array  # column c owns the candidates from starts[c] to starts[c + 1]
    word_features: Array
    marks: list[bytes]  # for each column, its candidates' marks end to end
    candidate_features: Array
    measures: Array
    classes: Array
    log_priors: Array
    opaque: Array  # whether the candidate is offered only because the dictionary has it

    def options(self, skeleton: str) -> list[bytes]:
        joined, size = self.marks[self.numbers[skeleton]], len(skeleton)
        return [joined[at : at + size] for at in range(0, len(joined), size)]


def build_columns(
    skeletons: Iterable[str], proposer: Proposer, clusters: features.Clusters
) -> Columns:
    def describe(chunk: Sequence[str]) -> tuple[list[bytes], list[Array]]:
        words, hashes, numbers, sizes, marks = array("I"), array("I"), array("f"), array("I"), []
        for skeleton in chunk:
            column = proposer.candidates(skeleton)
            words.extend(features.word_features(skeleton, column, clusters))
            marks.append(b"".join([candidate.marks for candidate in column]))
            sizes.append(len(column))
            for candidate in column:
                opaque = candidate.analysis.stem.family.origin == Origin.OPAQUE
                hashes.extend(features.candidate_features(candidate))
                numbers.extend(features.candidate_measures(candidate))
                numbers.extend((candidate.analysis.agreement, candidate.log_prior, opaque))
        return marks, [np.array(values) for values in (words, hashes, numbers, sizes)]

    ordered = sorted(skeletons)  # neighbours share their stems, which stay in the cache
    chunks = map_chunks(describe, ordered, "lattices")
    words, hashes, numbers, sizes = map(np.concatenate, zip(*(c[1] for c in chunks), strict=True))
    numbers = numbers.reshape(-1, features.MEASURES + 3)
    classes = np.array([features.class_features(kind) for kind in range(FIRST_WORD)], np.uint32)
    return Columns(
        {skeleton: number for number, skeleton in enumerate(ordered, FIRST_WORD)},
        np.append(np.zeros(FIRST_WORD + 1, int), np.cumsum(sizes, dtype=int)),
        np.concatenate((classes, words.reshape(-1, len(features.WORD_FEATURES)))),
        [b""] * FIRST_WORD + [marks for chunk in chunks for marks in chunk[0]],
        hashes.reshape(-1, len(features.CANDIDATE_FEATURES)),
        numbers[:, :-3],
        numbers[:, -3].astype(np.uint8),
        numbers[:, -2],
        numbers[:, -1].astype(bool),
    )
