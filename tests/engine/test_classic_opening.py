"""The first mixes of classic games, which come from a General Lotto game's marginals."""

import numpy as np
import pytest

from benchmarks.games import classic_game
from blotto_core import Solver, preset, solve
from blotto_core.engine.oracles.classic.lotto import lotto_game
from blotto_core.engine.oracles.classic.marginals import lotto_marginals
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.sides.side import Side
from blotto_core.game.linear_program import LinearProgram


def test_a_game_that_is_stopped_at_once_still_gets_its_opening():
    solver = Solver(preset("castles-100"), time_limit=3600)
    solver.stop()
    assert solver.run().status == "stopped"
    result = solver.run()
    assert result.status == "proved" and len(result.history) < 6


@pytest.mark.parametrize(
    "game",
    [
        classic_game(3, 1300, 1201),
        classic_game(8, 5000, 2000, whole_robots=True),
        classic_game(6, np.pi, 2.5, C=1e-3, node_weights=[1, 2, 3, 2, 0, 3]),
    ],
    ids=["fine lattice", "too fine", "no lattice"],
)
def test_large_armies_get_a_narrow_band_of_legal_plans_from_the_first_iteration(game):
    result = next(iter(Solver(game, time_limit=3600))).result
    assert result.proved[1] - result.proved[0] < 0.1 * game.node_weights.sum()
    for player in (1, 2):
        plans = result.mix(player).allocations[:, 0]
        assert 100 < len(plans) < 1000 and plans.min() >= 0
        assert plans.sum(axis=1) == pytest.approx(game.start(player).sum(), rel=1e-13)
        assert game.C < 1 or (plans == plans.round()).all()


def test_a_rough_opening_that_is_proved_within_the_gap_ends_the_run():
    solver = Solver(classic_game(10, 710, 501), gap=0.5, time_limit=3600)
    assert [snapshot.result.status for snapshot in solver] == ["proved"]


def test_the_exact_opening_follows_the_rough_one_and_a_stop_between_them_loses_neither():
    solver = Solver(classic_game(3, 300, 300), time_limit=3600)
    rough = next(iter(solver)).result
    solver.stop()
    assert solver.run().proved == rough.proved
    result = solver.run()
    assert (rough.status, result.status) == ("stopped", "proved") and len(result.history) < 5
    assert result.value == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("game", "value"),
    [
        (classic_game(2, 1000, 1000), 0),
        (classic_game(2, 1000, 800), 0.4),
        (classic_game(2, np.pi, 2, C=1e-4), 1),
        (classic_game(3, 500, 500, node_weights=[1, 1, 5]), 0),
    ],
)
def test_large_armies_that_need_only_a_few_plans_get_a_few(game, value):
    result = solve(game, time_limit=3600)
    assert (result.status, result.value) == ("proved", pytest.approx(value, abs=1e-6))
    assert max(len(result.player1), len(result.player2)) <= 10


def test_search_gives_way_to_the_exact_opening_once_its_mixes_are_wide():
    result = solve(classic_game(4, 320, 128), time_limit=3600)
    assert result.status == "proved" and 5 < len(result.history) < 50
    assert max(result.history[1].support_sizes) < 100 < max(result.history[-1].support_sizes)


def test_a_warm_start_is_not_given_up_for_a_rough_mix():
    game = classic_game(4, np.pi, 2.5, C=1e-3)
    start = next(iter(Solver(game, time_limit=3600))).result
    again = next(iter(Solver(game, time_limit=3600, seed=1, warm_start=start))).result
    known = {plan.tobytes() for plan in start.player1.allocations.round(9)}
    assert {plan.tobytes() for plan in again.player1.allocations.round(9)} <= known


@pytest.mark.parametrize("whole", [False, True])
def test_a_warm_start_from_another_lattice_moves_to_this_one_so_its_responses_are_exact(whole):
    game = classic_game(4, 40, 12, whole_robots=whole)
    start = solve(classic_game(4, 40, 12, C=0.25))
    assert (start.player1.allocations % 1).any()
    result = next(iter(Solver(game, time_limit=3600, warm_start=start))).result
    assert result.proved == pytest.approx(result.found, abs=1e-9)
    for player, army in ((1, 40), (2, 12)):
        plans = result.mix(player).allocations[:, 0]
        assert (plans == plans.round()).all() and (plans.sum(axis=1) == army).all()
        assert len(np.unique(plans, axis=0)) == len(plans)


def test_a_stop_ends_the_linear_program_where_it_is(monkeypatch):
    game, clock, solved = classic_game(5, 100, 80), Clock(3600), []
    lotto = lotto_game(Side(game, 1), 1.0, is_rough=False)
    run = LinearProgram.solve

    def stopped_at_the_start(program):
        clock.stop_requested.set()
        solved.append(run(program))

    monkeypatch.setattr(LinearProgram, "solve", stopped_at_the_start)
    with pytest.raises(Interrupted):
        lotto_marginals(lotto, False, clock)
    assert solved == [False]
