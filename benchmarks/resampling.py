"""Retrains a model's counted parts on a sample of its corpus, in seconds instead of minutes.

The full model analyzes each training word once, given its marks. That stands in for the annotated
corpus from which the papers count morphemes. The dictionary, the stems' counts and all four trigram
models then come from the sample alone. The affixes' probabilities, the word classes, the letter
model and the context scorer stay the full model's.
"""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from hybrid_diac.decoding.model import Model
from hybrid_diac.model.packing import COUNTS, GENRES, Array, Arrays, prefixed
from hybrid_diac.morphology.analysis import Analysis
from hybrid_diac.morphology.factorizer import Factorizer, Split
from hybrid_diac.morphology.morphemes import Origin
from hybrid_diac.training.corpus import FIRST_WORD, Corpus, Text, sample_sentences
from hybrid_diac.training.count_merging import merge_stems
from hybrid_diac.training.dictionary_builder import build_dictionary
from hybrid_diac.training.language_models import (
    CLASSICAL_SAMPLE,
    best_analyses,
    grammar_models,
    word_models,
)
from hybrid_diac.training.morphemes.statistics import FLOORS
from hybrid_diac.training.word_counts import count_words

_CLASSICAL = GENRES.index("classical")


def with_texts(corpus: Corpus, texts: Iterable[Text]) -> Corpus:
    other = copy.copy(corpus)
    other.texts = [*texts]
    return other


def size_in_words(texts: Iterable[Text]) -> int:
    return sum(int(np.count_nonzero(text.tokens >= FIRST_WORD)) for text in texts)


def _sampled(text: Text, share: float) -> Text:
    return replace(text, tokens=sample_sentences(text.tokens, share * len(text.tokens)))


class _Annotations(Factorizer):
    """Answers from the analyses that were already found, and finds no others."""

    def __init__(self, model: Model, analyses: Iterable[tuple[str, Analysis]]) -> None:
        super().__init__(model.morphemes)
        self.best_analyses: dict[str, list[Analysis]] = {}
        for skeleton, analysis in analyses:
            self.best_analyses.setdefault(skeleton, []).append(analysis)

    def splits(self, skeleton: str) -> list[Split]:
        return []

    def listed(self, skeleton: str, splits: list[Split]) -> list[Analysis]:
        return self.best_analyses[skeleton]


class Resampler:
    def __init__(self, model: Model, corpus: Corpus) -> None:
        self.model, self.corpus = model, corpus
        self.best_analyses: dict[int, Analysis] = {}

    def arrays(self, texts: Sequence[Text], share: float, plain: bool) -> dict[str, Array]:
        """A model of this share of each text. A larger share holds every smaller one.
        With `plain`, the stems keep their counts in unvocalized text."""
        sample = with_texts(self.corpus, (_sampled(text, share) for text in texts))
        # As in the full model, grammar is learned from only so much classical text.
        classical = sum(len(text.tokens) for text in texts if text.genre == _CLASSICAL)
        capped = min(share, CLASSICAL_SAMPLE / max(classical, 1))
        for_grammar = with_texts(
            self.corpus, (_sampled(t, capped if t.genre == _CLASSICAL else share) for t in texts)
        )
        analyses = self._analyze(for_grammar)
        words = count_words(sample)
        dictionary, tokens = build_dictionary(words)
        uncounted = _without_counts(self.model.file.section("morphemes"), plain)
        morphemes = merge_stems(uncounted, analyses, words.counts, words.scales[:-1])
        spellings = self.corpus.spellings
        annotations = _Annotations(self.model, ((spellings[i][0], a) for i, a in analyses.items()))
        return {
            **self.model.file.arrays,
            **prefixed("dictionary", dictionary),
            **prefixed("morphemes", _without_unseen_stems(morphemes)),
            **word_models(sample, tokens),
            **grammar_models(for_grammar, annotations, len(morphemes["family.key"])),
        }

    def _analyze(self, corpus: Corpus) -> dict[int, Analysis]:
        ids = np.flatnonzero(corpus.counts(len(GENRES)).any(axis=1)).tolist()
        new = np.array([index for index in ids if index not in self.best_analyses], dtype=int)
        self.best_analyses |= best_analyses(new, corpus.spellings, self.model.factorizer)
        return {index: self.best_analyses[index] for index in ids if index in self.best_analyses}


def _without_counts(morphemes: Arrays, plain: bool) -> dict[str, Array]:
    codes = morphemes["core.counts"] * np.array([0] * len(GENRES) + [plain], dtype=np.uint8)
    families = len(morphemes["family.key"])
    family = np.repeat(np.arange(families), np.diff(morphemes["core.starts"]))
    mass = np.array(COUNTS)[codes[:, -1]] * morphemes["genre_scales"][-1]
    floors = np.array([FLOORS[origin] for origin in Origin])[morphemes["family.origin"]]
    weights = floors + np.bincount(family, mass, families)
    return {**morphemes, "core.counts": codes, "family.weight": weights}


def _without_unseen_stems(morphemes: Arrays) -> dict[str, Array]:
    """A stem that was mined from text outside the sample gets a paradigm with no suffixes."""
    families = len(morphemes["family.key"])
    family = np.repeat(np.arange(families), np.diff(morphemes["core.starts"]))
    seen = np.bincount(family, morphemes["core.counts"][:, :-1].any(axis=1), families) > 0
    unseen = (morphemes["family.origin"] == Origin.MINED) & ~seen
    paradigms = morphemes["stem.paradigm"].copy()
    paradigms[unseen[morphemes["stem.family"]]] = paradigms.max() + 1
    return {**morphemes, "stem.paradigm": paradigms}
