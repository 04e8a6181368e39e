import csv
import threading
from dataclasses import replace

import numpy as np
import pytest

from blotto_core import Mix, Scenario, ScenarioError, expected_utility, preset, solve
from blotto_core.engine.records import Response
from blotto_core.experiments import responses, run_baselines
from blotto_core.experiments.deviations import MAX_MIXED_VERTICES, Deviations
from blotto_core.experiments.summaries import baseline_summary, count_losses
from blotto_core.game import generators
from blotto_core.game.payoff import payoff_matrix

TOLERANCE = 1e-8


def random_game(seed, kind="homogeneous", ratios=(), nodes=4, **settings):
    rng = np.random.default_rng(seed)
    shape = (3 if kind == "cyclic" else len(ratios) + 1, nodes)
    return Scenario(
        **generators.random_graph(nodes, seed=seed).named(),
        player1=rng.random(shape),
        player2=rng.random(shape),
        node_weights=rng.integers(0, 4, nodes),
        kind=kind,
        ratios=ratios,
        C=0.5,
        **settings,
    )


GAMES = {
    "one-g2": preset("one-g2"),
    "linear": random_game(1, "linear", [3]),
    "cyclic": random_game(2, "cyclic", [1.5, 2, 4], nodes=3),
    "no staying": random_game(3, allow_stay=False),
    "thousands": preset("one-g2").replace(player1=[7000, 0, 900], player2=[0, 5000, 0], C=2000),
    "one node": Scenario(nodes=["a"], edges=[], player1=[2], player2=[1], C=4),
    "no robots": preset("one-g2").replace(player1=[0, 0, 0], player2=[0, 0, 0]),
}


@pytest.fixture(scope="module")
def ring():
    return solve(preset("one-g2"))


def assert_within_proved_bounds(record):
    low, high = record.equilibrium.proved
    assert record.done == record.total
    for trial in record.trials:
        if trial.deviator == 2:
            assert trial.utility >= trial.utility_unanswered - TOLERANCE >= low - 2 * TOLERANCE
        else:
            assert trial.utility <= trial.utility_unanswered + TOLERANCE <= high + 2 * TOLERANCE
    assert count_losses(record)[1] == 0


@pytest.mark.parametrize("name", GAMES)
def test_no_baseline_does_better_for_the_deviator_than_the_proved_bounds_allow(name):
    gap = 0.2 if name == "cyclic" else 1e-3
    record = run_baselines(GAMES[name], trials=1, gap=gap, time_limit=120)
    assert record.equilibrium.status == "proved"
    assert_within_proved_bounds(record)


def test_the_bounds_hold_even_when_search_finds_the_worst_response(ring, monkeypatch):
    def worst_vertex(scenario, player, opponent, **_):
        vertices = scenario.reachable_set(player).vertices()[:, None]
        utilities = responses.utilities_against(scenario, player, vertices, opponent)
        worst = utilities.argmin() if player == 1 else utilities.argmax()
        return Response(vertices[worst], float(utilities[worst]), 3.0, exact=False)

    monkeypatch.setattr(responses, "best_response", worst_vertex)
    record = run_baselines(ring, trials=10)
    assert_within_proved_bounds(record)
    assert "found by search" in record.notes[0]


def test_a_false_bound_would_be_noticed(ring):
    record = run_baselines(replace(ring, value=2.0, proved=(2.0, 2.0)), trials=1)
    assert count_losses(record)[1] == 6


def test_the_mix_of_all_vertices_is_answered_as_on_the_lattice():
    game = preset("one-6-against-5")
    record = run_baselines(game, trials=2)
    plans = [[[a, b, 6 - a - b]] for a in range(7) for b in range(7 - a)]
    best = payoff_matrix(game, plans, 5 * np.eye(3)[:, None]).mean(axis=1).max()
    assert record.utilities(6, deviator=2) == pytest.approx([best, best])
    assert record.utilities(5, deviator=2) == pytest.approx([1, 1])
    assert all(trial.exact for trial in record.trials)
    assert record.notes == [
        "Every response is proved to be a best response.",
        "Every vertex was listed, so baseline 6 is the same mix in each trial.",
    ]


@pytest.mark.parametrize(("baseline", "share"), [(1, 0.2), (2, 0.4), (3, 0.8), (4, 1.0)])
@pytest.mark.parametrize("probabilities", [[1.0], [0.7, 0.25, 0.05]])
def test_exactly_the_stated_share_of_probability_moves(baseline, share, probabilities):
    game = preset("one-g2")
    reachable = game.reachable_set(1)
    mix = Mix(probabilities, reachable.vertices()[: len(probabilities), None])
    altered = Deviations(game, 1, mix).draw(baseline, np.random.default_rng(0))
    kept = [(row == mix.allocations).all(axis=(1, 2)).any() for row in altered.allocations]
    assert altered.probabilities[kept].sum() == pytest.approx(1 - share)
    assert all(reachable.contains(row[0]) for row in altered.allocations)


@pytest.mark.parametrize(
    ("game", "source", "size"),
    [
        (preset("cyclic-g1"), "listed", 27),
        (preset("cyclic-g2"), "listed", 216),
        (preset("cyclic-g3"), "sampled", MAX_MIXED_VERTICES),
        (random_game(0, nodes=30), "ranked", MAX_MIXED_VERTICES),
    ],
)
def test_vertices_are_sampled_only_when_there_are_too_many(game, source, size):
    deviations = Deviations(game, 2, Mix([1], [game.player2]))
    mix = deviations.draw(6, np.random.default_rng(0))
    assert (deviations.vertex_source(6), len(mix)) == (source, size)
    assert np.allclose(mix.probabilities, 1 / size)
    assert game.reachable_set(2).contains(mix.allocations[-1, 0])
    assert len(deviations.draw(5, np.random.default_rng(0))) == 1


def test_sampled_vertices_and_searched_responses_are_reported():
    record = run_baselines(preset("cyclic-g3"), trials=1, gap=2, proof=False)
    notes = " ".join(record.notes)
    assert "found by search" in notes
    assert "For both players there are more than 256 vertices" in notes
    assert {row["vertices"] for row in record.rows() if row["baseline"] == 6} == {"sampled"}


def test_the_unanswered_utility_is_against_the_equilibrium_mix(ring):
    game = ring.scenario
    everything = Deviations(game, 1, ring.player1).draw(6, np.random.default_rng(0))
    trial = run_baselines(ring, trials=1).trials[-1]
    assert (trial.baseline, trial.deviator) == (6, 1)
    assert trial.utility_unanswered == pytest.approx(
        expected_utility(game, everything, ring.player2)
    )


def test_a_seed_repeats_its_trials_and_cancelling_keeps_those_done(ring):
    cancel, seen = threading.Event(), []

    def progress(record):
        seen.append(record.done)
        if record.done == 12:
            cancel.set()

    cancelled = run_baselines(ring, seed=5, progress=progress, cancel=cancel)
    assert (seen, cancelled.total) == (list(range(13)), 360)
    assert cancelled.trials == run_baselines(ring, trials=1, seed=5).trials
    assert cancelled.trials != run_baselines(ring, trials=1, seed=6).trials
    assert [row["trials"] for row in baseline_summary(cancelled)] == [1] * 12


def test_csv_has_a_row_per_trial(ring, tmp_path):
    record = run_baselines(ring, trials=1)
    record.to_csv(tmp_path / "trials.csv")
    with open(tmp_path / "trials.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["utility"]) for row in rows] == [trial.utility for trial in record.trials]
    assert {(row["scheme"], row["deviator"]) for row in rows} == {("1", "2"), ("2", "1")}


@pytest.mark.parametrize(
    "options", [{"trials": 0}, {"trials": 2.5}, {"trials": 10**6}, {"seed": -1}, {"gap": 0}]
)
def test_bad_options_are_named(options):
    with pytest.raises(ScenarioError, match=f"^{next(iter(options))}:"):
        run_baselines(preset("one-g2"), **options)
