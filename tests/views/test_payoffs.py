"""The numbers behind "Who wins" and "Responses", against the engine's own payoff."""

import numpy as np
import pytest

from blotto_core import Mix, expected_utility, preset, solve
from blotto_core.game.payoff import node_scores, payoff_matrix
from blotto_ui.figures.analysis import payoffs
from blotto_ui.figures.analysis.focus import pooled
from blotto_ui.figures.analysis.landscape import landscape
from blotto_ui.figures.analysis.moves import strategy_flows
from blotto_ui.figures.responses import landscape_figure, responses_figure


def by_engine(result, player, allocations):
    scenario, other = result.scenario, result.mix(3 - player)
    if player == 1:
        return payoff_matrix(scenario, allocations, other.allocations) @ other.probabilities
    return other.probabilities @ payoff_matrix(scenario, other.allocations, allocations)


@pytest.fixture(scope="module")
def solved():
    return solve(preset("one-g2"), method="milp")


def test_chances_count_every_pair_of_strategies(result):
    scenario, first, second = result.scenario, result.player1, result.player2
    chances = payoffs.node_chances(scenario, first, second)
    leads = node_scores(scenario, first.allocations[:, None], second.allocations) / scenario.C
    ending = 2 - np.sign(leads.round(9)) * (1 + (np.abs(leads).round(9) >= 1))
    for column in range(5):
        expected = np.einsum("i,j,ijn", first.probabilities, second.probabilities, ending == column)
        assert chances.shares[:, column] == pytest.approx(expected, abs=1e-9)
    assert chances.exact
    assert chances.outcomes @ scenario.node_weights == pytest.approx(result.value, abs=1e-8)


def test_chances_beyond_the_budget_are_near_and_say_so(random_result, monkeypatch):
    wide = random_result(preset("cyclic-g2"), 300)
    exact = payoffs.node_chances(wide.scenario, wide.player1, wide.player2)
    monkeypatch.setattr(payoffs, "BATTLE_BUDGET", 100_000)
    sampled = payoffs.node_chances(wide.scenario, wide.player1, wide.player2)
    assert exact.exact and not sampled.exact
    assert sampled.shares == pytest.approx(exact.shares, abs=0.05)


@pytest.mark.parametrize("player", [1, 2])
def test_random_responses_are_legal_and_every_dot_is_exact(result, player, trace):
    tried = payoffs.random_responses(result.scenario, player, 400)
    assert strategy_flows(result.scenario, player, tried[0]) is not None
    figure, own = responses_figure(result, player), result.mix(player)
    assert trace(figure, "Random")["x"] == pytest.approx(by_engine(result, player, tried), abs=1e-8)
    played = by_engine(result, player, own.allocations[np.argsort(-own.probabilities)])
    assert trace(figure, "Played")["x"] == pytest.approx(played, abs=1e-8)


@pytest.mark.parametrize("player", [1, 2])
def test_a_landscape_holds_legal_responses_and_their_payoffs(result, player):
    scenario, allocation = result.scenario, result.mix(player).allocations[0]
    nodes, robot_type = list(range(len(scenario.nodes)))[-3:], scenario.type_count - 1
    flows = strategy_flows(scenario, player, allocation)
    ground = landscape(scenario, player, result.mix(3 - player), flows, robot_type, nodes)

    def with_amounts(points):
        trials = np.repeat(allocation[None], len(points), axis=0)
        trials[:, robot_type, nodes] = points
        return trials

    expected = by_engine(result, player, with_amounts(ground.points[::37]))
    assert ground.payoffs[::37] == pytest.approx(expected, abs=1e-5)
    reachable = scenario.reachable_set(player, robot_type)
    assert all(reachable.contains(corner[robot_type]) for corner in with_amounts(ground.outline))


@pytest.mark.parametrize(("player", "best"), [(1, np.max), (2, np.min)])
def test_an_equilibrium_is_played_on_the_best_ground(solved, player, best, trace):
    scenario, sign = solved.scenario, 1 if player == 1 else -1
    flows = strategy_flows(scenario, player, solved.mix(player).allocations[0])
    figure = landscape_figure(solved, player, flows, 0, [0, 1, 2])
    heights = trace(figure, "Cells")["marker"]["color"]
    assert -0.01 < sign * (best(heights) + 0.1) < 1e-6
    assert len(trace(figure, "Played")["a"]) == len(solved.mix(player))
    assert trace(responses_figure(solved, player), "Played")["x"] == pytest.approx(-0.1, abs=1e-5)

    # With one type on three nodes, the cells tile the whole reachable set.
    ground = landscape(scenario, player, solved.mix(3 - player), flows, 0, [0, 1, 2])
    area = np.abs(np.linalg.det(ground.cells)).sum()
    a, b, c = scenario.start(player)[0]
    assert area == pytest.approx(2 * (a * b + b * c + c * a))


def test_pooling_ranked_robots_changes_no_payoff(random_result):
    ranked = random_result(preset("linear-g2"))
    simple = pooled(ranked)
    assert simple.scenario.kind == "homogeneous"
    assert expected_utility(simple.scenario, simple.player1, simple.player2) == pytest.approx(
        ranked.value
    )


def test_robots_worth_too_much_to_pool_stay_apart(random_result):
    ranked = random_result(preset("linear-g2").replace(ratios=[1e-6] * 2, player1=[[1e9] * 3] * 3))
    assert pooled(ranked) is ranked


def test_dust_is_a_tie():
    scenario = preset("one-g2")
    first, second = Mix([1], [[[0.1 + 0.2, 0.5, 0.2]]]), Mix([1], [[[0.3, 0.1, 0.3]]])
    assert payoffs.node_chances(scenario, first, second).shares.argmax(axis=1).tolist() == [2, 0, 3]
