"""Whole robots, distances and speeds, against the full matrix game."""

import itertools

import networkx as nx
import numpy as np
import pytest

from blotto_core import Scenario, best_response, preset, solve
from blotto_core.engine.matrix.highs import solve_by_highs
from blotto_core.engine.proofs.choice import choose_prover
from blotto_core.engine.proofs.whole import DivisibleProver, TableProver
from blotto_core.engine.responses.exact.listing import Listing
from blotto_core.engine.responses.search.searcher import Searcher
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Side
from blotto_core.files.result_json import result_from_json
from blotto_core.game.payoff import payoff_matrix
from blotto_core.game.scenario import closed_edges, edge_lengths, speeds

KINDS = ["homogeneous", "linear", "cyclic"]
PATIENT = 600


def destinations(game, player, row, node):
    """From the rules as they are written, with none of the engine's code."""
    graph = nx.DiGraph()
    graph.add_nodes_from(game.nodes)
    for edge, length in zip(game.edges, edge_lengths(game), strict=True):
        if edge not in closed_edges(game, player, row):
            graph.add_edge(*edge, weight=length)
    reach = speeds(game, player)[row] * game.horizon
    return set(nx.single_source_dijkstra_path_length(graph, node, cutoff=reach + 1e-9))


def every_plan(game, player):
    rows = []
    for row, start in enumerate(game.start(player).astype(int)):
        robots = [node for node, count in zip(game.nodes, start, strict=True) for _ in range(count)]
        ends = itertools.product(*(destinations(game, player, row, node) for node in robots))
        rows.append(sorted({tuple(map(each.count, game.nodes)) for each in ends}))
    return np.array(list(itertools.product(*rows)), dtype=float)


def matrix_value(game):
    matrix = payoff_matrix(game, every_plan(game, 1), every_plan(game, 2))
    first, second = solve_by_highs(matrix)
    return first @ matrix @ second


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("seed", "method"), [*((seed, "auto") for seed in range(10)), (10, "milp"), (11, "paper")]
)
def test_whole_games_match_the_full_matrix_game(kind, seed, method, whole_game):
    game = whole_game(seed, kind)
    result = solve(game, method=method, time_limit=PATIENT)
    assert (result.status, result.gap) == ("proved", 1e-6)
    assert result.proved[0] - 1e-8 <= matrix_value(game) <= result.proved[1] + 1e-8
    result_from_json(result.to_dict())  # Refuses a plan that is not whole, or out of reach.


@pytest.mark.parametrize("seed", range(8))
def test_whole_and_divisible_robots_of_one_type_agree_when_c_is_whole(seed, whole_game):
    game = whole_game(seed, "homogeneous").replace(C=1 + seed % 2)
    divisible = solve(game.replace(whole_robots=False))
    assert divisible.status == "proved"
    assert divisible.value == pytest.approx(solve(game).value, abs=2e-6)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_more_speed_or_an_opened_edge_never_hurts(kind, whole, seed, whole_game):
    game = whole_game(20 + seed, kind).replace(whole_robots=whole)
    gap = 0.3 if kind == "cyclic" and not whole else 1e-4
    own, other = speeds(game, 1), speeds(game, 2)
    faster = game.replace(speeds={"player1": [1 + speed for speed in own], "player2": other})
    # More time for one player alone: the other slows down to match.
    longer = game.replace(
        horizon=2 * game.horizon, speeds={"player1": own, "player2": np.divide(other, 2)}
    )
    opened = game.replace(closed=[each for each in game.closed if each.get("player") != 1])
    low = solve(game, gap=gap, time_limit=PATIENT).proved[0]
    for better in (faster, longer, opened):
        result = solve(better, gap=gap, time_limit=PATIENT)
        assert result.status == "proved"
        assert result.proved[1] >= low
        result_from_json(result.to_dict())


@pytest.mark.parametrize("seed", range(4))
def test_divisible_types_with_their_own_moves_agree_with_cbc(
    seed, random_game, with_travel, random_mix
):
    game = with_travel(random_game(seed, "linear", size=4), seed)
    assert solve(game).value == pytest.approx(solve(game, method="milp").value, abs=2e-6)
    cyclic = with_travel(random_game(seed, "cyclic", size=3 + seed % 2), seed)
    side, mix = Side(cyclic, 1), random_mix(cyclic, 2, 10, seed)
    found = best_response(cyclic, 1, mix, exact=False)
    assert all(cyclic.reachable_set(1, t).contains(row) for t, row in enumerate(found.allocation))
    prover = choose_prover(side, mix, Clock(PATIENT))
    ceiling = min(prover.advance(found.utility, found.utility + 0.05).ceiling for _ in range(3))
    assert best_response(cyclic, 1, mix, exact=True, time_limit=PATIENT).utility <= ceiling


@pytest.mark.parametrize("kind", KINDS[1:])
@pytest.mark.parametrize("seed", range(4))
def test_the_methods_for_many_whole_robots_bracket_the_listing(kind, seed, whole_game, whole_mix):
    game = whole_game(seed, kind, size=4, robots=4)
    side, mix, clock = Side(game, 1), whole_mix(game, 2, 12, seed), Clock(PATIENT)
    best = Listing.of(side).respond(mix).payoffs.max()
    searched = Searcher(side, np.random.default_rng(0), clock).deep(mix, 0.1)
    assert searched.payoffs.max() == pytest.approx(best, abs=1e-9)
    assert not (searched.allocations % 1).any()
    divisible = DivisibleProver(side, mix, lambda *both: choose_prover(*both, clock))
    for prover in (TableProver(side, mix, clock), divisible):
        assert best <= prover.advance(best, best + 0.01).ceiling < np.inf


@pytest.mark.parametrize("ratios", [[2, 2, 2], [3, 2]])
def test_many_whole_robots_get_an_estimate_of_whole_plans(ratios):
    kind = "cyclic" if len(ratios) == 3 else "linear"
    first, second = np.random.default_rng(0).integers(1, 6, (2, 3, 6))
    game = Scenario.from_graph(
        nx.cycle_graph(6),
        kind=kind,
        ratios=ratios,
        player1=first,
        player2=second,
        C=2.5,
        whole_robots=True,
    )
    assert Listing.of(Side(game, 1)) is None
    result = solve(game, gap=0.3, proof=False, time_limit=PATIENT)
    assert result.status in ("estimated", "proved")
    result_from_json(result.to_dict())


@pytest.mark.parametrize("kind", KINDS)
def test_with_whole_robots_every_tiny_c_is_the_same_game(kind, whole_game):
    game = whole_game(1, kind)
    small, tiny = (solve(game.replace(C=width)) for width in (1e-3, 1e-15))
    assert tiny.status == "proved"
    assert tiny.value == pytest.approx(small.value, abs=2e-6)


def test_a_warm_start_is_made_whole():
    divisible = preset("one-weighted-path").replace(C=0.7)
    result = solve(divisible.replace(whole_robots=True), warm_start=solve(divisible))
    assert result.value == pytest.approx(solve(preset("one-weighted-path")).value, abs=2e-6)
    result_from_json(result.to_dict())
