"""A user's script, written against release 0.1.0, which uses every public field and method."""

import csv
import json
import pickle
import threading

import networkx as nx
import numpy as np
import pytest
from pytest import approx

from blotto_core import (
    PRESETS,
    Mix,
    Result,
    Scenario,
    ScenarioError,
    Solver,
    best_response,
    eliminate,
    expected_utility,
    load_result,
    load_scenario,
    pi_oi,
    preset,
    save,
    solve,
    utility,
)
from blotto_core.experiments import (
    Baselines,
    Race,
    Sweep,
    run_baselines,
    run_fictitious_play,
    run_sweep,
)

RING = Scenario(
    nodes=[1, 2, 3],
    edges=[(1, 2), (2, 3), (3, 1)],
    player1=[0.7, 0.1, 0.2],
    player2=[0.2, 0.2, 0.6],
    C=0.25,
)
VALUE = approx(-0.1, abs=1e-6)
HISTORY_COLUMNS = (
    "iteration seconds phase U_l U_u expected_utility proved_low proved_high support_1 support_2"
)


@pytest.fixture(scope="module")
def result():
    return solve(RING)


def assert_table(record, columns, path):
    """New columns may follow the released ones."""
    record.to_csv(path)
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *lines = csv.reader(file)
    assert header == list(record.rows()[0])
    assert header[: len(columns.split())] == columns.split()
    assert len(lines) == len(record.rows())


def test_describe_a_game():
    game = Scenario(
        name="Two hills",
        nodes=["a", "b"],
        edges=[("a", "b")],
        kind="linear",
        ratios=[2],
        player1=[[1, 0], [2, 0]],
        player2=[[3, 0], [0, 0]],
        C=2,
        allow_stay=False,
        node_weights=[1, 3],
        positions={"a": (0, 0), "b": (1, 0.5)},
    )
    assert (game.name, game.nodes, game.edges) == ("Two hills", ("a", "b"), (("a", "b"),))
    assert (game.kind, game.ratios, game.type_count) == ("linear", (2,), 2)
    assert (game.C, game.allow_stay, game.positions) == (2, False, ((0, 0), (1, 0.5)))
    assert game.player1.tolist() == game.start(1).tolist() == [[1, 0], [2, 0]]
    assert game.player2.tolist() == game.start(2).tolist() == [[3, 0], [0, 0]]
    assert game.node_weights.tolist() == [1, 3]
    assert utility(game, [[0, 1], [0, 2]], [[0, 3], [0, 0]]) == approx(-1.5)

    copies = {game, Scenario.from_dict(game.to_dict()), pickle.loads(pickle.dumps(game))}
    assert copies == {game.replace(C=1).replace(C=2)}
    with pytest.raises(AttributeError):
        game.C = 3
    with pytest.raises(ValueError, match="C") as refusal:
        game.replace(C=0)
    assert isinstance(refusal.value, ScenarioError)
    assert all(isinstance(preset(name), Scenario) for name in PRESETS)


def test_a_networkx_graph_gives_its_edges_and_not_their_weights():
    ring = nx.DiGraph()
    ring.add_edges_from(RING.edges, weight=7, length=7)
    amounts = {"player1": {"1": 0.7, "2": 0.1, "3": 0.2}, "player2": [0.2, 0.2, 0.6]}
    assert Scenario.from_graph(ring, **amounts, C=0.25) == RING
    assert len(Scenario.from_graph(ring.to_undirected(), **amounts, C=1).edges) == 6


def test_ask_where_robots_can_go():
    reach = RING.reachable_set(1, 0)
    assert reach.start == approx([0.7, 0.1, 0.2])
    assert (reach.low, reach.high) == (approx([0, 0, 0]), approx([0.9, 0.8, 0.3]))
    assert reach.contains([0, 0.8, 0.2]) and not reach.contains([0, 0, 1])
    assert reach.flows([0, 0.8, 0.2]) == approx(np.array([[0, 0.7, 0], [0, 0.1, 0], [0, 0, 0.2]]))
    assert reach.flows([0, 0, 1]) is None
    assert reach.maximise([3, 2, 1]) == approx([0.9, 0.1, 0])
    assert reach.vertices().shape == (6, 3) and reach.vertices(limit=5) is None
    assert np.ptp(reach.projection([0, 2]), axis=0) == approx([0.9, 0.3])
    points = reach.sample(np.random.default_rng(0), 2)
    assert points.shape == (2, 3) and reach.contains(points[1])


def test_fight_one_cyclic_battle():
    assert pi_oi([[4, 2, -7], [0, 0, 0]], [2, 2, 2]) == approx([-2, 0])
    battle = eliminate([4, 2, -7], [2, 2, 2])
    assert (battle.winner, battle.remaining, len(battle.steps)) == (2, (0, 0, -1), 2)
    step = battle.steps[0]
    assert (step.predator, step.prey, step.spent, step.destroyed) == (2, 0, 2, 4)
    assert step.remaining == (0, 2, -5)


def test_read_a_result(result):
    assert isinstance(result, Result) and result.scenario == RING
    assert (result.status, result.value) == ("proved", VALUE)
    assert (*result.found, *result.proved) == (VALUE,) * 4
    assert (result.gap, result.method, result.seed) == (1e-6, "auto", 0)
    for player, mix in [(1, result.player1), (2, result.player2)]:
        assert result.mix(player) is mix and mix.allocations.shape == (len(mix), 1, 3)
        assert mix.probabilities.sum() == approx(1)
        assert mix.probabilities.tolist() == sorted(mix.probabilities, reverse=True)
    assert expected_utility(RING, result.player1, result.player2) == VALUE

    row = result.history[-1]
    assert (row.U_l, row.expected_utility, row.U_u) == (VALUE, VALUE, VALUE)
    assert row.proved == (VALUE, VALUE) and row.phase in ("search", "proof")
    assert len(row.support_sizes) == 2 and 0 <= row.seconds <= result.seconds


def test_save_and_load(result, tmp_path):
    save(RING, tmp_path / "game.json")
    save(result, str(tmp_path / "result.json"))
    assert load_scenario(tmp_path / "game.json", encoding="utf-8") == RING
    assert load_scenario(tmp_path / "result.json") == RING
    assert load_result(tmp_path / "result.json").to_dict() == result.to_dict()
    assert json.loads(json.dumps(result.to_dict()))["format"] == 1
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


@pytest.mark.parametrize("method", ["auto", "milp", "paper"])
def test_solve_with_every_option(result, method):
    again = solve(
        RING, gap=0.3, time_limit=600, method=method, seed=4, warm_start=result, threads=1
    )
    assert (again.status, again.method, again.seed, again.gap) == ("proved", method, 4, 0.3)
    assert again.proved[0] <= -0.1 <= again.proved[1]


def test_watch_pause_and_stop_a_solver():
    solver = Solver(preset("cyclic-g2"), gap=0.5, proof=False)
    snapshot = next(iter(solver))
    assert snapshot.result.status == solver.result.status == "stopped"
    subgame = snapshot.subgame
    assert subgame.payoffs.shape == subgame.sizes == tuple(map(len, subgame.probabilities))
    assert [each.shape for each in subgame.allocations] == [(n, 3, 3) for n in subgame.sizes]
    assert [each.shape for each in subgame.responses] == [(3, 3), (3, 3)]
    assert solver.run(time_limit=600).status in ("estimated", "proved")

    solver = Solver(RING)
    for _ in solver:
        solver.stop()
    assert solver.result.status == "stopped"


def test_respond_to_a_player_who_never_moves():
    still = Mix([1], [RING.player1])
    reply = best_response(RING, 2, still, seed=1, exact=True, time_limit=600)
    assert reply.exact and (reply.utility, reply.proved) == approx((-1, -1), abs=1e-6)
    assert utility(RING, RING.player1, reply.allocation) == approx(reply.utility)


def test_run_baselines(result, tmp_path):
    counts = []
    record = run_baselines(result, trials=1, seed=5, progress=lambda now: counts.append(now.done))
    assert isinstance(record, Baselines) and record.equilibrium.value == VALUE
    assert (record.done, record.total, record.seed, counts[-1]) == (12, 12, 5, 12)
    assert record.notes[0] == "Every response is proved to be a best response."
    trial = next(each for each in record.trials if (each.baseline, each.deviator) == (5, 2))
    assert (trial.number, trial.exact, trial.vertices) == (1, True, "listed")
    assert record.utilities(baseline=5, deviator=2) == [trial.utility]
    assert trial.utility >= trial.utility_unanswered - 1e-9
    columns = (
        "baseline alteration scheme deviator trial utility utility_unanswered response vertices "
        "value proved_low proved_high seed"
    )
    assert_table(record, columns, tmp_path / "trials.csv")


def test_run_a_sweep(tmp_path):
    record = run_sweep(RING, "C", [0.25, 2], workers=1, time_limit=600)
    assert isinstance(record, Sweep) and (record.parameter, record.values) == ("C", (0.25, 2))
    assert [each.value for each in record.results] == approx([-0.1, 0], abs=1e-6)
    assert record.points == list(zip(record.values, record.results, strict=True))
    assert (record.done, record.total) == (2, 2)
    assert list(record.curve_rows()[0])[:11] == ["C", *HISTORY_COLUMNS.split()]
    columns = (
        "C value status found_low found_high proved_low proved_high support_1 support_2 "
        "iterations seconds seed"
    )
    assert_table(record, columns, tmp_path / "sweep.csv")


def test_race_fictitious_play(tmp_path):
    record = run_fictitious_play(RING, iterations=2, time_limit=600)
    assert isinstance(record, Race) and record.double_oracle.value == VALUE
    assert (record.done, record.total, record.exact_responses) == (2, 2, 4)
    assert record.histories["fictitious play"] == record.fictitious_play
    assert record.histories["double oracle"] == record.double_oracle.history
    assert all(row.U_l <= -0.1 <= row.U_u for row in record.fictitious_play) and record.notes
    assert_table(record, f"algorithm {HISTORY_COLUMNS}", tmp_path / "race.csv")


@pytest.mark.parametrize("experiment", [run_baselines, run_sweep, run_fictitious_play])
def test_cancel_an_experiment(experiment):
    cancel = threading.Event()
    cancel.set()
    record = experiment(RING, cancel=cancel)
    assert record.done < record.total
