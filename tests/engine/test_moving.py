"""The cyclic iterations that move strategies, and the band that every iteration proves."""

import itertools

import numpy as np
import pytest

from blotto_core import Mix, Solver, preset, solve
from blotto_core.engine.oracles import cyclic
from blotto_core.engine.oracles.moving import refining
from blotto_core.engine.responses.search.swarm import Swarm
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Side

PATIENT = 3600
RULES = {
    "speeds": {"player1": [2, 1, 1], "player2": [1, 1, 2]},
    "closed": [{"edge": ["1", "2"], "player": 2, "type": 1}],
}


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(cyclic, "_LEAST_WIDTH", 60)


def watched(game, **options):
    """The result, and for each iteration whether it moved the strategies."""
    solver = Solver(game, time_limit=PATIENT, **options)
    moved = [solver._loop._oracle._refiner is not None for _ in solver]
    return solver.result, moved


@pytest.mark.parametrize("rules", [{}, RULES])
def test_moved_mixes_are_narrower_and_proved(rules, eager, assert_sound):
    result, moved = watched(preset("cyclic-g2").replace(**rules), gap=0.08)
    assert result.status == "proved"
    assert_sound(result)
    before = result.history[moved.index(True) - 1]
    assert len(result.player1) + len(result.player2) < sum(before.support_sizes)


def test_moving_repeats_from_its_seed_whatever_the_threads(eager):
    (one, moved), (two, _) = (
        watched(preset("cyclic-g2"), gap=0.06, proof=False, threads=threads) for threads in (1, 2)
    )
    assert any(moved)
    assert (one.found, one.proved) == (two.found, two.proved)
    assert np.array_equal(one.player1.allocations, two.player1.allocations)


def test_strategies_are_added_again_where_moving_stalls(eager, monkeypatch):
    monkeypatch.setattr(refining.Mover, "moved", lambda self, mix, *_, **__: mix)
    monkeypatch.setattr(refining, "_WIDEST", 8)
    result, moved = watched(preset("cyclic-g2"), gap=0.05, proof=False)
    assert result.status == "estimated"
    assert any(moved) and not moved[-1]


@pytest.fixture(scope="module")
def wide_start():
    return solve(preset("cyclic-g2").replace(C=0.1), gap=0.1, proof=False, time_limit=PATIENT)


@pytest.mark.parametrize(
    ("C", "near", "is_narrowed"),
    [(0.4, 1, True), (0.1, 1, False), (0.11, 100, False)],
    ids=["another game", "the same game", "a game that it suits"],
)
def test_a_wide_warm_start_is_narrowed_before_it_is_moved(
    C, near, is_narrowed, wide_start, monkeypatch
):
    most = len(wide_start.player1) // 4
    monkeypatch.setattr(cyclic, "_MOST_BORROWED", most)
    monkeypatch.setattr(cyclic, "_UNWIELDY", 2 * most)
    monkeypatch.setattr(cyclic, "NEAR", near)
    game = wide_start.scenario.replace(C=C)
    solver = Solver(game, gap=0.01, time_limit=PATIENT, warm_start=wide_start)
    first, second = (step.result.history[-1] for step in itertools.islice(solver, 2))
    assert max(first.support_sizes) >= 2 * most
    assert (solver._loop._oracle._refiner is None) == is_narrowed
    assert (max(second.support_sizes) <= most) == is_narrowed


@pytest.mark.parametrize("name", ["cyclic-g1", "cyclic-g3", "homemade/cyclic-10"])
def test_the_band_is_real_while_search_goes_on(name, case, assert_sound):
    game = case(name)
    result, _ = watched(game, gap=0.25, proof=False)
    weight = game.node_weights.sum()
    assert np.ptp(result.history[-2].proved) < weight / 2
    assert np.ptp(result.proved) < weight / 2
    assert_sound(result)


@pytest.mark.parametrize("seed", range(8))
def test_walkers_stay_reachable_and_know_their_payoffs(seed, random_game, with_travel, random_mix):
    game = with_travel(random_game(seed, size=5), seed)
    side, mix = Side(game, 1), random_mix(game, 2, 7, seed)
    swarm = Swarm(side, np.random.default_rng(seed), Clock(PATIENT))
    flows, land = swarm.scattered(5), swarm.facing(mix)
    before = swarm.payoffs(land, flows)
    payoffs = swarm.cool(land, flows, 100, (1e-3, 1e-6), 0.1)
    allocations = swarm.allocations(flows)
    assert payoffs == pytest.approx(side.payoffs(allocations, mix), abs=5e-3)
    assert payoffs.mean() >= before.mean() - 1e-3
    for row, amounts in enumerate(allocations[0]):
        assert game.reachable_set(1, row).contains(amounts)


@pytest.mark.parametrize("ratios", [[1.01] * 3, [2, 3, 2], [500] * 3])
@pytest.mark.parametrize("chances", [[3] * 203, [3] * 64, [900] + [1] * 48])
def test_a_rough_landscape_is_nearly_the_fine_one(random_game, sample_allocations, ratios, chances):
    game = random_game(3, size=4, ratios=ratios)
    allocations = sample_allocations(game, 2, len(chances))
    mix = Mix(np.random.default_rng(0).dirichlet(chances), allocations)
    swarm = Swarm(Side(game, 1), np.random.default_rng(0), Clock(600))
    flows, rough = swarm.scattered(45), swarm.facing(mix, rough=True)
    assert bool(len(rough.coarse.terms)) == (ratios[0] < 500)
    exact = swarm.side.payoffs(swarm.allocations(flows), mix)
    assert swarm.payoffs(rough, flows) == pytest.approx(exact, abs=3e-4 * swarm.side.total_weight)
