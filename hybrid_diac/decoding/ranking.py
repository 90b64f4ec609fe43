"""A* over a trellis: its paths, best first, with exact backward scores as the heuristic.

With an exact heuristic the best completion of any prefix is known. So the queue holds only
detours from paths already found, and each one popped is the next whole path.
"""

import heapq
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from hybrid_diac.decoding.trellis import Trellis
from hybrid_diac.decoding.viterbi import Path

# A path is named by its turns off the best completion. These tags make the names sort as the
# picks would, without comparing whole paths.
_TO_EARLIER, _NO_MORE_TURNS, _TO_LATER = range(3)


class _Detour(NamedTuple):
    """Follow `parent` up to `column`, take `pick` there, then go on in the best way."""

    loss: float  # against the best path
    turns: tuple[tuple[int, ...], ...]
    parent: tuple[int, ...]
    column: int
    pick: int


def ranked_paths(trellis: Trellis[Any, Any], n: int) -> Iterator[Path]:
    """Yield up to `n` possible paths, best first. Of equals, the earlier picks come first."""
    ahead = trellis.backward(max)
    if ahead[trellis.start] == -math.inf:
        return
    queue = [_Detour(0.0, ((_NO_MORE_TURNS,),), (), column=-1, pick=0)]
    for wanted in reversed(range(n)):
        if not queue:
            return
        detour = queue.pop(0)
        path, nodes = _complete(trellis, ahead, detour)
        yield path
        queue += _detours(trellis, ahead, detour, path.picks, nodes)
        queue = heapq.nsmallest(wanted, queue)


def _complete(
    trellis: Trellis[Any, Any], ahead: list[float], detour: _Detour
) -> tuple[Path, list[int]]:
    """The detour's whole path, and the node from which each pick is made."""
    picks = [*detour.parent[: detour.column], detour.pick] if detour.parent else []
    nodes: list[int] = []
    node, total = trellis.start, 0.0
    while edges := trellis.edges[node]:
        if len(nodes) == len(picks):
            picks.append([score + ahead[to] for score, to in edges].index(ahead[node]))
        nodes.append(node)
        score, node = edges[picks[len(nodes) - 1]]
        total += score
    return Path(total + trellis.endings[node], tuple(picks)), nodes


def _detours(
    trellis: Trellis[Any, Any],
    ahead: list[float],
    last: _Detour,
    picks: tuple[int, ...],
    nodes: list[int],
) -> Iterator[_Detour]:
    """Every way to leave a path after its last turn."""
    for column in range(last.column + 1, len(picks)):
        node, taken = nodes[column], picks[column]
        for pick, (score, following) in enumerate(trellis.edges[node]):
            loss = ahead[node] - (score + ahead[following])
            if pick != taken and loss < math.inf:
                turn = (_TO_EARLIER, column, pick) if pick < taken else (_TO_LATER, -column, pick)
                turns = (*last.turns[:-1], turn, (_NO_MORE_TURNS,))
                yield _Detour(last.loss + loss, turns, picks, column, pick)
