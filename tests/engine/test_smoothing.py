"""When smoothing stands in for the simplex method in wide subgames, and when it hands back."""

import numpy as np
import pytest

from benchmarks.games import classic_game
from blotto_core import Mix, Scenario, Solver
from blotto_core.engine.options import CLOSE_ENOUGH
from blotto_core.engine.oracles.smoothing import Smoothing
from blotto_core.engine.sides.restricted import Strategies
from blotto_core.engine.sides.side import Side
from blotto_core.game.generators import random_graph

FIELDS = 4


@pytest.fixture
def smoothing():
    """On a lattice, after the first small subgames."""
    smoothing = Smoothing(Side(classic_game(FIELDS, 500, 400), 1), target=1e-6)
    smoothing.before_pivoting(subgame(0, width=10))
    return smoothing


def subgame(basis, width=2000):
    plans = np.random.default_rng(0).multinomial(400, np.ones(FIELDS) / FIELDS, (width, 1))
    restricted = [Strategies(Mix(np.full(width, 1 / width), plans)) for _ in range(2)]
    for each in restricted:
        each.in_basis[:basis] = True
    return restricted


@pytest.mark.parametrize("C", [1, np.pi], ids=["on a lattice", "off any"])
@pytest.mark.parametrize(("width", "suits"), [(2000, True), (300, False)])
def test_a_run_that_starts_wide_does_not_pivot_until_it_is_close_enough(C, width, suits):
    smoothing = Smoothing(Side(classic_game(FIELDS, 500, 400, C), 1), target=1e-6)
    assert smoothing.suits(subgame(0, width), 0.1 * FIELDS)
    assert smoothing.suits(subgame(0, width), 2e-3 * FIELDS) == suits
    assert not smoothing.suits(subgame(0, width), 1e-5 * FIELDS)


@pytest.mark.parametrize(
    ("basis", "share", "suits"),
    [(500, 2e-3, True), (280, 2e-3, False), (0, 2e-3, False), (500, 2e-4, False)],
)
def test_it_stands_in_only_for_a_wide_basis_that_is_far_from_done(basis, share, suits, smoothing):
    assert smoothing.suits(subgame(basis), share * FIELDS) == suits


@pytest.mark.parametrize(("shrink", "solves"), [(0.5, range(4, 6)), (1, range(30, 60))])
def test_it_hands_back_for_good_once_close_enough_or_stalled(shrink, solves, smoothing):
    assert smoothing.suits(subgame(500), 2e-3 * FIELDS)
    restricted = subgame(0)
    gaps = 2e-3 * FIELDS * shrink ** np.arange(1, 100)
    assert [smoothing.suits(restricted, gap) for gap in gaps].index(False) in solves
    smoothing.before_pivoting(restricted)
    assert all(1000 < len(each.allocations) < 1200 for each in restricted)
    assert not smoothing.suits(subgame(500), 2e-3 * FIELDS)


def test_a_wide_game_of_whole_robots_is_close_enough_by_smoothing_and_then_proved(assert_sound):
    game = Scenario(
        nodes=range(9),
        edges=random_graph(9, out_degree=3.1, seed=255).edges,
        player1=[21, 12, 19, 23, 16, 13, 20, 23, 15],
        player2=[21, 15, 13, 22, 21, 16, 18, 19, 14],
        C=1,
        whole_robots=True,
    )
    solver = Solver(game, time_limit=3600)
    smoothing = solver._loop._oracle._subgames._smoothing
    smoothed = [np.ptp(step.result.found) for step in solver if not smoothing.has_handed_over]
    assert min(smoothed) <= 9 * CLOSE_ENOUGH and smoothing.has_handed_over
    assert solver.result.status == "proved" and np.ptp(solver.result.proved) <= 1e-6
    assert_sound(solver.result)
