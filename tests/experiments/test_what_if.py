"""What small changes are worth, against solving each changed game by itself."""

import dataclasses

import pytest

from blotto_core import Scenario, preset, solve
from blotto_core.experiments.changes import Change, applied, promising_changes, reinforcement
from blotto_core.experiments.what_if import Survey, Value, effects, survey_steps
from blotto_ui.figures.what_if import change_in_words, size_in_words, what_if_figure

QUESTIONS = ("close", "build", "reinforce")
ROADS = Scenario(
    nodes=["a", "b", "c", "d"],
    edges=[("a", "b"), ("b", "c"), ("d", "c"), ("c", "d")],
    edge_lengths=[1, 1, 2, 5],
    player1=[3, 0, 0, 0],
    player2=[0, 0, 1, 2],
    speeds={"player1": [2], "player2": [2]},
    closed=[{"edge": ["d", "c"], "player": 2}],
    node_weights=[1, 1, 3, 1],
    whole_robots=True,
    C=1,
)


def surveyed(result, question, **options):
    *_, survey = survey_steps(result, question, **options)
    return survey


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("game", [preset("one-g2"), ROADS], ids=["ring", "roads"])
def test_each_effect_is_the_difference_between_two_values(game, question):
    result = solve(game)
    survey = surveyed(result, question, seconds=600)
    assert survey.untried == 0
    for player, sign in ((1, 1), (2, -1)):
        found = effects(result, survey, player)
        assert found[0].size == pytest.approx(max(effect.size for effect in found))
        for effect in found:
            gain = sign * (solve(applied(game, effect.change)).value - result.value)
            assert effect.size == pytest.approx(-gain if question == "close" else gain, abs=1e-5)
            assert effect.certainty == ("none" if abs(gain) < 1e-6 else "proved")
        figure = what_if_figure(game, question, player, found[:8])
        (labels,) = [each for each in figure["data"] if each.get("meta") == "effects"]
        assert size_in_words(found[0]) in labels["text"][0]


def test_an_edge_on_the_way_counts_and_one_out_of_reach_needs_no_solve():
    first = next(survey_steps(solve(ROADS), "close"))
    assert first.trials[Change("close", 1, 3, tail=2)] == "same"
    assert Change("close", 1, 2, tail=1) not in first.trials and first.untried == 2


def test_building_adds_a_usual_edge_or_opens_a_closed_one():
    built, opened = Change("build", None, 0, tail=3), Change("build", None, 2, tail=3)
    assert {built, opened} <= set(promising_changes(solve(ROADS), "build")[0])
    assert applied(ROADS, built).edge_lengths == (1, 1, 2, 5, 1)
    assert applied(ROADS, opened) == ROADS.replace(closed=None)
    assert [change_in_words(ROADS, each) for each in (built, opened)] == [
        "Build d → a (length 1)",
        "Open d → c to all",
    ]


def test_the_only_way_out_cannot_be_closed():
    result = solve(preset("one-g2").replace(allow_stay=False))
    survey = surveyed(result, "close")
    assert set(survey.trials.values()) == {"impossible"} and effects(result, survey, 1) == []


def test_one_more_robot_is_small_beside_the_army():
    amounts = [reinforcement(preset(name)) for name in ("one-g2", "cyclic-g3", "castles-100")]
    assert amounts == [0.1, 0.1, 1]


def test_without_time_nothing_is_solved_and_the_rest_is_counted():
    castles = solve(preset("castles-100"))
    survey = surveyed(castles, "close", seconds=0)
    assert survey.untried == 18 and set(survey.trials.values()) == {"same"}
    assert surveyed(castles, "build") == Survey({}, 0)


@pytest.mark.parametrize(
    ("new", "words", "certainty"),
    [
        (Value(0.9, (0.89, 0.91), (0.8, 1.0)), "≈+0.9", "proved"),
        (Value(0.2, (0.19, 0.21), (-0.5, 1.0)), "≈+0.2", "estimated"),
        (Value(0.03, (0.02, 0.04), (-0.5, 1.0)), "?", "unknown"),
        (Value(0.0, (-0.01, 0.01), (-0.1, 0.1)), "?", "unknown"),
    ],
)
def test_a_difference_inside_the_bounds_is_unknown(new, words, certainty):
    bands = {"value": 0.0, "found": (-0.01, 0.01), "proved": (-0.1, 0.1)}
    result = dataclasses.replace(solve(preset("one-g2")), **bands)
    (effect,) = effects(result, Survey({Change("build", None, 0, tail=1): new}, 0), 1)
    assert (size_in_words(effect), effect.certainty) == (words, certainty)
