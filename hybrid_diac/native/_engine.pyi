"""The C++ engine. A method that returns None leaves the work to the reference."""

from collections.abc import Callable, Iterable, Sequence

from ..model.container import Stored
from ..text.token import Token

_Choice = tuple[bytes, int, bool]

class DamagedError(ValueError):
    """The model's arrays contradict one another."""

class UnsupportedError(ValueError):
    """An array or a constant is missing, or of a kind that only the reference reads."""

def kernels() -> list[str]:
    """Those that this processor can run, fastest first."""

def look_up(trie: bytes, keys: Iterable[bytes], /) -> list[int | None]:
    """Each key's number in a marisa trie."""

class Engine:
    """Threads can share it. It releases the GIL while it decodes."""

    def __init__(
        self,
        arrays: dict[str, Stored],
        constants: dict[str, float | str | Sequence[float]],
        passes: list[str],
        kernel: str,
        /,
    ) -> None: ...
    def diacritize(
        self,
        text: str,
        cut_chunk: Callable[[str], Sequence[Token] | None],
        is_wrapped: Callable[[str, int, int, int, str], bool],
        /,
    ) -> str | None:
        """A whole text in the `full` style. The functions are asked about what is not plain."""

    def best(self, tokens: Iterable[Token], /) -> list[_Choice | None] | None: ...
    def alternatives(
        self, tokens: Iterable[Token], /
    ) -> list[list[tuple[_Choice, float, int, bytes, float]]] | None:
        """For each reading: its choice, probability, source, own marks and score."""

    def analyses(self, skeleton: str, /) -> dict[bytes, tuple[str, int, str, bytes, int, int]]:
        """By marks, likeliest first: spelling, prefix, stem letters and marks, family, suffix."""
