"""Sentences with their labels, in the form that batches are cut from."""

from dataclasses import dataclass

import numpy as np

from ...model.packing import Array
from ...morphology.constraints import fits
from ...scoring.katz import BOUNDARY
from ..corpus import FIRST_WORD, Ids, Spelling
from .lattices import Columns

LONGEST = 64  # longer sentences are cut, to keep a batch's steps few
UNCOUNTED = -1


@dataclass
class Examples:
    pool: str  # the pool of the recipe that they are drawn for
    weight: float
    columns: Array  # for each token
    labels: Array  # for each token, a bit for each candidate that may be right; 0 if none is known
    genre: int  # the genre in whose counts the labelled words are, or UNCOUNTED
    in_plain: bool  # whether the words are also counted as unvocalized text
    sentences: Array  # rows of start and length


def sentence_spans(tokens: Ids) -> Array:
    bounds = np.flatnonzero(tokens == BOUNDARY)
    spans = [
        (start, min(LONGEST, end - start))
        for first, end in zip((bounds[:-1] + 1).tolist(), bounds[1:].tolist(), strict=True)
        for start in range(first, end, LONGEST)
    ]
    return np.array([span for span in spans if span[1] > 1], dtype=np.int64).reshape(-1, 2)


def label(
    tokens: Ids, spellings: list[Spelling], columns: Columns, partial: bool = False
) -> tuple[Array, Array]:
    """Each token's column and label. Only with `partial` is a partly marked word a label."""
    numbers = np.arange(len(spellings), dtype=np.int32)
    labels = np.zeros(len(spellings), dtype=np.uint32)
    for index in np.unique(tokens[tokens >= FIRST_WORD]).tolist():
        skeleton, marks, complete = spellings[index]
        numbers[index] = columns.numbers[skeleton]
        if complete or (partial and any(marks)):
            options = columns.options(skeleton)
            right = [option == marks if complete else fits(option, marks) for option in options]
            labels[index] = sum(1 << at for at, is_right in enumerate(right) if is_right)
    return numbers[tokens], labels[tokens]
