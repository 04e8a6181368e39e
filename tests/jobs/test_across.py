"""The slider's stops, solved in the background."""

import numpy as np
import pytest

from blotto_core import preset, solve
from blotto_ui.jobs import Across, SolveProgress, across, solving

PATIENCE = 300
GAME = preset("one-g2")
STOPS = [0.125, 0.2, 0.25, 0.3, 0.5, 1.0, 2.0]


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    monkeypatch.setattr(solving, "STOP_SECONDS", PATIENCE)


def test_stops_are_solved_nearest_first_and_each_has_its_own_value(pool, eventually, monkeypatch):
    asked = []

    def submit(pool, owner, game, neighbour, then):
        asked.append((game.C, neighbour.scenario.C))
        return solving.submit_stop(pool, owner, game, neighbour, then)

    monkeypatch.setattr(across, "submit_stop", submit)
    sweep = Across(pool, "ann", GAME)
    sweep.note(SolveProgress(solve(GAME)))
    sweep.fill(STOPS, GAME.C)
    eventually(lambda: not sweep.active, PATIENCE)

    assert asked[:2] == [(0.3, 0.25), (0.2, 0.25)]
    assert set(asked[2:4]) == {(0.125, 0.2), (0.5, 0.3)}
    assert asked[4:] == [(1.0, 0.5), (2.0, 1.0)]
    for C, result in zip(STOPS, sweep.results(STOPS), strict=True):
        assert (result.scenario.C, result.status) == (C, "proved")
        assert result.value == pytest.approx(solve(GAME.replace(C=C)).value, abs=2e-6)


def test_where_every_plan_is_as_good_neighbours_show_the_same_one(pool, eventually):
    # No lead reaches such a C, so only the totals count.
    stops = [2.0, 2.5, 3.0, 4.0]
    sweep = Across(pool, "ann", GAME)
    sweep.note(SolveProgress(solve(GAME.replace(C=2), seed=5)))
    sweep.fill(stops, 2.0)
    eventually(lambda: not sweep.active, PATIENCE)
    for player in (1, 2):
        mixes = [result.mix(player) for result in sweep.results(stops)]
        means = [np.tensordot(mix.probabilities, mix.allocations, 1) for mix in mixes]
        assert np.ptp(means, axis=0).max() < 1e-6


def test_a_halted_sweep_keeps_what_it_has_and_can_go_on(new_pool, eventually):
    spare = [False]
    sweep = Across(new_pool(time_to_spare=lambda: spare[0]), "ann", GAME)
    sweep.fill([0.5, 1.0], 0.5)
    assert sweep.active
    sweep.halt()
    assert (sweep.active, sweep.results([0.5, 1.0])) == (False, [None, None])
    spare[0] = True
    sweep.fill([0.5, 1.0], 0.5)
    eventually(lambda: all(sweep.results([0.5, 1.0])), PATIENCE)


def test_a_sweep_ends_at_its_share_of_memory(pool, eventually, monkeypatch):
    monkeypatch.setattr(across, "_MOST_BYTES", 1)
    sweep = Across(pool, "ann", GAME)
    sweep.fill(STOPS, 1.0)
    eventually(lambda: not sweep.active, PATIENCE)
    assert [result.scenario.C for result in filter(None, sweep.results(STOPS))] == [1.0]


def test_a_stop_that_is_far_from_settled_is_not_drawn(pool):
    sweep = Across(pool, "ann", GAME)
    sweep.note(SolveProgress(solve(GAME, time_limit=1e-6)))
    assert sweep.at(GAME.C).result.status == "stopped"
    assert sweep.results([GAME.C]) == [None]
