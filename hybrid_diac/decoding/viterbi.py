"""What a search sees (a lattice and a scorer), and the forward sweep that finds the best path."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeVar

State = TypeVar("State", bound=Hashable)
T = TypeVar("T")
T_contra = TypeVar("T_contra", contravariant=True)

# The best way into a state: its score, its last pick, and the arrival that it extends.
_Arrival = tuple[float, int, Any]


class Scorer(Protocol[State, T_contra]):
    """Scores tokens from left to right. Equal states must score every future alike."""

    @property
    def start(self) -> State:
        """The state before the first token."""

    def step(self, state: State, token: T_contra, /) -> tuple[float, State]:
        """The token's log probability, and the state after it."""

    def finish(self, state: State, /) -> float:
        """The log probability of ending here."""


class Path(NamedTuple):
    """A way through a lattice: its log probability, and an index into each column."""

    score: float
    picks: tuple[int, ...]


@dataclass
class Stats:
    """The work done, added up over every search that is given this object."""

    expanded: int = 0  # nodes: a state before a column
    steps: int = 0  # calls of `Scorer.step`


def best_path(
    lattice: Sequence[Sequence[T]],
    scorer: Scorer[State, T],
    width: int | None = None,
    stats: Stats | None = None,
) -> Path:
    """Sweep the lattice, merging equal states and expanding at most `width` in each column.

    Each state that is expanded is stepped once with each of the column's tokens, in order.
    """
    step = scorer.step
    # States stay in the order of their picks, so a tie always goes to the earlier candidate.
    frontier: dict[State, _Arrival] = {scorer.start: (0.0, 0, None)}
    for position, column in enumerate(lattice):
        if width is not None and len(frontier) > width:
            frontier = _narrow(frontier, width)
        if stats is not None:
            stats.expanded += len(frontier)
            stats.steps += len(frontier) * len(column)
        reached: dict[State, _Arrival] = {}
        for state, arrival in frontier.items():
            so_far = arrival[0]
            for pick, token in enumerate(column):
                score, following = step(state, token)
                score += so_far
                if following in reached:
                    if score <= reached[following][0]:
                        continue
                    del reached[following]
                reached[following] = (score, pick, arrival)
        if not reached:
            raise ValueError(f"column {position} of the lattice has no candidates")
        frontier = reached
    endings = [(arrival[0] + scorer.finish(state), arrival) for state, arrival in frontier.items()]
    score, arrival = max(endings, key=lambda ending: ending[0])
    return Path(score, _picks(arrival))


def _narrow(frontier: dict[State, _Arrival], width: int) -> dict[State, _Arrival]:
    kept = set(sorted(frontier, key=lambda state: -frontier[state][0])[:width])
    return {state: arrival for state, arrival in frontier.items() if state in kept}


def _picks(arrival: _Arrival) -> tuple[int, ...]:
    picks = []
    while arrival[2] is not None:
        _, pick, arrival = arrival
        picks.append(pick)
    return tuple(reversed(picks))
