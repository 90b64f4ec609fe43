"""Combines the best vocalizations of each sentence into the best ones of the whole text."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from .results import Candidate


@dataclass(slots=True)
class _Prefix:
    """The text so far, as a chain, so that extending it copies nothing."""

    score: float
    last: str
    before: "_Prefix | None"


def combine(sentences: Iterable[Sequence[Candidate]], n: int) -> list[Candidate]:
    """The `n` best ways to take one candidate a sentence. Each sentence's come best first."""
    prefixes = [_Prefix(0.0, "", None)]
    for candidates in sentences:
        rows = [_extend(prefixes, candidate) for candidate in candidates]
        prefixes = list(islice(heapq.merge(*rows, key=lambda prefix: -prefix.score), n))
    return [Candidate(_text(prefix), prefix.score) for prefix in prefixes]


def _extend(prefixes: list[_Prefix], candidate: Candidate) -> Iterator[_Prefix]:
    return (_Prefix(prefix.score + candidate.score, candidate.text, prefix) for prefix in prefixes)


def _text(prefix: _Prefix | None) -> str:
    pieces = []
    while prefix:
        pieces.append(prefix.last)
        prefix = prefix.before
    return "".join(reversed(pieces))
