"""Trains the Katz models: words (classical and modern apart), morphemes, and tags."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from tqdm import tqdm

from ..model.packing import GENRES, Array, prefixed
from ..morphology.analysis import Analysis
from ..morphology.factorizer import Factorizer
from ..scoring.tokens import FIRST_STEM, UNKNOWN_TAG, Tags, morpheme_tokens, tag_keys
from .corpus import FIRST_WORD, Corpus, Ids, Spelling, Text, sample_sentences
from .katz_estimator import estimate
from .ngram_counts import MASKED

# What the model's size limit leaves room for.
_MOST_NGRAMS = {"classical words": 1_450_000, "modern words": 450_000}
_MOST_MORPHEME_NGRAMS, _MOST_TAG_NGRAMS = 150_000, 300_000
# Grammar is learned from all the modern text, and from only so many classical words beside it.
CLASSICAL_SAMPLE = 1_500_000
_LEAST_TAG_COUNT = 8
_CLASSICAL = GENRES.index("classical")


def joined_tokens(texts: Sequence[Text]) -> Ids:
    return np.concatenate([np.zeros(1, np.int32), *(text.tokens for text in texts)])


def split_registers(corpus: Corpus) -> tuple[Ids, Ids]:
    classical = [text for text in corpus.texts if text.genre == _CLASSICAL]
    return joined_tokens(classical), joined_tokens(
        [t for t in corpus.texts if t.genre != _CLASSICAL]
    )


def word_models(corpus: Corpus, tokens: Array, order: int = 3) -> dict[str, Array]:
    """`tokens` gives each spelling's token."""
    arrays: dict[str, Array] = {}
    for (name, most), text in zip(_MOST_NGRAMS.items(), split_registers(corpus), strict=True):
        # Modern text is too scarce to throw its single bigrams away.
        least = (1, 2) if name == "modern words" else (2, 2)
        model = estimate(
            tokens[text], int(tokens.max()) + 1, order=order, max_ngrams=most, min_counts=least
        )
        arrays |= prefixed(name, model)
    return arrays


def best_analyses(
    ids: Array, spellings: list[Spelling], factorizer: Factorizer
) -> dict[int, Analysis]:
    """The likeliest analysis of each fully marked word."""
    found = {}
    last, analyses = "", []
    wanted = sorted(
        (spellings[index], index) for index in ids.tolist() if spellings[index].complete
    )
    for (skeleton, marks, _), index in tqdm(wanted, "tagging", disable=None):
        if skeleton != last:
            last, analyses = skeleton, factorizer.listed(skeleton, factorizer.splits(skeleton))
        matching = (a for a in analyses if a.marks == marks)
        best = max(matching, key=lambda analysis: analysis.probability, default=None)
        found[index] = best or factorizer.whole(skeleton, marks)
    return found


def grammar_models(
    corpus: Corpus, factorizer: Factorizer, stems: int, order: int = 3
) -> dict[str, Array]:
    """The models of morphemes and of tags, for a factorizer with so many families of stems."""
    classical, modern = split_registers(corpus)
    text = np.concatenate((sample_sentences(classical, CLASSICAL_SAMPLE), modern))
    counts = np.bincount(text, minlength=len(corpus.spellings))
    analyses = best_analyses(np.flatnonzero(counts), corpus.spellings, factorizer)

    uses: Counter[int] = Counter()
    for index, analysis in analyses.items():
        uses[tag_keys(analysis)[0]] += int(counts[index])
    keys = np.array(sorted(k for k, count in uses.items() if count >= _LEAST_TAG_COUNT), np.uint32)
    tags = Tags({"keys": keys})

    # A row for each spelling: its tag, then its morphemes, padded with a value that is dropped.
    padding = MASKED - 1
    table = np.full((len(counts), 4), padding, dtype=np.int32)
    table[:, :2] = MASKED
    table[:FIRST_WORD, :2] = np.arange(FIRST_WORD)[:, None]
    for index, analysis in analyses.items():
        row = tags.token(analysis), *morpheme_tokens(analysis)
        table[index, : len(row)] = row
    morphemes = table[text, 1:].reshape(-1)
    tag_model = estimate(
        table[text, 0], UNKNOWN_TAG + 1 + len(keys), order=order, max_ngrams=_MOST_TAG_NGRAMS
    )
    morpheme_model = estimate(
        morphemes[morphemes != padding],
        FIRST_STEM + stems,
        order=order,
        max_ngrams=_MOST_MORPHEME_NGRAMS,
    )
    return {
        "tags/keys": keys,
        **prefixed("tag trigrams", tag_model),
        **prefixed("morpheme trigrams", morpheme_model),
    }
