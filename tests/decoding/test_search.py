import itertools
import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hybrid_diac.decoding.search import Path, Stats, astar, beam, marginals

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
lattices = st.lists(st.lists(st.integers(0, 3), min_size=1, max_size=3), max_size=6)
seeds = st.integers(0, 10_000)
EXACT = [0.0, -0.5, -1.0, -2.0]  # their sums do not round, and often tie
ROUNDED = [-0.1, -0.2, -0.3, -0.7]


class RandomScorer:
    start = 0

    def __init__(self, seed, scores=EXACT):
        choice = random.Random(seed).choice
        self.table = [[(choice(scores), choice(range(4))) for _ in range(4)] for _ in range(4)]
        self.endings = [choice(scores) for _ in range(4)]

    def step(self, state, token):
        return self.table[state][token]

    def finish(self, state):
        return self.endings[state]


def brute_force(lattice, scorer):
    paths = []
    for picks in itertools.product(*(range(len(column)) for column in lattice)):
        state, total = scorer.start, 0.0
        for column, pick in zip(lattice, picks, strict=True):
            score, state = scorer.step(state, column[pick])
            total += score
        paths.append(Path(total + scorer.finish(state), picks))
    return sorted(paths, key=lambda path: (-path.score, path.picks))


@seeded
@given(lattices, seeds, st.sampled_from([1, 2, 5, 40]))
def test_astar_equals_brute_force_ties_included(lattice, seed, n):
    scorer = RandomScorer(seed)
    assert astar(lattice, scorer, n) == brute_force(lattice, scorer)[:n]


@seeded
@given(lattices, seeds)
def test_rounding_never_makes_the_best_path_depend_on_n(lattice, seed):
    scorer = RandomScorer(seed, ROUNDED)
    paths = astar(lattice, scorer, 5)
    assert paths[:1] == astar(lattice, scorer)
    expected = [path.score for path in brute_force(lattice, scorer)[:5]]
    assert [path.score for path in paths] == pytest.approx(expected)


@seeded
@given(lattices, seeds, st.integers(1, 8))
def test_a_wide_beam_equals_astar(lattice, seed, n):
    scorer = RandomScorer(seed, ROUNDED)
    assert beam(lattice, scorer, 4, n) == astar(lattice, scorer, n)


@seeded
@given(lattices, seeds, st.integers(1, 2))
def test_a_narrow_beam_gives_distinct_real_paths_for_bounded_work(lattice, seed, width):
    scorer, stats = RandomScorer(seed), Stats()
    paths = beam(lattice, scorer, width, 6, stats)
    assert paths == [path for path in brute_force(lattice, scorer) if path in paths]
    assert paths[:1] == beam(lattice, scorer, width)
    assert stats.expanded <= width * len(lattice)


def test_a_narrow_beam_misses_a_path_that_starts_badly():
    scorer = RandomScorer(0)
    scorer.table = [[(-1.0, 1), (-2.0, 2)], [(-5.0, 0)], [(-1.0, 0)]]
    scorer.endings = [0.0]
    assert beam([[0, 1], [0]], scorer, 1) == [Path(-6.0, (0, 0))]
    assert astar([[0, 1], [0]], scorer) == [Path(-3.0, (1, 0))]


@seeded
@given(lattices, seeds)
def test_impossible_paths_are_left_out_after_the_first(lattice, seed):
    scorer = RandomScorer(seed, [*EXACT, -math.inf])
    possible = [path for path in brute_force(lattice, scorer) if path.score > -math.inf]
    paths = astar(lattice, scorer, 10)
    if possible:
        assert paths == possible[:10]
    else:
        assert [path.score for path in paths] == [-math.inf]


@seeded
@given(lattices, seeds)
def test_marginals_equal_brute_force(lattice, seed):
    scorer = RandomScorer(seed, [*ROUNDED, -math.inf])
    paths = brute_force(lattice, scorer)
    total = sum(math.exp(path.score) for path in paths)
    if not total:
        with pytest.raises(ValueError, match="impossible"):
            marginals(lattice, scorer)
        return
    expected = [[0.0] * len(column) for column in lattice]
    for score, picks in paths:
        for column, pick in zip(expected, picks, strict=True):
            column[pick] += math.exp(score) / total
    assert marginals(lattice, scorer) == [pytest.approx(column) for column in expected]


@pytest.mark.parametrize("n", [1, 4])
def test_the_scorer_is_asked_once_about_each_state_and_token(n):
    calls = []

    class LastToken:
        start = None

        def step(self, state, token):
            calls.append((state, token))
            return -1.0, token

        def finish(self, state):
            return 0.0

    stats = Stats()
    astar(["ab", "cde", "fg"], LastToken(), n, stats)
    assert len(calls) == len(set(calls)) == 2 + 6 + 6
    assert stats == Stats(expanded=1 + 2 + 3, steps=14)


def test_a_long_lattice_neither_recurses_nor_underflows():
    lattice, scorer = [[0, 1]] * 5000, RandomScorer(0, [-9.0])
    assert [path.picks[-2:] for path in astar(lattice, scorer, 3)] == [(0, 0), (0, 1), (1, 0)]
    assert marginals(lattice, scorer)[2500] == pytest.approx([0.5, 0.5])


def test_bad_arguments_are_named():
    scorer = RandomScorer(0)
    with pytest.raises(ValueError, match="column 1"):
        astar([[0], []], scorer)
    with pytest.raises(ValueError, match="number of paths"):
        astar([[0]], scorer, 0)
    with pytest.raises(ValueError, match="width"):
        beam([[0]], scorer, 0)
