"""Tunes the scores' weights, and calibrates probabilities, on held-back training text."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from ..decoding.decoder import Decoder
from ..decoding.model import Model, Weights
from ..model.packing import GENRES
from ..scoring.katz import BOUNDARY
from ..text.token import Kind, Token
from .corpus import FIRST_WORD, Corpus, Ids, sample_sentences

_TOKENS = {"classical": 30_000, "news": 30_000}
_TRIED: dict[str, dict[str, tuple[float, ...]]] = {
    "two-layer": {
        "words": (0.4, 0.6, 0.8),
        "tags": (0.4, 0.6, 0.8),
        "ending_words": (0.2, 0.4, 0.6),
        "ending_tags": (0.6, 0.8, 1.0),
    },
    "rescored": {"rescored_words": (0.1, 0.2, 0.3, 0.4)},
}
_SHARPNESSES = np.linspace(0.3, 1.2, 19)


class Labelled(NamedTuple):
    tokens: list[Token]
    marks: list[bytes | None]


def _sentences(corpus: Corpus, tokens: Ids) -> Iterator[Labelled]:
    for start, end in pairwise(np.flatnonzero(tokens == BOUNDARY).tolist()):
        ids = tokens[start + 1 : end].tolist()
        spellings = [corpus.spellings[index] for index in ids]
        kinds = [Kind(index) if index < FIRST_WORD else Kind.WORD for index in ids]
        if ids:
            yield Labelled(
                [Token(0, 0, kind, s.skeleton) for kind, s in zip(kinds, spellings, strict=True)],
                [spelling.marks if spelling.complete else None for spelling in spellings],
            )


def held_back(corpus: Corpus, genre: str) -> list[Labelled]:
    """A sample in which each source has the share that its weight gives it."""
    texts = [text for text in corpus.texts if GENRES[text.genre] == genre]
    share = _TOKENS[genre] / sum(text.weight * len(text.held_back) for text in texts)
    samples = [sample_sentences(t.held_back, share * t.weight * len(t.held_back)) for t in texts]
    return [sentence for sample in samples for sentence in _sentences(corpus, sample)]


def _tune(model: Model, method: str, text: Sequence[Labelled]) -> None:
    decoder = Decoder(model, method)
    sentences = [decoder.sentence(labelled.tokens) for labelled in text]

    def errors(weights: Weights) -> int:
        model.weights, wrong = weights, 0
        for sentence, labelled in zip(sentences, text, strict=True):
            ((picks, _),), _ = decoder.run(sentence, 1)
            for slot, pick, marks in zip(sentence.slots, picks, labelled.marks, strict=True):
                wrong += marks is not None and slot.column.readings[pick].marks != marks
        return wrong

    best = model.weights
    tried = {best: errors(best)}
    for name, values in tqdm(_TRIED[method].items(), f"tuning {method}", disable=None):
        for weights in {best._replace(**{name: value}) for value in values} - set(tried):
            tried[weights] = errors(weights)
        best = min(sorted(tried), key=tried.__getitem__)
    model.weights = best


def _calibrate(model: Model, text: Sequence[Labelled]) -> None:
    """Find the sharpness under which the right readings are likeliest."""
    model.weights = model.weights._replace(sharpness=1.0, offered=1.0)
    decoder = Decoder(model, "rescored")
    loss, words, offered = np.zeros(len(_SHARPNESSES)), 0, 0
    for tokens, answers in text:
        for readings, marks in zip(decoder.alternatives(tokens), answers, strict=True):
            words += marks is not None
            shares = {reading.choice.marks: reading.probability for reading in readings}
            if marks is not None and marks in shares:
                offered += 1
                powers = np.array([*shares.values()])[:, None] ** _SHARPNESSES
                loss += np.log(powers.sum(axis=0)) - _SHARPNESSES * math.log(shares[marks] + 1e-12)
    model.weights = model.weights._replace(
        sharpness=round(float(_SHARPNESSES[loss.argmin()]), 2), offered=round(offered / words, 4)
    )


def tuned_weights(model: Model, corpus: Corpus) -> Weights:
    news = held_back(corpus, "news")
    for method in _TRIED:
        _tune(model, method, news + held_back(corpus, "classical"))
    _calibrate(model, news)
    return model.weights
