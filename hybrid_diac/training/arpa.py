"""Writes what other n-gram toolkits read: a word model as ARPA, and a corpus as its tokens."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..dictionary.full_forms import Dictionary
from ..model.packing import Arrays
from ..scoring.katz import BOUNDARY
from ..scoring.kenlm_model import CLASS_WORDS, END, START
from ..text.marks import join
from .corpus import FIRST_WORD, Corpus
from .katz_estimator import look_up_keys
from .katz_merging import unpack
from .ngram_counts import TOKEN_BITS, Floats, Integers

PARTLY_MARKED = "<partial>"  # toolkits refuse <unk> in their input
_NEVER = -99  # ARPA's logarithm of zero
_LAST = (1 << TOKEN_BITS) - 1


def vocabulary(dictionary: Dictionary) -> list[str]:
    """The word for each token of the word models."""
    words = dict(enumerate(CLASS_WORDS))
    for skeleton in dictionary:
        for marks, form in dictionary.forms(skeleton).items():
            words[form.token] = join(skeleton, marks)
    return [words[token] for token in range(len(words))]


def arpa_lines(arrays: Arrays, words: Sequence[str]) -> Iterator[str]:
    """A Katz model that gives every sentence the same score as the arrays do."""
    model = unpack(arrays)
    bigrams, trigrams = model.orders
    # Pruning can keep a trigram without its last two words, which toolkits expect to find.
    pairs = np.union1d(bigrams.keys, trigrams.keys & (_LAST << TOKEN_BITS | _LAST))
    tokens = np.arange(len(words))
    sections = [
        (tokens, look_up_keys(bigrams.contexts, bigrams.backoffs, tokens, 1.0)),
        (pairs, look_up_keys(trigrams.contexts, trigrams.backoffs, pairs, 1.0)),
        (trigrams.keys, np.ones(len(trigrams.keys))),
    ][: 3 if len(trigrams.keys) else 2]
    yield "\\data\\\n"
    for order, (keys, _) in enumerate(sections, 1):
        yield f"ngram {order}={len(keys) + (order == 1)}\n"
    for order, (keys, backoffs) in enumerate(sections, 1):
        yield f"\n\\{order}-grams:\n"
        if order == 1:  # our one boundary is ARPA's two: a context, and a word to predict
            yield f"{_NEVER}\t{START}\t{math.log10(backoffs[BOUNDARY]):.6f}\n"
            backoffs[BOUNDARY] = 1
        yield from _entries(keys, order, model.probabilities(keys, order), backoffs, words)
    yield "\n\\end\\\n"


def _entries(
    keys: Integers, order: int, probabilities: Floats, backoffs: Floats, words: Sequence[str]
) -> Iterator[str]:
    columns = [(keys >> TOKEN_BITS * place & _LAST).tolist() for place in reversed(range(order))]
    logs = np.log10(np.minimum(probabilities, 1)).tolist()
    for log, backoff, *before, last in zip(logs, np.log10(backoffs), *columns, strict=True):
        context = [words[token] if token != BOUNDARY else START for token in before]
        ngram = " ".join([*context, words[last] if last != BOUNDARY else END])
        yield f"{log:.6f}\t{ngram}" + (f"\t{backoff:.6f}\n" if backoff else "\n")


def token_lines(corpus: Corpus) -> Iterator[str]:
    """A sentence a line, with its words spelled as the decoder asks a language model for them."""
    words = [join(s.skeleton, s.marks) if s.complete else PARTLY_MARKED for s in corpus.spellings]
    words[:FIRST_WORD] = CLASS_WORDS[:FIRST_WORD]
    for text in corpus.texts:
        for start, end in pairwise(np.flatnonzero(text.tokens == BOUNDARY).tolist()):
            yield " ".join([words[token] for token in text.tokens[start + 1 : end].tolist()]) + "\n"
