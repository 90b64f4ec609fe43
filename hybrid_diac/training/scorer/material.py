"""Turns the corpus into the pools of examples that the scorer's recipe draws from."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model.packing import GENRES, Array
from ...morphology.candidates import Proposer
from ...scoring.features import Clusters
from ...text.letters import without_hamzas
from ...text.token import Kind
from ..corpus import FIRST_WORD, Corpus, Ids, Spelling, sample_sentences
from .batches import choose_features
from .examples import UNCOUNTED, Examples, label, sentence_spans
from .lattices import Columns, build_columns

PLAIN, CARELESS = "plain", "careless"  # pools beside the genres
# All of these rows become resident, so they set the run time's peak memory.
WORD_ROWS, CANDIDATE_ROWS = 110_000, 160_000
_FEATURE_WEIGHTS = {"classical": 1.0, "modern": 4.0, "news": 8.0, PLAIN: 2.0}


class Passage(NamedTuple):
    pool: str
    weight: float
    tokens: Ids
    spellings: list[Spelling]
    genre: int = UNCOUNTED
    in_plain: bool = False


@dataclass
class Material:
    columns: Columns
    texts: list[Examples]

    def feature_keys(self) -> tuple[Array, Array]:
        """The features that get a row: those met most, whether or not in a right reading."""
        columns = self.columns
        uses = np.zeros(len(columns.word_features))
        for text in self.texts:
            weight = _FEATURE_WEIGHTS.get(text.pool, 0.0)
            uses += weight * np.bincount(text.columns, minlength=len(uses))
        owner = np.repeat(np.arange(len(uses)), np.diff(columns.starts))
        shares = np.exp(columns.log_priors - columns.log_priors[columns.starts[owner]])
        return (
            choose_features(columns.word_features, uses, WORD_ROWS),
            choose_features(columns.candidate_features, uses[owner] * shares**0.5, CANDIDATE_ROWS),
        )


def held_back(genre: str) -> str:
    return f"held-back {genre}"


def vocalized_passages(corpus: Corpus, classical_words: int, from_plain: str) -> list[Passage]:
    """All the modern text and a sample of the classical. The text named `from_plain` is also
    counted as unvocalized text."""
    classical = [text for text in corpus.texts if GENRES[text.genre] == "classical"]
    share = classical_words / sum(text.weight * len(text.tokens) for text in classical)
    # News again as if typed without hamzas, which teaches the scorer to weigh such slips.
    careless = [s._replace(skeleton=without_hamzas(s.skeleton)) for s in corpus.spellings]
    passages = []
    for text in corpus.texts:
        genre, tokens, weight = GENRES[text.genre], text.tokens, text.weight
        in_plain = text.name == from_plain
        if genre == "classical":
            tokens, weight = sample_sentences(tokens, share * weight * len(tokens)), 1.0
            # Digits in these books number footnotes and traditions, and govern no noun.
            tokens[(tokens >= Kind.NUMBER) & (tokens < FIRST_WORD)] = Kind.SYMBOL
        passages.append(Passage(genre, weight, tokens, corpus.spellings, text.genre, in_plain))
        if genre == "news":
            passages.append(passages[-1]._replace(pool=CARELESS, spellings=careless))
        pool = held_back(text.name if in_plain else genre)
        passages.append(Passage(pool, 1.0, text.held_back, corpus.spellings, in_plain=in_plain))
    return passages


def prepare(passages: list[Passage], proposer: Proposer, clusters: Clusters) -> Material:
    skeletons = {
        passage.spellings[index].skeleton
        for passage in passages
        for index in np.unique(passage.tokens[passage.tokens >= FIRST_WORD]).tolist()
    }
    columns = build_columns(skeletons, proposer, clusters)
    texts = [
        Examples(
            passage.pool,
            passage.weight,
            *label(passage.tokens, passage.spellings, columns, partial=passage.pool == PLAIN),
            passage.genre,
            passage.in_plain,
            sentence_spans(passage.tokens),
        )
        for passage in passages
    ]
    return Material(columns, texts)
