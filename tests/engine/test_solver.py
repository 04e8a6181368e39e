import itertools
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from blotto_core import Mix, Scenario, ScenarioError, Solver, best_response, preset, solve
from blotto_core.engine.matrix.highs import solve_by_highs
from blotto_core.engine.matrix.simplex import solve_by_simplex
from blotto_core.engine.matrix.smoothed import solve_smoothed
from blotto_core.engine.responses import responder
from blotto_core.engine.runtime.clock import Clock
from blotto_core.game.payoff import payoff_matrix


def without_times(result):
    data = result.to_dict() | {"seconds": None}
    return data | {"history": [row | {"seconds": None} for row in data["history"]]}


@pytest.mark.parametrize(("name", "gap"), [("linear-g2", None), ("cyclic-g2", 0.15)])
def test_a_run_repeats_from_its_seed_whatever_the_threads_and_pauses(name, gap):
    straight = solve(preset(name), gap=gap, seed=4)
    paused = Solver(preset(name), gap=gap, seed=4, threads=1)
    assert len(list(itertools.islice(paused, 3))) == 3
    assert without_times(paused.run()) == without_times(straight)
    assert without_times(solve(preset(name), gap=gap, seed=5)) != without_times(straight)


@pytest.mark.parametrize("method", ["auto", "milp"])
def test_a_stopped_run_keeps_its_best_mixes_and_can_resume(method, assert_sound):
    solver = Solver(preset("one-g2"), method=method)
    for snapshot in solver:
        if len(snapshot.result.history) == 2:
            solver.stop()
    assert solver.result.status == "stopped"
    assert len(solver.result.history) <= 3
    assert_sound(solver.result)
    assert solver.run().status == "proved"


@pytest.mark.parametrize("method", ["auto", "milp", "paper"])
def test_a_run_out_of_time_has_a_result(method, assert_sound):
    result = solve(preset("cyclic-g3"), method=method, time_limit=1e-6)
    assert result.status == "stopped"
    assert_sound(result)


def test_a_game_too_large_for_cbc_is_not_called_estimated():
    ones = np.ones(200)
    graph = nx.gnp_random_graph(200, 0.9, seed=0)
    game = Scenario.from_graph(graph, player1=ones, player2=ones, C=0.25)
    result = solve(game, method="milp", time_limit=2)
    assert (result.status, len(result.history)) == ("stopped", 1)
    assert np.ptp(result.found) > 300


def test_more_time_can_be_given():
    solver = Solver(preset("one-g2"), time_limit=1e-6)
    assert solver.run().status == "stopped"
    assert solver.run(time_limit=600).status == "proved"


def test_every_snapshot_is_a_valid_result_and_the_estimate_comes_first():
    results = [snapshot.result for snapshot in Solver(preset("cyclic-g2"), gap=0.1)]
    for result in results:
        assert result.proved[0] <= 0.0595 <= result.proved[1]
        assert result.proved[0] <= result.found[0] <= result.value
        assert result.value <= result.found[1] <= result.proved[1]
    statuses = [status for status, _ in itertools.groupby(result.status for result in results)]
    assert statuses == ["stopped", "estimated", "proved"]
    widths = [np.ptp(result.proved) for result in results if result.status != "stopped"]
    assert widths == sorted(widths, reverse=True)
    last = results[-1].history[-1]
    assert ((last.U_l, last.U_u), last.proved) == (results[-1].found, results[-1].proved)


def test_a_step_shows_the_subgame_and_the_two_responses():
    game = preset("linear-g2")
    snapshot = list(itertools.islice(Solver(game, method="milp"), 4))[-1]
    subgame, row = snapshot.subgame, snapshot.result.history[-1]
    first, second = subgame.probabilities
    assert subgame.payoffs == pytest.approx(payoff_matrix(game, *subgame.allocations))
    assert first @ subgame.payoffs @ second == pytest.approx(row.expected_utility)
    gain = payoff_matrix(game, subgame.responses[0][None], subgame.allocations[1]) @ second
    loss = first @ payoff_matrix(game, subgame.allocations[0], subgame.responses[1][None])
    assert (loss[0], gain[0]) == pytest.approx((row.U_l, row.U_u))


def test_responses_that_search_misses_come_back_from_the_proof(monkeypatch):
    def blind(self, opponent, *_):
        return self.score(self.memory, opponent)

    monkeypatch.setattr(responder._OneRowResponder, "_branch", blind)
    result = solve(preset("one-g2"))
    assert result.status == "proved"
    assert result.value == pytest.approx(-0.1, abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_proved_band_keeps_up_where_quick_responses_prove_little(monkeypatch, seed):
    exact = responder.respond_exactly

    def loose(*arguments):
        findings = exact(*arguments)
        return replace(findings, ceiling=findings.ceiling + 0.01)

    monkeypatch.setattr(responder, "respond_exactly", loose)
    game = Scenario.from_graph(
        nx.DiGraph([(0, 2), (1, 0), (1, 2), (2, 0), (2, 1)]),
        player1=[0.2662, 0.4506, 0.2858],
        player2=[0.5992, 0.4051, 0.1413],
        C=0.08569,
    )
    *running, last = (snapshot.result for snapshot in Solver(game, seed=seed, time_limit=600))
    assert last.status == "proved"
    assert any(np.ptp(each.found) > 1e-5 and np.ptp(each.proved) < 3e-4 for each in running)
    assert all(each.proved[0] - 1e-6 <= last.value <= each.proved[1] + 1e-6 for each in running)


@pytest.mark.parametrize(
    ("size", "first", "second", "width"),
    [(3, 0.8438, 0.9595, 0.04232), (7, 0.9029, 1.0202, 0.05491)],
)
def test_games_off_any_lattice_settle_though_their_subgames_are_degenerate(
    size, first, second, width
):
    rest = [0] * (size - 1)
    game = Scenario.from_graph(
        nx.complete_graph(size), player1=[first, *rest], player2=[second, *rest], C=width
    )
    results = [step.result for step in itertools.islice(Solver(game, time_limit=600), 300)]
    assert results[-1].status == "proved"


def test_a_warm_start_saves_iterations():
    cold = solve(preset("cyclic-g2"), gap=0.05, proof=False)
    warm = solve(preset("cyclic-g2").replace(C=0.26), gap=0.05, proof=False, warm_start=cold)
    assert warm.status == "estimated"
    assert len(warm.history) < len(cold.history)


@pytest.mark.parametrize("other", ["one-6-against-5", "one-weighted-path", "linear-g2"])
def test_a_warm_start_from_another_game_cannot_spoil_the_answer(other, assert_sound):
    result = solve(preset("one-g2"), warm_start=solve(preset(other)))
    assert result.status == "proved"
    assert result.value == pytest.approx(-0.1, abs=1e-6)
    assert_sound(result)


def test_no_strategy_of_a_narrow_mix_is_spare():
    result = solve(preset("one-6-against-5"))
    lattice = [[[a, b, 5 - a - b]] for a in range(6) for b in range(6 - a)]
    matrix = payoff_matrix(result.scenario, result.player1.allocations, lattice)
    for dropped in range(len(matrix)):
        rest = np.delete(matrix, dropped, axis=0)
        assert (solve_by_highs(rest)[0] @ rest).min() < 4 / 9 - 1e-6


def test_a_wide_mix_is_thinned_and_keeps_its_gap():
    def share_kept(result):
        widest = max(sum(row.support_sizes) for row in result.history)
        return (len(result.player1) + len(result.player2)) / widest

    # One run in a hundred ends too near the gap to be thinned, and which depends on the processor.
    results = [solve(preset("cyclic-g2"), proof=False, seed=seed) for seed in range(3)]
    result = sorted(results, key=share_kept)[1]
    assert share_kept(result) < 0.7
    high = best_response(result.scenario, 1, result.player2, seed=9).utility
    low = best_response(result.scenario, 2, result.player1, seed=9).utility
    assert high - low <= 1.5 * np.ptp(result.found)


def test_a_gap_below_rounding_error_ends_without_claiming_a_proof():
    result = solve(preset("one-g2"), gap=1e-14, time_limit=600)
    assert result.status != "proved"
    assert np.ptp(result.proved) < 1e-8
    assert len(result.history) < 200


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"gap": 0}, "gap: must be greater than 0"),
        ({"gap": float("nan")}, "gap: expected a finite number"),
        ({"time_limit": -1}, "time_limit: must be greater than 0"),
        ({"method": "fast"}, "method: expected one of auto, milp, paper"),
        ({"seed": -1}, "seed: expected a whole number"),
        ({"warm_start": Mix([1], [[[1]]])}, "warm_start: expected a Result"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ScenarioError, match=message):
        solve(preset("one-g2"), **options)


@pytest.mark.parametrize("shape", [(1, 1), (1, 6), (7, 3), (30, 45)])
def test_the_matrix_solvers_agree(shape):
    matrix = np.random.default_rng(0).integers(-2, 3, shape).astype(float)
    even = [np.full(size, 1 / size) for size in shape]
    for (first, second), error in [
        (solve_by_highs(matrix), 1e-8),
        (solve_by_simplex(matrix, Clock(600)), 1e-8),
        (solve_smoothed(matrix.astype(np.float32), *even, 0.1, 0.0, 5000), 5e-3),
    ]:
        assert (matrix @ second).max() - (first @ matrix).min() <= error


@pytest.mark.parametrize("levels", [3, 1000])
def test_the_simplex_method_resumes_as_a_game_grows(levels):
    whole = np.random.default_rng(0).integers(0, levels, (60, 80)) / levels
    basis = np.zeros(60, dtype=bool), np.zeros(80, dtype=bool)
    for rows, columns in [(5, 5), (5, 20), (25, 20), (40, 50), (60, 80), (60, 80)]:
        matrix = whole[:rows, :columns]
        first, second = solve_by_simplex(matrix, Clock(600), (basis[0][:rows], basis[1][:columns]))
        assert (matrix @ second).max() - (first @ matrix).min() <= 1e-8
        assert basis[0].sum() == basis[1].sum() > 0


@pytest.mark.parametrize("seed", range(3))
def test_the_simplex_method_does_not_stall_on_a_wide_game_full_of_ties(seed):
    # Some splits of 264 and of 200 robots over three nodes, as a run with C = 11 met them.
    with np.load(Path(__file__).parents[1] / "cases" / "tied-subgame.npz") as splits:
        rows, columns = map(np.random.default_rng(seed).permutation, splits.values())
    matrix = np.clip((rows[:, None] - columns) / 11, -1, 1).sum(axis=2)
    first, second = solve_by_simplex(matrix, Clock(600), error=1e-5)
    assert (matrix @ second).max() - (first @ matrix).min() <= 1e-5
