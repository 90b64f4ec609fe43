"""Counts which mark a letter takes in each of its contexts, after Shaaban 2013.

Two things come of the counts. A *rule* is a context in which one mark is all but certain.
The *letter n-grams* give any letter the commonest mark of the widest window that was seen.
"""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hybrid_diac.model.packing import Array, Arrays
from hybrid_diac.morphology.letter_model import (
    AFTER,
    BEFORE,
    BIAS,
    LETTER,
    SHAPE,
    can_read,
    contexts,
)
from hybrid_diac.text.token import Kind, Token
from hybrid_diac.training.corpus import Ids, Spelling
from hybrid_diac.training.ngram_counts import runs

LEAST_PRECISION = 0.997
LEAST_SUPPORT = 100  # occurrences, for a rule
NO_MARK = 255  # where nothing is known
_CODE_BITS = 4
_WORD, _WORD_BEFORE = BIAS + 1, BIAS + 2  # two more columns, after the letter model's


def _window(start: int, end: int, middle: int = LETTER) -> list[int]:
    return list(range(middle + start, middle + end + 1))


# A template is a set of columns. The windows are the n-grams', widest first.
_WINDOWS = [_window(*span) for span in [(-3, 3), (-2, 2), (-1, 2), (-1, 1), (0, 1), (0, 0)]]
_IN_WORD = [
    *_WINDOWS,
    *(_window(*span) for span in [(-1, 0), (-2, 0), (0, 2), (-3, 0), (0, 3)]),
    [*_window(-4, 4, SHAPE), BEFORE, AFTER],  # the pattern
    [_WORD, BEFORE],
]
# These are counted for a word's last letter alone.
_ACROSS_WORDS = [
    [_WORD_BEFORE, AFTER, *columns] for columns in ([], [LETTER], _window(-4, 0, SHAPE), [_WORD])
]
_TEMPLATES = [*_IN_WORD, *_ACROSS_WORDS]
_MULTIPLIERS = np.random.RandomState(0).randint(0, 1 << 63, _WORD_BEFORE + 1, np.uint64) | 1


class Guess(NamedTuple):
    marks: bytes  # NO_MARK for a letter of which nothing is known
    shares: list[float]  # how often each was right in training


def _name(skeleton: str, kind: int) -> int:
    return zlib.crc32(skeleton.encode()) if skeleton else kind


def _keys(template: list[int], columns: Sequence[Array]) -> Array:
    keys = np.zeros(len(columns[LETTER]), dtype=np.uint64)
    for column in template:
        keys += columns[column].astype(np.uint64) * _MULTIPLIERS[column]
    return keys >> np.uint64(_CODE_BITS)


def _commonest(keys: Array, marks: Array, counts: Array) -> tuple[Array, Array, Array, Array]:
    """Each different key, its commonest mark, that mark's share, and the key's count."""
    pairs, index = np.unique(keys << np.uint64(_CODE_BITS) | marks, return_inverse=True)
    sums, keys = np.bincount(index, counts), pairs >> np.uint64(_CODE_BITS)
    starts, _ = runs(keys.view(np.int64))
    totals, best = np.add.reduceat(sums, starts), np.lexsort((-sums, keys))[starts]
    return (
        keys[starts],
        pairs[best].astype(np.uint8) % (1 << _CODE_BITS),
        sums[best] / totals,
        totals,
    )


def mine(tokens: Ids, spellings: Sequence[Spelling]) -> dict[str, Array]:
    """The arrays of `LetterRules`, from a stream of spelling ids."""
    uses = np.bincount(tokens)
    seen = np.flatnonzero(uses).tolist()
    names = np.zeros(len(uses), dtype=np.uint32)
    names[seen] = [_name(spellings[index].skeleton, index) for index in seen]
    ids = [i for i in seen if spellings[i].complete and can_read(spellings[i].skeleton)]
    if not ids:
        raise ValueError("there is no fully marked word to mine rules from")
    lengths = [len(spellings[index].skeleton) for index in ids]
    letters = np.concatenate([contexts(spellings[index].skeleton) for index in ids])
    marks = np.frombuffer(b"".join(spellings[index].marks for index in ids), dtype=np.uint8)
    columns = [*letters.T, np.repeat(names[ids], lengths)]
    counts = np.repeat(uses[ids], lengths)
    tables = [_commonest(_keys(template, columns), marks, counts) for template in _IN_WORD]

    last_letters = np.full(len(uses), -1)
    last_letters[ids] = np.cumsum(lengths) - 1
    places = np.flatnonzero(last_letters[tokens] >= 0)
    rows = last_letters[tokens[places]]
    columns = [*(column[rows] for column in columns), names[tokens[places - 1]]]
    tables += [
        _commonest(_keys(t, columns), marks[rows], np.ones(len(rows))) for t in _ACROSS_WORDS
    ]

    arrays = {}
    for number, (keys, commonest, shares, totals) in enumerate(tables):
        kinds = {"rule": (shares >= LEAST_PRECISION) & (totals >= LEAST_SUPPORT)}
        if number < len(_WINDOWS):
            kinds["ngram"] = totals > 1
        for kind, kept in kinds.items():
            arrays[f"{kind}{number}.keys"] = keys[kept]
            arrays[f"{kind}{number}.marks"] = commonest[kept]
            arrays[f"{kind}{number}.shares"] = shares[kept].astype(np.float32)
    return arrays


class LetterRules:
    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays

    def __len__(self) -> int:
        return sum(len(self._arrays[f"rule{number}.keys"]) for number in range(len(_TEMPLATES)))

    def rules(self, tokens: Sequence[Token]) -> list[Guess]:
        """For each token, what the rules say. Where two disagree, the more precise one wins."""
        return self._guess(tokens, "rule", len(_TEMPLATES))

    def ngrams(self, tokens: Sequence[Token]) -> list[Guess]:
        return self._guess(tokens, "ngram", len(_WINDOWS))

    def _guess(self, tokens: Sequence[Token], kind: str, templates: int) -> list[Guess]:
        columns, lengths = _describe(tokens)
        marks, shares = np.full(sum(lengths), NO_MARK, dtype=np.uint8), np.zeros(sum(lengths))
        for number, template in enumerate(_TEMPLATES[:templates]):
            keys, listed, precision = (
                self._arrays[f"{kind}{number}.{name}"] for name in ("keys", "marks", "shares")
            )
            if len(keys):
                wanted = _keys(template, columns)
                at = keys.searchsorted(wanted).clip(max=len(keys) - 1)
                better = precision[at] > shares if kind == "rule" else marks == NO_MARK
                found = (keys[at] == wanted) & better
                marks[found], shares[found] = listed[at[found]], precision[at[found]]
        ends = np.cumsum(lengths, dtype=int).tolist()
        return [
            Guess(marks[end - size : end].tobytes(), shares[end - size : end].tolist())
            for end, size in zip(ends, lengths, strict=True)
        ]


def _describe(tokens: Sequence[Token]) -> tuple[list[Array], list[int]]:
    """The columns, with a row for each letter of the sentence; and each token's rows."""
    readable = [token.kind == Kind.WORD and can_read(token.skeleton) for token in tokens]
    lengths = [len(token.skeleton) * ok for token, ok in zip(tokens, readable, strict=True)]
    blocks = [contexts(token.skeleton) for token, ok in zip(tokens, readable, strict=True) if ok]
    letters = np.concatenate([np.zeros((0, BIAS + 1), dtype=np.uint8), *blocks])
    names = np.array([0, *(_name(token.skeleton, token.kind) for token in tokens)])
    return [*letters.T, np.repeat(names[1:], lengths), np.repeat(names[:-1], lengths)], lengths
