"""A record of one sweep: the scored graph that n-best search and posteriors then walk."""

import math
from collections.abc import Callable
from typing import Generic

from hybrid_diac.decoding.viterbi import Scorer, State, T


class Trellis(Generic[State, T]):
    """A scorer that stands in for another during one sweep, and keeps every answer.

    Its states are nodes: a column and a state of the other scorer, numbered as they are
    reached, so every edge leads to a higher number. A node that a beam drops has no edges.
    """

    start = 0

    def __init__(self, scorer: Scorer[State, T]) -> None:
        self.edges: list[list[tuple[float, int]]] = [[]]  # [node][pick]: score, next node
        self.endings: dict[int, float] = {}
        self.places = [(0, scorer.start)]  # [node]: column, state
        self._nodes: dict[tuple[int, State], int] = {}
        self._scorer = scorer

    def step(self, node: int, token: T) -> tuple[float, int]:
        column, state = self.places[node]
        score, state = self._scorer.step(state, token)
        place = (column + 1, state)
        following = self._nodes.setdefault(place, len(self.places))
        if following == len(self.places):
            self.places.append(place)
            self.edges.append([])
        edge = (score, following)
        self.edges[node].append(edge)
        return edge

    def finish(self, node: int) -> float:
        self.endings[node] = self._scorer.finish(self.places[node][1])
        return self.endings[node]

    def backward(self, combine: Callable[[list[float]], float]) -> list[float]:
        """For each node, the scores of all the ways on to the end, combined."""
        scores = [self.endings.get(node, -math.inf) for node in range(len(self.edges))]
        for node in reversed(range(len(scores))):
            if edges := self.edges[node]:
                scores[node] = combine([score + scores[following] for score, following in edges])
        return scores
