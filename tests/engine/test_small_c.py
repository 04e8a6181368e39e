"""With a C that is small beside the armies, players must not outbid each other a step at a time."""

import itertools

import networkx as nx
import numpy as np
import pytest

from blotto_core import Mix, Scenario, Solver, solve
from blotto_core.engine.responses.exact.one_row import respond_exactly
from blotto_core.engine.responses.exact.spreading import spread
from blotto_core.engine.sides.side import Side


def classic(fields, first, second, **rules):
    graph = nx.complete_graph(fields)
    return Scenario.from_graph(graph, player1={0: first}, player2={0: second}, **rules)


@pytest.mark.parametrize(
    ("fields", "first", "second", "value"),
    [(3, 10, 3, 3), (4, 3, 13, -4), (3, 8, 3, 7 / 3), (3, 7, 3, 2)],
)
@pytest.mark.parametrize(
    ("scale", "rules"),
    [(1, {"C": 1e-6}), (1, {"C": 0.01}), (1000, {"C": 1, "whole_robots": True})],
    ids=["off any lattice", "on a lattice", "whole"],
)
def test_a_lopsided_game_gets_a_few_plans_in_a_few_iterations(
    fields, first, second, value, scale, rules
):
    game = classic(fields, scale * first, scale * second, **rules)
    for seed in range(3):
        result = solve(game, gap=1e-5, seed=seed, time_limit=600)
        assert (result.status, result.value) == ("proved", pytest.approx(value, abs=1e-5))
        assert len(result.history) < 150
        assert max(len(result.player1), len(result.player2)) <= 12


def test_spare_robots_go_evenly_to_the_nodes_that_are_won():
    side, heaped = Side(classic(3, 8, 20, C=0.001), 1), np.array([[[1.001, 6.999, 0]]])
    assert spread(side, Mix([1], [[[1, 3, 16]]]), heaped) == pytest.approx(
        np.array([[[3, 5, 0]]]), abs=1e-5
    )


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_a_spread_response_can_be_played_and_earns_no_less(seed, whole, random_game, whole_mix):
    game = random_game(seed, "homogeneous", size=5, scale=3000)
    amounts = {"player1": np.rint(game.player1), "player2": np.rint(game.player2)}
    game = game.replace(C=1, whole_robots=whole, **amounts)
    side, mix = Side(game, 1), whole_mix(game, 2, 4, seed)
    responses = respond_exactly(side, mix, -np.inf, 0.0, 100_000).allocations
    widened = spread(side, mix, responses)
    assert all(game.reachable_set(1).contains(row) for row in widened[:, 0])
    assert (side.payoffs(widened, mix) >= side.payoffs(responses, mix) - 1e-9).all()


@pytest.mark.parametrize("C", [1e-7, 1e-8])
def test_a_run_ends_when_only_the_margin_for_rounding_keeps_it_from_its_gap(C):
    solver = Solver(classic(3, 7, 3, C=C), time_limit=3600)
    steps = sum(1 for _ in itertools.islice(solver, 300))
    result = solver.result
    assert steps < 300
    assert (result.status, result.value) == ("estimated", pytest.approx(2, abs=1e-6))
    assert 1.999 < result.proved[0] <= 2 <= result.proved[1] < 2.001
