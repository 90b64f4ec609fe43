"""The searches that both layers use. A lattice is a sequence of columns of candidate tokens.

Paths that reach the same state merge, so time is linear in the lattice's length. In each column
the scorer is asked once at most about each state and candidate. A score of minus infinity means
impossible.
"""

import math
from collections.abc import Sequence

from hybrid_diac.decoding.ranking import ranked_paths
from hybrid_diac.decoding.trellis import Trellis
from hybrid_diac.decoding.viterbi import Path, Scorer, State, Stats, T, best_path

__all__ = ["Path", "Scorer", "Stats", "astar", "beam", "marginals"]


def astar(
    lattice: Sequence[Sequence[T]], scorer: Scorer[State, T], n: int = 1, stats: Stats | None = None
) -> list[Path]:
    """The exact `n` best paths, best first. A tie goes to the earlier candidate.

    There is always a first path; impossible ones after it are left out.
    """
    return _search(lattice, scorer, None, n, stats)


def beam(
    lattice: Sequence[Sequence[T]],
    scorer: Scorer[State, T],
    width: int,
    n: int = 1,
    stats: Stats | None = None,
) -> list[Path]:
    """As `astar`, among the paths that pass through the `width` best states of each column."""
    if width < 1:
        raise ValueError(f"the beam's width must be at least 1, not {width}")
    return _search(lattice, scorer, width, n, stats)


def marginals(lattice: Sequence[Sequence[T]], scorer: Scorer[State, T]) -> list[list[float]]:
    """Each candidate's posterior probability, by forward-backward. A column sums to one."""
    trellis = Trellis(scorer)
    if best_path(lattice, trellis).score == -math.inf:
        raise ValueError("every path through the lattice is impossible")
    ahead = trellis.backward(_log_sum)
    posteriors = [[0.0] * len(column) for column in lattice]
    # Posterior mass flows forward along the edges, so this pass needs no logarithms.
    mass = [1.0] + [0.0] * (len(ahead) - 1)
    for node, (column, _) in enumerate(trellis.places):
        if mass[node]:
            for pick, (score, following) in enumerate(trellis.edges[node]):
                share = mass[node] * math.exp(score + ahead[following] - ahead[node])
                posteriors[column][pick] += share
                mass[following] += share
    return [_normalized(column) for column in posteriors]


def _search(
    lattice: Sequence[Sequence[T]],
    scorer: Scorer[State, T],
    width: int | None,
    n: int,
    stats: Stats | None,
) -> list[Path]:
    if n < 1:
        raise ValueError(f"the number of paths must be at least 1, not {n}")
    if n == 1:
        # The sweep that an exact heuristic needs has already found the best path.
        return [best_path(lattice, scorer, width, stats)]
    trellis = Trellis(scorer)
    # The sweep's path leads, so that rounding in a near tie cannot make the best depend on n.
    best = best_path(lattice, trellis, width, stats)
    others = [path for path in ranked_paths(trellis, n) if path.picks != best.picks]
    others.sort(key=lambda path: -path.score)
    return [best, *others[: n - 1]]


def _log_sum(scores: list[float]) -> float:
    top = max(scores)
    if top == -math.inf:
        return top
    return top + math.log(sum([math.exp(score - top) for score in scores]))


def _normalized(shares: list[float]) -> list[float]:
    """Rounding must not push a probability past one."""
    total = sum(shares)
    return [share / total for share in shares]
