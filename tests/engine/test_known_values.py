import itertools
import json
from pathlib import Path

import pytest

from benchmarks.games import sparse_game
from blotto_core import Solver, solve
from blotto_core.files.result_json import result_from_json

ONE_TYPE = [
    "one-g2",
    "one-g2-c0.1",
    "one-g2-c0.07",
    "one-g2-no-stay",
    "one-g1-c0.0625",
    "one-g3-c0.1",
    "one-6-against-5",
    "one-weighted-path",
    "one-10-weighted",
    "linear-g2",
]
PATIENT = 600  # So that a slow machine changes no outcome.


@pytest.mark.parametrize(
    ("name", "method"),
    [(name, "auto") for name in ONE_TYPE]
    + [(name, "milp") for name in ("one-g2", "one-weighted-path", "linear-g2", "one-g2-no-stay")]
    + [("one-g2", "paper"), ("one-weighted-path", "paper")],
)
def test_one_type_values_are_exact_and_proved(name, method, case, known_values, assert_sound):
    result = solve(case(name), method=method, time_limit=PATIENT)
    exact = known_values[name]["value"][0]
    assert result.status == "proved"
    assert result.value == pytest.approx(exact, abs=1e-6)
    assert result.proved[0] - 1e-9 <= exact <= result.proved[1] + 1e-9  # It is listed to 9 places.
    assert_sound(result)


@pytest.mark.parametrize(
    ("name", "gap"),
    [("cyclic-g2", 0.02), ("cyclic-g1", 0.3), ("cyclic-g1-c0.75", 0.1), ("cyclic-g3", 0.75)],
)
def test_cyclic_values_are_inside_the_proved_band(name, gap, case, known_values, assert_sound):
    result = solve(case(name), gap=gap, time_limit=PATIENT)
    low, high = known_values[name].get("value") or [known_values[name]["estimate"]] * 2
    assert result.status == "proved"
    assert result.proved[0] <= (low + high) / 2 <= result.proved[1]
    assert_sound(result)


@pytest.mark.parametrize(
    ("name", "gap", "value"),
    [("cyclic-g2", 0.02, 0.0595), ("cyclic-g1", 0.05, 0), ("cyclic-g3", 0.05, -0.046)],
)
def test_cyclic_estimates_stand_up(name, gap, value, case, assert_sound):
    result = solve(case(name), gap=gap, proof=False, time_limit=PATIENT)
    assert result.status == "estimated"
    assert result.value == pytest.approx(value, abs=0.01)
    assert_sound(result)


def test_a_narrow_ramp_keeps_the_symmetric_value_inside_the_band(case, assert_sound):
    result = solve(case("cyclic-g1-c0.0625"), gap=1.0, time_limit=PATIENT)
    assert result.status == "proved"
    assert result.proved[0] <= 0 <= result.proved[1]
    assert_sound(result)


def listed(folder):
    values = json.loads((Path(__file__).parents[1] / "cases" / folder / "values.json").read_text())
    return [(f"{folder}/{name}", known["value"][0]) for name, known in values.items()]


@pytest.mark.parametrize(("name", "exact"), listed("classic") + listed("rules"))
def test_classic_games_and_those_of_format_2_are_proved(name, exact, case):
    result = solve(case(name), time_limit=PATIENT)
    assert (result.status, result.gap) == ("proved", 1e-6)
    assert result.proved[0] - 1e-8 <= exact <= result.proved[1] + 1e-8
    assert result_from_json(result.to_dict()).value == result.value  # This checks every move.


@pytest.mark.parametrize(
    "change",
    [
        {"player1": [10] * 10, "player2": [9] * 10},
        {"edges": [(1, castle) for castle in range(2, 11)]},
        {"player1": [1] + [0] * 9, "player2": [0.9] + [0] * 9, "C": 0.01},
        {"edges": [(n, n % 10 + 1) for n in range(1, 11)], "horizon": 9},
        {"whole_robots": True, "C": 1e-9},
    ],
    ids=["spread out", "a star", "fractions", "a fast ring", "whole"],
)
def test_a_classic_game_is_known_however_it_is_written(change, case):
    result = solve(case("classic/castles-100-against-90").replace(**change), time_limit=PATIENT)
    assert (result.status, len(result.history)) == ("proved", 1)
    assert result.value == pytest.approx(5.35613128, abs=1e-6)


def test_a_sparse_game_with_one_hard_proof_gives_that_one_the_slack():
    steps = Solver(sparse_game("homogeneous", 50, 40), gap=0.5, time_limit=600)
    assert any(step.result.status == "proved" for step in itertools.islice(steps, 200))
