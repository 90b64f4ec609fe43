"""Labels unvocalized text with the scorer's own surest choices, to train on them in turn."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...model.packing import Array
from ...scoring.counted_nouns import ASKED_CLASS, GOVERNMENT
from ...scoring.features import word_hash
from ...scoring.katz import BOUNDARY
from ...text.token import Kind
from ...text.tokenizer import tokenize
from ..corpus import FIRST_WORD, Ids, Spelling, keep_sentences
from .batches import Batch
from .examples import Examples
from .trainer import Trainer, likeliest

SHARED_RUN = 6  # a sentence that shares so many words with an evaluation set is not trained on
SURE = 0.8


def _runs(words: Array) -> Array:
    """A hash of each run of words."""
    runs = np.zeros(max(len(words) - SHARED_RUN + 1, 0), dtype=np.uint64)
    for offset in range(SHARED_RUN):
        runs = runs * np.uint64(0x9E3779B97F4A7C15) + words[offset : offset + len(runs)]
    return runs


def evaluation_runs(references: Iterable[Path]) -> Array:
    skeletons = [t.skeleton for path in references for t in tokenize(path.read_text("utf-8"))]
    words = np.array([word_hash(skeleton) for skeleton in skeletons if skeleton], dtype=np.uint64)
    # A word that lists several readings would count as several words.
    return np.union1d(_runs(words), _runs(words[np.append(True, words[1:] != words[:-1])]))


def without_runs(tokens: Ids, spellings: list[Spelling], runs: Array) -> Ids:
    """Drop each sentence that has a word of any of these runs."""
    hashes = np.array([word_hash(spelling.skeleton) for spelling in spellings], dtype=np.uint64)
    places = np.flatnonzero(tokens >= FIRST_WORD)
    starts = np.flatnonzero(np.isin(_runs(hashes[tokens[places]]), runs))
    sentence = np.cumsum(tokens == BOUNDARY) - 1
    kept = np.ones(sentence[-1] + 1, dtype=bool)
    kept[sentence[places[starts[:, None] + np.arange(SHARED_RUN)]]] = False
    return keep_sentences(tokens, kept)


def _government(batch: Batch, before: Array) -> Array:
    """A factor for each candidate, by the column `before` its word, so that no label breaks the
    rule for counted nouns."""
    kinds = np.where(before < FIRST_WORD, before, Kind.WORD)[batch.owner]
    can_obey = np.bincount(batch.owner, batch.classes == np.take(ASKED_CLASS, kinds)) > 0
    return np.asarray(np.exp(np.array(GOVERNMENT)[kinds, batch.classes] * can_obey[batch.owner]))


def self_labelled(text: Examples, trainer: Trainer) -> Examples:
    """`text` has the marks that its authors wrote as labels. They bound the scorer's choice,
    and stay as the label where it is unsure."""
    labels = text.labels.copy()
    for group, batch, probabilities in trainer.predictions(text, ask_all=True):
        has_marks = np.bincount(batch.owner, batch.right) > 0
        probabilities = probabilities * (batch.right | ~has_marks[batch.owner])
        row, position = np.divmod(batch.asked, batch.words.shape[1])
        tokens = np.array([start for _, start, _ in group])[row] + position
        probabilities *= _government(batch, text.columns[tokens - 1])
        best = likeliest(batch, probabilities)
        sure = probabilities[best] >= SURE * np.bincount(batch.owner, probabilities)
        rank = best - np.flatnonzero(np.diff(batch.owner, prepend=-1))
        labels[tokens[sure]] = 1 << rank[sure]
    return replace(text, labels=labels)
