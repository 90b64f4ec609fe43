"""The lattice's nodes, and the scorers that the search runs over them.

A node's own score is its log probability with no context. Each language model then adds, times
its weight, how much likelier the context makes the node than it is without one.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from ..scoring.katz import BOUNDARY


class LanguageModel(Protocol):
    """What the Katz models, and any stand-in for one, provide."""

    @property
    def start(self) -> int: ...

    @property
    def empty(self) -> int: ...

    def step(self, state: int, token: int) -> tuple[float, int]: ...

    def unigram(self, token: int) -> float: ...


class Node(NamedTuple):
    reading: int  # its place in the column, or -1 for a token that is not a word
    score: float
    first: tuple[int, ...]  # its tokens in the scorer's first model; none makes it forget
    tag: int  # its token in the tag model


BREAK = Node(-1, 0.0, (), BOUNDARY)  # between segments


class Trigrams:
    """A model of words or morphemes, with the model of tags beside it."""

    def __init__(
        self, first: LanguageModel, weight: float, tags: LanguageModel, tag_weight: float
    ) -> None:
        self._first, self._weight, self._tags, self._tag_weight = first, weight, tags, tag_weight
        self.start = first.start, tags.start if tag_weight else 0

    def step(self, state: tuple[int, int], node: Node) -> tuple[float, tuple[int, int]]:
        history, tags = state
        if not node.first:
            return 0.0, (self._first.empty, self._tags.empty)
        score = node.score
        for token in node.first:
            log_probability, history = self._first.step(history, token)
            score += self._weight * log_probability
        if self._tag_weight:
            log_probability, tags = self._tags.step(tags, node.tag)
            score += self._tag_weight * log_probability
        return score, (history, tags)

    def finish(self, state: tuple[int, int]) -> float:
        return self.step(state, Node(-1, 0.0, (BOUNDARY,), BOUNDARY))[0]

    def node(self, reading: int, prior: float, first: tuple[int, ...], tag: int) -> Node:
        """The scores without context are taken off here, once, and not at every step."""
        prior -= self._weight * sum([self._first.unigram(token) for token in first])
        if self._tag_weight:
            prior -= self._tag_weight * self._tags.unigram(tag)
        return Node(reading, prior, first, tag)


class ScoredNode(NamedTuple):
    reading: int
    scores: Sequence[float]  # the context scorer's, given each agreement class of the token before
    agreement: int
    token: int
    unigram: float


class Agreement:
    """The context scorer's chain of choices, with the word trigrams beside it."""

    def __init__(self, words: LanguageModel, weight: float) -> None:
        self._words, self._weight = words, weight
        self.start = 0, words.start

    def step(self, state: tuple[int, int], node: ScoredNode) -> tuple[float, tuple[int, int]]:
        log_probability, history = self._words.step(state[1], node.token)
        score = node.scores[state[0]] + self._weight * (log_probability - node.unigram)
        return score, (node.agreement, history)

    def finish(self, state: tuple[int, int]) -> float:
        return self._weight * self._words.step(state[1], BOUNDARY)[0]
