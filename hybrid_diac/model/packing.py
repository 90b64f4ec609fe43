"""How strings, tries, counts and hashes are held in a model's flat arrays."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping
from typing import Any

import marisa_trie

from .deferred import NDArray, np

Array = NDArray[Any]
Arrays = Mapping[str, Array]

ONE_BYTE_ARABIC = "iso8859-6"
GENRES = ("classical", "modern", "news")  # vocalized text is counted apart for each

# A count is one byte: exact up to 32, then in steps of 6%.
COUNTS = [float(n) if n <= 32 else float(round(32 * 1.06 ** (n - 32))) for n in range(256)]


def count_codes(counts: Array) -> NDArray[np.uint8]:
    steps = np.array(COUNTS)
    return np.searchsorted((steps[1:] + steps[:-1]) / 2, counts).astype(np.uint8)


def text_hash(text: str) -> int:
    return zlib.crc32(text.encode())


def mix(first: int, second: int) -> int:
    """One 32-bit hash from two."""
    return ((first ^ first >> 15) * 0x9E3779B1 + second) & 0xFFFFFFFF


def view(array: Array) -> Any:
    """A flat view that yields Python numbers, several times faster than numpy's scalars."""
    return array.reshape(-1).data


class Pool:
    """Byte strings stored end to end, found by number."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        self._bytes = view(arrays[f"{name}.bytes"])
        self._starts = view(arrays[f"{name}.starts"])

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, index: int) -> bytes:
        return bytes(self._bytes[self._starts[index] : self._starts[index + 1]])

    def text(self, index: int) -> str:
        return self[index].decode()

    def spelling(self, index: int) -> tuple[str, bytes]:
        """Letters, then as many marks."""
        packed = self[index]
        half = len(packed) // 2
        return packed[:half].decode(ONE_BYTE_ARABIC), packed[half:]


def pack_pool(name: str, items: Iterable[bytes]) -> dict[str, Array]:
    strings = list(items)
    return {
        f"{name}.bytes": np.frombuffer(b"".join(strings), dtype=np.uint8),
        f"{name}.starts": np.cumsum([0, *map(len, strings)]).astype(np.uint32),
    }


def pack_spelling(letters: str, marks: bytes) -> bytes:
    return letters.encode(ONE_BYTE_ARABIC) + marks


def pack_trie(keys: Iterable[bytes]) -> Array:
    return np.frombuffer(marisa_trie.BinaryTrie(keys).tobytes(), dtype=np.uint8)


def open_trie(array: Array) -> Any:
    """The trie reads the array in place, so the caller keeps the array alive."""
    return marisa_trie.BinaryTrie().map(array.data)


def prefixed(prefix: str, arrays: Arrays) -> dict[str, Array]:
    return {f"{prefix}/{name}": array for name, array in arrays.items()}
