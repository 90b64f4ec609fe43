"""Vowels any skeleton from its letters alone, as one would read an unfamiliar name.

The model is a chain CRF over hashed letter windows. Hashes and scores are integers, so every
implementation ranks the guesses alike; floats only turn the scores into probabilities.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from heapq import heappop, heappush

from ..model.deferred import NDArray, np
from ..text.letters import (
    ALIF,
    ALIF_HAMZA,
    ALIF_HAMZA_BELOW,
    ALIF_MAQSURA,
    ALIFS,
    HAMZAS,
    LETTERS,
    TA_MARBUTA,
    WAW,
    YA,
)
from ..text.marks import BARE, DAMMA, FATHA, KASRA, SHADDA, SUKUN, VOWEL

MAX_LETTERS = 32

# A label is an index into MARKS. A state is an index into VOWELS: the previous letter's vowel.
VOWELS = (BARE, FATHA, DAMMA, KASRA, SUKUN)
MARKS = bytes([*VOWELS, *(SHADDA | vowel for vowel in VOWELS[1:])])
STATE_AFTER = [VOWELS.index(mark & VOWEL) for mark in MARKS]

REACH = 4  # how many letters a context holds on each side
# The columns of a context. LETTER and SHAPE are the middles of their windows.
LETTER, SHAPE = REACH, 3 * REACH + 1
BEFORE, AFTER, FIRST, LAST, BIAS = range(4 * REACH + 2, 4 * REACH + 7)

_LETTER_IDS = {ord(letter): index for index, letter in enumerate(LETTERS, 1)}  # 0 is the edge
_SHAPE_OF = {ALIF: 2, ALIF_MAQSURA: 2, WAW: 3, YA: 4, TA_MARBUTA: 5, ALIF_HAMZA: 6}
_SHAPES = {ord(letter): _SHAPE_OF.get(letter, 1) for letter in LETTERS}
LENGTHENS = {WAW: DAMMA, YA: KASRA}
_AFTER_FATHA = (ALIF, ALIF_MAQSURA, TA_MARBUTA)
_ILLEGAL = -(1 << 24)  # below any sum of weights


def _is_legal(letter: str, following: str, first: bool, previous: int, mark: int) -> bool:
    if letter in ALIFS:
        return mark == BARE
    if letter == ALIF_HAMZA_BELOW:
        return mark == KASRA
    if mark & SHADDA and (first or letter in HAMZAS + TA_MARBUTA):
        return False
    if following in _AFTER_FATHA:
        return mark & VOWEL == FATHA
    if mark in (BARE, SUKUN) and LENGTHENS.get(letter) == previous:
        return mark == BARE
    if not following:
        return mark & VOWEL == SUKUN
    if letter == ALIF_HAMZA and (mark == KASRA or (first and mark == SUKUN)):
        return False
    return mark not in (BARE, SHADDA | SUKUN)


@cache
def _legal_pairs(letter: str, following: str, first: bool) -> bytes:
    return bytes(_is_legal(letter, following, first, v, mark) for v in VOWELS for mark in MARKS)


def can_read(skeleton: str) -> bool:
    """Whether a string is 1 to `MAX_LETTERS` Arabic letters."""
    return 0 < len(skeleton) <= MAX_LETTERS and not skeleton.strip(LETTERS)


def legal_labels(skeleton: str) -> NDArray[np.bool_]:
    """Which labels are well-formed, by [position, state, label]. Some path always is."""
    rows = [_legal_pairs(c, skeleton[i + 1 : i + 2], i == 0) for i, c in enumerate(skeleton)]
    return np.frombuffer(b"".join(rows), np.bool_).reshape(-1, len(VOWELS), len(MARKS))


def contexts(skeleton: str) -> NDArray[np.uint8]:
    """What the model sees at each letter, by [position, column]."""
    ids = skeleton.translate(_LETTER_IDS).encode()
    edge = bytes(REACH)
    letters, shapes = edge + ids + edge, edge + skeleton.translate(_SHAPES).encode() + edge
    width, last = 2 * REACH + 1, len(ids) - 1
    rows = [
        letters[i : i + width] + shapes[i : i + width] + bytes((i, last - i, ids[0], ids[-1], 1))
        for i in range(len(ids))
    ]
    return np.frombuffer(b"".join(rows), np.uint8).reshape(len(ids), -1)


def buckets(context: NDArray[np.uint8], hashes: NDArray[np.uint64], size: int) -> NDArray[np.int64]:
    """Hash each feature: the top bits of a wrapping dot product. `size` is a power of two."""
    return ((context @ hashes) >> np.uint64(65 - size.bit_length())).view(np.int64)


class LetterModel:
    """Guesses marks, with the arrays that `train_letter_model` returns."""

    def __init__(self, arrays: Mapping[str, np.ndarray]) -> None:
        self._arrays = arrays

    def guesses(self, skeleton: str, n: int) -> list[tuple[bytes, float]]:
        """The `n` likeliest well-formed marks with their natural log probabilities, best first."""
        if not can_read(skeleton):
            raise ValueError(f"expected 1 to {MAX_LETTERS} Arabic letters, got {skeleton!r}")
        if n < 1:
            raise ValueError(f"the number of guesses must be at least 1, got {n}")
        scores = np.where(legal_labels(skeleton), self._scores(skeleton), _ILLEGAL)
        unit = float(self._arrays["unit"][0])
        total = _log_total(scores * unit)
        return [(marks, min(score * unit - total, 0.0)) for marks, score in _best_paths(scores, n)]

    def _scores(self, skeleton: str) -> NDArray[np.int64]:
        """Sum the weights, by [position, state, label]."""
        context = contexts(skeleton)
        sums = []
        for kind in ("label", "pair"):
            weights = self._arrays[f"{kind}_weights"]
            rows = buckets(context, self._arrays[f"{kind}_hashes"], len(weights))
            sums.append(weights.take(rows.T, axis=0).sum(axis=0, dtype=np.int64))
        scores: NDArray[np.int64] = sums[0][:, None, :] + sums[1]
        return scores


def _log_total(scores: NDArray[np.floating]) -> float:
    """The log of the summed exponentials of all paths' scores."""
    rest = np.zeros(len(VOWELS))
    for position in scores[::-1]:
        rest = np.logaddexp.reduce(position + rest[STATE_AFTER], axis=1)
    return float(rest[0])


def _best_paths(scores: NDArray[np.int64], n: int) -> list[tuple[bytes, int]]:
    """Find the exact `n` best paths by A*. Of equal scores, the lower marks come first."""
    # Viterbi from the end: `bounds` holds the best score of the rest of the word, given a label.
    bounds = scores.copy()
    for i in range(len(scores) - 1, 0, -1):
        bounds[i - 1] += bounds[i].max(axis=1)[STATE_AFTER]
    paths: list[tuple[bytes, int]] = []
    heap = [(-int(bounds[0, 0].max()), b"", 0)]
    while heap and len(paths) < n:
        cost, marks, state = heappop(heap)
        if len(marks) == len(scores):
            paths.append((marks, -cost))
            continue
        options = bounds[len(marks), state].tolist()
        cost += max(options)
        for label, bound in enumerate(options):
            if bound > _ILLEGAL // 2:
                heappush(heap, (cost - bound, marks + MARKS[label : label + 1], STATE_AFTER[label]))
    return paths
