import pickle

import numpy as np
import pytest

from blotto_core import (
    Mix,
    Scenario,
    ScenarioError,
    best_response,
    expected_utility,
    preset,
    simplify,
    solve,
)
from blotto_core.engine.oracles import few_plans
from blotto_core.engine.oracles.moving.gradients import project
from blotto_core.engine.sides.side import Side

WHOLE = {"player1": [[2, 0, 0], [0, 2, 0], [0, 0, 2]], "player2": [[1, 1, 0]] * 3, "C": 1}
RULES = {
    "speeds": {"player1": [2, 1, 0], "player2": [1, 1, 2]},
    "closed": [{"edge": ["1", "2"], "player": 2, "type": 1}],
}
GAMES = {
    "one type": lambda: preset("one-g2").replace(C=0.05),
    "linear, with rules": lambda: preset("linear-g2").replace(C=0.05, **RULES),
    "cyclic, with rules": lambda: preset("cyclic-g2").replace(**RULES),
    "whole": lambda: preset("one-6-against-5").replace(whole_robots=True),
    "whole cyclic": lambda: preset("cyclic-g1").replace(whole_robots=True, **WHOLE),
}


@pytest.fixture
def hurried(monkeypatch):
    monkeypatch.setattr(few_plans, "_MOVING_WORK", 5e8)


@pytest.mark.parametrize("name", GAMES)
@pytest.mark.parametrize("player", [1, 2])
def test_a_simple_mix_is_playable_and_its_figures_are_true(name, player, hurried):
    game, sign = GAMES[name](), 1 if player == 1 else -1
    result = solve(game, gap=0.1 if game.kind == "cyclic" else 1e-3, proof=False)
    simple = simplify(result, player, 2)
    assert len(simple.mix) <= 2
    for owner, allocations in (player, simple.mix.allocations), (3 - player, [simple.reply]):
        for allocation in allocations:
            for row, amounts in enumerate(allocation):
                assert game.reachable_set(owner, row).contains(amounts)
    mixes = (simple.mix, Mix([1], [simple.reply]))[::sign]
    assert expected_utility(game, *mixes) == pytest.approx(simple.found, abs=1e-9)
    exact = best_response(game, 3 - player, simple.mix, exact=True, time_limit=600)
    assert sign * simple.proved <= sign * exact.utility + 1e-9
    assert simple.found == pytest.approx(exact.utility, abs=0.02)
    likeliest = Mix([0.5, 0.5], result.mix(player).allocations[[0, 1 % len(result.mix(player))]])
    assert sign * simple.found >= sign * best_response(game, 3 - player, likeliest).utility - 0.02


def test_moved_plans_beat_the_likeliest_ones_and_more_plans_guarantee_more(hurried):
    result = solve(preset("cyclic-g2"), gap=0.1, proof=False)
    losses = [result.value - simplify(result, 1, plans).found for plans in (1, 3, 12)]
    assert losses == sorted(losses, reverse=True)
    assert losses[2] < 0.25  # The twelve likeliest strategies lose more than 0.5.


def test_a_single_plan_is_as_good_as_the_best_on_a_grid(hurried):
    game = Scenario(
        nodes=[1, 2, 3], edges=[(1, 2), (1, 3)], player1=[3, 0, 0], player2=[2, 0, 0], C=0.5
    ).replace(node_weights=[1, 2, 3])
    grid = [(a, b, 12 - a - b) for a in range(13) for b in range(13 - a)]
    best = max(best_response(game, 2, Mix([1], [[np.divide(x, 4)]])).utility for x in grid)
    assert simplify(solve(game), 1, 1).found >= best - 1e-9


def test_a_narrow_mix_comes_back_as_it_is_and_a_seed_repeats(hurried):
    result = solve(preset("one-g2").replace(C=0.05))
    same = simplify(result, 2, 500)
    assert same.mix is result.player2
    assert same.found == pytest.approx(result.value, abs=1e-6)
    first, again = (pickle.loads(pickle.dumps(simplify(result, 1, 2, seed=3))) for _ in range(2))
    assert np.array_equal(first.mix.allocations, again.mix.allocations)


@pytest.mark.parametrize(
    ("player", "plans", "field"), [(3, 2, "player"), (1, 0, "plans"), (1, 2.5, "plans")]
)
def test_bad_arguments_are_named(player, plans, field):
    with pytest.raises(ScenarioError, match=f"^{field}"):
        simplify(solve(preset("one-g2")), player, plans)
    with pytest.raises(ScenarioError, match=r"^result"):
        simplify(preset("one-g2"), 1, 2)


def test_projected_flows_send_each_supply_however_small():
    game = preset("cyclic-g2").replace(player1=[[1e-9, 5, 2], [0, 1, 3000], [1, 0, 0]])
    network = Side(game, 1).places
    flows = np.random.default_rng(0).normal(size=(len(network.sources), 20)) * 100
    project(network, flows)
    sent = np.add.reduceat(flows, network.first_out[:-1])
    assert flows.min() >= 0
    assert sent == pytest.approx(np.tile(network.supply[:, None], 20), rel=1e-12)
