"""The dictionary of full word forms: a skeleton's readings in the training text."""

from collections.abc import Iterator, Sequence
from operator import truediv
from typing import NamedTuple

from ..model.packing import COUNTS, GENRES, ONE_BYTE_ARABIC, Arrays, Pool, open_trie
from ..text.token import Kind

UNKNOWN_WORD = len(Kind)  # the language model's token for a form that it has no id for
TOKEN_BYTES = 3
_NIBBLES = bytes.maketrans(b"0123456789abcdef", bytes(range(16)))


class Form(NamedTuple):
    token: int  # its id in the word language models
    counts: tuple[float, ...]  # in each of GENRES


def key(skeleton: str) -> bytes:
    """Length, first letter, sum of the letters' ids, and the word."""
    letters = skeleton.encode(ONE_BYTE_ARABIC)
    letter_sum = sum(letters) - 0xC0 * len(letters)
    # Every byte is kept above zero, where the trie would end a key.
    return bytes((len(letters), letters[0], 1 + letter_sum // 255, 1 + letter_sum % 255)) + letters


class Dictionary:
    """The trie gives a skeleton's number in a pool of records, one record a form:
    its marks, two to a byte; a count code for each genre; its token."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._trie = open_trie(arrays["trie"])
        self._records = Pool(arrays, "records")
        # What one occurrence in each genre adds to a form's probability.
        self.genre_scales: list[float] = arrays["genre_scales"].tolist()
        self._genre_sizes: list[float] = arrays["genre_sizes"].tolist()

    def shares(self, counts: Sequence[float]) -> list[float]:
        """Counts in each genre, as shares of that genre's words."""
        return list(map(truediv, counts, self._genre_sizes))

    def __contains__(self, skeleton: str) -> bool:
        return key(skeleton) in self._trie

    def __iter__(self) -> Iterator[str]:
        return (stored[4:].decode(ONE_BYTE_ARABIC) for stored in self._trie.iterkeys())

    def forms(self, skeleton: str) -> dict[bytes, Form]:
        """The skeleton's forms, by their marks."""
        index = self._trie.get(key(skeleton))
        if index is None:
            return {}
        records = self._records[index]
        width = (len(skeleton) + 1) // 2
        token_at = width + len(GENRES)
        size = token_at + TOKEN_BYTES
        forms = {}
        for start in range(0, len(records), size):
            record = records[start : start + size]
            marks = record[:width].hex().encode().translate(_NIBBLES)[: len(skeleton)]
            counts = tuple([COUNTS[code] for code in record[width:token_at]])
            forms[marks] = Form(int.from_bytes(record[token_at:], "little"), counts)
        return forms
