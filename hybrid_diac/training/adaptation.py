"""Trains on a user's corpus, starting from a finished model. It needs numpy alone.

Layer 1 either grows from the base's (`adapt`) or is the corpus's own (`train_own`). Layer 2 always
grows from the base's. The letter model, the context scorer and the weights stay as they are.
"""

from collections.abc import Mapping
from itertools import chain

import numpy as np

from ..decoding.model import Model
from ..model.packing import GENRES, Array, prefixed
from ..morphology.analysis import Analysis
from ..scoring.tokens import morpheme_tokens
from .corpus import FIRST_WORD, Corpus, Ids
from .count_merging import merge_dictionary, merge_stems
from .dictionary_builder import build_dictionary
from .katz_estimator import estimate
from .katz_merging import merge
from .language_models import best_analyses, joined_tokens
from .ngram_counts import MASKED
from .word_counts import WordCounts, count_words

WORD_MODELS = ("classical words", "modern words")
# The base's n-grams count as a corpus of so many tokens beside the user's.
_PRIOR_SIZE = 100_000
# The user's words count in all of GENRES, so that they tell in either register. Beside a base,
# each counts for up to so many, but no more than makes the corpus as large as the genre.
_EMPHASIS = (300, 20, 10)


def adapt(base: Model, corpus: Corpus) -> dict[str, Array]:
    """The base's arrays, with the corpus added to its counts and n-grams."""
    words, text, section = _counted(corpus), joined_tokens(corpus.texts), base.file.section
    room = section("dictionary")["genre_sizes"] // words.counts[FIRST_WORD:].sum(axis=0)
    words.counts *= room.clip(1, _EMPHASIS).astype(int)
    known = int(section(WORD_MODELS[0])["vocabulary_size"][0])
    dictionary, tokens = merge_dictionary(section("dictionary"), words, known)
    arrays = {**base.file.arrays, **prefixed("dictionary", dictionary)}
    for name in WORD_MODELS:
        merged = merge(section(name), tokens[text], _PRIOR_SIZE, int(tokens.max()) + 1)
        arrays |= prefixed(name, merged)
    return arrays | _layer_two(base, corpus, words, text)


def train_own(base: Model, corpus: Corpus) -> dict[str, Array]:
    """The base's arrays, with a dictionary and word trigrams from the corpus alone."""
    words, text = _counted(corpus), joined_tokens(corpus.texts)
    dictionary, tokens = build_dictionary(words)
    trigrams = estimate(tokens[text], int(tokens.max()) + 1, min_counts=(1, 2))
    arrays = {**base.file.arrays, **prefixed("dictionary", dictionary)}
    for name in WORD_MODELS:
        arrays |= prefixed(name, trigrams)
    return arrays | _layer_two(base, corpus, words, text)


def _counted(corpus: Corpus) -> WordCounts:
    words = count_words(corpus)
    words.counts = words.counts.sum(axis=1, keepdims=True).repeat(len(GENRES), axis=1)
    return words


def _layer_two(base: Model, corpus: Corpus, words: WordCounts, text: Ids) -> dict[str, Array]:
    section = base.file.section
    analyses = best_analyses(np.unique(text), corpus.spellings, base.factorizer)
    scales = _diluted(section("morphemes")["genre_scales"][: len(GENRES)], words)
    tags = {index: (base.tags.token(analysis),) for index, analysis in analyses.items()}
    arrays = prefixed(
        "morphemes", merge_stems(section("morphemes"), analyses, words.counts, scales)
    )
    for name, tokens in ("tag trigrams", tags), ("morpheme trigrams", _morphemes(analyses)):
        arrays |= prefixed(name, merge(section(name), _rewritten(text, tokens), _PRIOR_SIZE))
    return arrays


def _diluted(scales: Array, words: WordCounts) -> Array:
    """A genre's scale is its share over its size, and the sizes add up. Without text it is 0."""
    added = words.scales[: len(GENRES)]
    return np.where(scales > 0, scales * added / (scales + added), added)


def _morphemes(analyses: Mapping[int, Analysis]) -> dict[int, tuple[int, ...]]:
    return {index: morpheme_tokens(analysis) for index, analysis in analyses.items()}


def _rewritten(text: Ids, tokens: Mapping[int, tuple[int, ...]]) -> Ids:
    """The text with each word replaced by its tokens, or masked if it has none."""
    table = {**{kind: (kind,) for kind in range(FIRST_WORD)}, **tokens}
    return np.fromiter(chain.from_iterable(table.get(i, (MASKED,)) for i in text.data), np.int32)
