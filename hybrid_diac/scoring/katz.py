"""Scores tokens with a Katz back-off trigram model, read in place from its arrays.

A *context* is a token, or a pair of tokens, that has successors. Each has a row: row 0 is the
empty context, then come single tokens, then pairs, both in sorted order.

    vocabulary_size  uint32[1]
    unigrams         uint8    a code for each id; the last one also serves all later ids
    unigram_levels   float64  code -> natural log probability
    successors       uint32   token << 8 | code, sorted within a row: bigrams, then trigrams
    levels           float64  code -> natural log probability, for `successors`
    offsets          uint32   row r owns successors[offsets[r] : offsets[r + 1]]
    backoffs         int16    a row's natural log back-off weight, in units of `backoff_unit`
    backoff_unit     float64[1]
    token_rows       uint64   the row of each id that is a context
    pair_rows        uint64   the row of each bigram that is one, by its index in `successors`

The last two are rank tables. Item i has a row if bit i % 32 of element i // 32 is set. That row
is the element's upper 32 bits plus the number of set bits below the item's. Items past the end
of the table have no row.

A model that is not quantized has wider types, and codes as wide as `levels` needs.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..model.deferred import NDArray

BOUNDARY = 0

# A state is (the row of the last two tokens) << 24 | (the row of the last token). A history
# without successors gets row 0, so paths that differ only in such a history merge.
_PAIR_SHIFT = 24
_TOKEN_ROW_MASK = (1 << _PAIR_SHIFT) - 1
_STATE_BITS = _PAIR_SHIFT + 32
_STATE_MASK = (1 << _STATE_BITS) - 1


class Ngram(NamedTuple):
    """An entry of the model, in natural logarithms. `backoff` is 0 unless it is a context."""

    tokens: tuple[int, ...]
    log_probability: float
    backoff: float


class Katz:
    """A trigram scorer. `start` is the state after a boundary; `empty` has no context."""

    empty = 0

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        self.vocabulary_size = int(arrays["vocabulary_size"][0])
        self._unigrams = arrays["unigrams"].data
        self._last_unigram = len(self._unigrams) - 1
        self._unigram_levels: Sequence[float] = arrays["unigram_levels"].data
        self._successors = arrays["successors"].data
        self._levels: Sequence[float] = arrays["levels"].data
        self._code_bits = (len(self._levels) - 1).bit_length()
        self._code_count = 1 << self._code_bits
        self._offsets = arrays["offsets"].data
        self._backoffs = arrays["backoffs"].data
        self._backoff_unit = float(arrays["backoff_unit"][0])
        self._token_rows = arrays["token_rows"].data
        self._pair_rows = arrays["pair_rows"].data
        self.start = _row(self._token_rows, BOUNDARY)

    def step(self, state: int, token: int) -> tuple[float, int]:
        """The token's natural log probability, and the state after it."""
        if not 0 <= token < self.vocabulary_size:
            raise self._unknown(token)
        successors, offsets = self._successors, self._offsets
        key = token << self._code_bits
        following = _row(self._token_rows, token)
        # The bigram comes first even where a trigram will score: it leads to the next state.
        score, backoff = None, 0
        if row := state & _TOKEN_ROW_MASK:
            end = offsets[row + 1]
            at = bisect_left(successors, key, offsets[row], end)
            if at < end and (code := successors[at] - key) < self._code_count:
                score = self._levels[code]
                following |= _row(self._pair_rows, at) << _PAIR_SHIFT
            else:
                backoff = self._backoffs[row]
        if row := state >> _PAIR_SHIFT:
            end = offsets[row + 1]
            at = bisect_left(successors, key, offsets[row], end)
            if at < end and (code := successors[at] - key) < self._code_count:
                return self._levels[code], following
            backoff += self._backoffs[row]
        if score is None:
            last = self._last_unigram
            score = self._unigram_levels[self._unigrams[token if token < last else last]]
        return score + backoff * self._backoff_unit, following

    def finish(self, state: int) -> float:
        """The natural log probability that the sentence ends here."""
        return self.step(state, BOUNDARY)[0]

    def unigram(self, token: int) -> float:
        """The token's natural log probability without context."""
        return self.step(self.empty, token)[0]

    def ngrams(self) -> Iterator[Ngram]:
        """Every unigram, then every bigram, then every trigram, each in sorted order."""
        contexts: list[tuple[tuple[int, ...], int]] = []
        for token in range(self.vocabulary_size):
            if row := _row(self._token_rows, token):
                contexts.append(((token,), row))
            yield Ngram((token,), self.unigram(token), self._backoffs[row] * self._backoff_unit)
        for context, context_row in contexts:  # pairs join the list as they are found
            for at in range(self._offsets[context_row], self._offsets[context_row + 1]):
                token, code = divmod(self._successors[at], self._code_count)
                tokens = (*context, token)
                if row := _row(self._pair_rows, at):
                    contexts.append((tokens, row))
                yield Ngram(tokens, self._levels[code], self._backoffs[row] * self._backoff_unit)

    def _unknown(self, token: int) -> ValueError:
        return ValueError(f"token {token} is outside the vocabulary of {self.vocabulary_size} ids")


class Interpolated:
    """A linear mix of two models over one vocabulary. The weights are scaled to sum to one."""

    def __init__(self, models: Sequence[Katz], weights: Sequence[float]) -> None:
        if len(models) != 2 or len(weights) != 2:
            raise ValueError("interpolation takes two models and two weights")
        if min(weights) < 0 or not 0 < sum(weights) < math.inf:
            raise ValueError(f"weights must be finite, not negative and not both 0: {weights}")
        first, second = models
        if first.vocabulary_size != second.vocabulary_size:
            raise ValueError("interpolated models must share one vocabulary")
        self.vocabulary_size = first.vocabulary_size
        self._first_step, self._second_step = first.step, second.step
        self._first_weight, self._second_weight = (weight / sum(weights) for weight in weights)
        self.start = second.start << _STATE_BITS | first.start
        self.empty = second.empty << _STATE_BITS | first.empty

    def step(self, state: int, token: int) -> tuple[float, int]:
        """The token's natural log probability, and the state after it."""
        first, first_state = self._first_step(state & _STATE_MASK, token)
        second, second_state = self._second_step(state >> _STATE_BITS, token)
        mixed = self._first_weight * math.exp(first) + self._second_weight * math.exp(second)
        return math.log(mixed), second_state << _STATE_BITS | first_state

    def finish(self, state: int) -> float:
        """The natural log probability that the sentence ends here."""
        return self.step(state, BOUNDARY)[0]

    def unigram(self, token: int) -> float:
        """The token's natural log probability without context."""
        return self.step(self.empty, token)[0]


def _row(table: Sequence[int], item: int) -> int:
    """Look an item up in a rank table: its row, or 0."""
    if item >> 5 < len(table):
        element, bit = table[item >> 5], 1 << (item & 31)
        if element & bit:
            return (element >> 32) + (element & (bit - 1)).bit_count()
    return 0
