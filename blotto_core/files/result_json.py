"""A result from parsed JSON, checked as far as is possible without solving."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, get_args

import numpy as np

from blotto_core.engine.records import Iteration, Method, Phase, Result
from blotto_core.files import limits
from blotto_core.files.reachability import first_unreachable
from blotto_core.files.scenario_json import respelt, scenario_from_json
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import payoff_matrix
from blotto_core.game.scenario import FORMAT, Scenario
from blotto_core.game.validation import ScenarioError, check_format, check_keys, check_list, shown

_FIELDS = (
    *("format", "scenario", "value", "status", "found", "proved", "seconds"),
    *("gap", "method", "seed", "player1", "player2", "history"),
)
_MIX_FIELDS = ("probabilities", "allocations")
_ITERATION_FIELDS = tuple(field.name for field in fields(Iteration))
_TOLERANCE = 1e-6  # Of the sum of the node weights.
_BLOCK_ROWS = 256


def is_result(content: Any) -> bool:
    return isinstance(content, dict) and any(key.strip().lower() == "scenario" for key in content)


def result_from_json(content: Any) -> Result:
    data = respelt(content, _FIELDS)
    if isinstance(data, Mapping) and "format" in data:
        check_format(data["format"], FORMAT)
    check_keys("result", data, _FIELDS)
    scenario = scenario_from_json(data["scenario"])
    if type(data["seed"]) is not int:
        raise ScenarioError(f"seed: expected a whole number, got {shown(data['seed'])}.")
    result = Result(
        scenario=scenario,
        value=_number("value", data["value"]),
        player1=_mix("player1", data["player1"], scenario),
        player2=_mix("player2", data["player2"], scenario),
        found=_pair("found", data["found"]),
        proved=_pair("proved", data["proved"]),
        history=_history(data["history"]),
        seconds=_not_negative("seconds", data["seconds"]),
        gap=_not_negative("gap", data["gap"]),
        method=_choice("method", data["method"], get_args(Method)),
        seed=data["seed"],
    )
    if len(result.player1) * result.player2.allocations.size > limits.MAX_PAYOFF_TERMS:
        raise ScenarioError(
            "result: too large to check. Both players' numbers of strategies × types × nodes "
            f"may come to {limits.MAX_PAYOFF_TERMS:,} at most."
        )
    _check_reachable(result)
    _check_value_and_bounds(result)
    if str(data["status"]).strip().lower() != result.status:
        raise ScenarioError(
            f"status: the file says {shown(data['status'])}, but its bounds and gap make it "
            f"{result.status!r}."
        )
    return result


def _number(field: str, value: Any) -> float:
    # Utilities are sums of weights, so they may pass the limit on a scenario's numbers.
    if type(value) not in (int, float) or not abs(value) < 1e300:
        raise ScenarioError(f"{field}: expected a finite number, got {shown(value)}.")
    return float(value)


def _not_negative(field: str, value: Any) -> float:
    if _number(field, value) < 0:
        raise ScenarioError(f"{field}: must not be negative, got {shown(value)}.")
    return float(value)


def _pair(field: str, value: Any) -> tuple[float, float]:
    if not isinstance(value, list) or len(value) != 2:
        raise ScenarioError(f"{field}: expected two numbers, got {shown(value)}.")
    return _number(field, value[0]), _number(field, value[1])


def _choice(field: str, value: Any, choices: tuple[str, ...]) -> Any:
    if not isinstance(value, str) or value.strip().lower() not in choices:
        raise ScenarioError(f"{field}: expected one of {', '.join(choices)}, got {shown(value)}.")
    return value.strip().lower()


def _mix(field: str, content: Any, scenario: Scenario) -> Mix:
    data = check_keys(field, respelt(content, _MIX_FIELDS), _MIX_FIELDS)
    chances = check_list(f"{field}.probabilities", data["probabilities"], "numbers")
    if len(chances) > limits.MAX_STRATEGIES:
        raise ScenarioError(
            f"{field}: there are {len(chances):,} strategies, and the limit is "
            f"{limits.MAX_STRATEGIES:,}."
        )
    types, nodes = scenario.player1.shape
    amounts = [data["allocations"]]
    for length in (len(chances), types, nodes):
        if any(type(part) is not list or len(part) != length for part in amounts):
            raise ScenarioError(
                f"{field}.allocations: expected {len(chances)} × {types} × {nodes} numbers "
                "(strategies × types × nodes)."
            )
        amounts = [entry for part in amounts for entry in part]
    if not {*map(type, chances), *map(type, amounts)} <= {int, float}:
        raise ScenarioError(f"{field}: probabilities and allocations must be numbers.")
    try:
        return Mix(chances, data["allocations"])
    except ScenarioError as error:
        raise ScenarioError(f"{field}.{error}") from None


def _history(content: Any) -> tuple[Iteration, ...]:
    rows = check_list("history", content, "iterations")
    if len(rows) > limits.MAX_HISTORY:
        raise ScenarioError(f"history: the limit is {limits.MAX_HISTORY:,} iterations.")
    return tuple(_iteration(f"history, row {number}", row) for number, row in enumerate(rows, 1))


def _iteration(field: str, row: Any) -> Iteration:
    if not isinstance(row, dict) or row.keys() != set(_ITERATION_FIELDS):
        row = check_keys(field, respelt(row, _ITERATION_FIELDS), _ITERATION_FIELDS)
    sizes = _pair(f"{field}, support_sizes", row["support_sizes"])
    if any(size < 0 or size % 1 or size > 1e9 for size in sizes):
        raise ScenarioError(f"{field}, support_sizes: expected two counts, got {shown(sizes)}.")
    return Iteration(
        U_l=_number(f"{field}, U_l", row["U_l"]),
        U_u=_number(f"{field}, U_u", row["U_u"]),
        expected_utility=_number(f"{field}, expected_utility", row["expected_utility"]),
        seconds=_not_negative(f"{field}, seconds", row["seconds"]),
        support_sizes=(int(sizes[0]), int(sizes[1])),
        proved=_pair(f"{field}, proved", row["proved"]),
        phase=_choice(f"{field}, phase", row["phase"], get_args(Phase)),
    )


def _check_reachable(result: Result) -> None:
    for player in (1, 2):
        for robot_type in range(result.scenario.type_count):
            amounts = result.mix(player).allocations[:, robot_type]
            strategy = first_unreachable(result.scenario, player, robot_type, amounts)
            if strategy is not None:
                raise ScenarioError(
                    f"player{player}.allocations: in strategy {strategy + 1}, the robots of type "
                    f"{robot_type + 1} are where one move from their start cannot take them."
                )


def _check_value_and_bounds(result: Result) -> None:
    scenario, first, second = result.scenario, result.player1, result.player2
    row_payoffs, column_payoffs = np.empty(len(first)), np.zeros(len(second))
    for start in range(0, len(first), _BLOCK_ROWS):
        block = slice(start, start + _BLOCK_ROWS)
        payoffs = payoff_matrix(scenario, first.allocations[block], second.allocations)
        row_payoffs[block] = payoffs @ second.probabilities
        column_payoffs += first.probabilities[block] @ payoffs
    value = float(first.probabilities @ row_payoffs)
    slack = _TOLERANCE * float(scenario.node_weights.sum())
    if abs(value - result.value) > slack:
        raise ScenarioError(
            f"value: the file says {result.value:.7g}, but its two mixes give {value:.7g}."
        )
    for field, band, what, low, high in (
        ("found", result.found, "the value", value, value),
        ("proved", result.proved, "the found bounds", *result.found),
        (
            "proved",
            result.proved,
            "what the file's own strategies get",
            column_payoffs.min(),
            row_payoffs.max(),
        ),
    ):
        if band[0] > low + slack or band[1] < high - slack:
            inner = f"{low:.7g}" if low == high else f"[{low:.7g}, {high:.7g}]"
            raise ScenarioError(
                f"{field}: [{band[0]:.7g}, {band[1]:.7g}] must contain {what}, {inner}."
            )
