import threading

import pytest

from blotto_core import Scenario, ScenarioError, preset
from blotto_core.experiments import run_fictitious_play
from blotto_core.experiments.summaries import race_summary


def figures(race):
    return [(row.U_l, row.U_u, row.expected_utility) for row in race.fictitious_play]


def test_both_bracket_the_value_and_the_double_oracle_closes_first():
    race = run_fictitious_play(preset("one-6-against-5"), iterations=30, time_limit=120)
    assert race.done == 30
    assert "The double oracle stopped because the target gap was reached." in race.notes
    assert "Fictitious play stopped because it had run all the iterations asked for." in race.notes
    for row in race.fictitious_play:
        assert row.proved[0] - 1e-6 <= row.U_l <= 4 / 9 <= row.U_u <= row.proved[1] + 1e-6
        assert row.U_l <= row.expected_utility <= row.U_u
    double_oracle, fictitious = race_summary(race)
    assert double_oracle["gap"] <= 1e-6 < fictitious["gap"] < 1
    # Plans come up again, and then count as one strategy.
    assert max(race.fictitious_play[-1].support_sizes) < 30
    assert len(race.rows()) == 30 + len(race.double_oracle.history)


def test_searched_responses_are_labelled_and_repeat_from_the_seed():
    options = {"iterations": 3, "gap": 1.0, "time_limit": 120}
    race = run_fictitious_play(preset("cyclic-g2"), seed=1, **options)
    assert "found by search" in race.notes[-1]
    assert all(row.proved[0] <= 0.06 <= row.proved[1] for row in race.fictitious_play)
    assert figures(race) == figures(run_fictitious_play(preset("cyclic-g2"), seed=1, **options))
    assert figures(race) != figures(run_fictitious_play(preset("cyclic-g2"), seed=2, **options))


def test_it_stops_at_the_gap():
    race = run_fictitious_play(Scenario(nodes=["a"], edges=[], player1=[2], player2=[1], C=4))
    assert figures(race) == [pytest.approx((0.25, 0.25, 0.25))]
    assert race.ending == "the target gap was reached"


def test_it_says_when_time_ran_out():
    race = run_fictitious_play(preset("one-6-against-5"), iterations=2000, time_limit=1e-3)
    assert race.ending == "the time limit of 0.001 s ran out"


def test_cancelling_keeps_the_iterations_so_far():
    cancel = threading.Event()
    race = run_fictitious_play(
        preset("one-g2"), progress=lambda race: race.done == 2 and cancel.set(), cancel=cancel
    )
    assert (race.done, race.total) == (2, 200)
    assert race.ending == ""


def test_bad_iterations_are_named():
    with pytest.raises(ScenarioError, match=r"^iterations:"):
        run_fictitious_play(preset("one-g2"), iterations=0)
