"""The settings of a run, validated."""

import numbers
from dataclasses import dataclass
from typing import get_args

from blotto_core.engine.records import Method
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, check_flag, check_positive, shown

METHODS: tuple[Method, ...] = get_args(Method)
DEFAULT_TIME_LIMIT = 60.0


@dataclass(frozen=True)
class Options:
    gap: float
    method: Method
    seed: int
    proof: bool
    threads: int


def default_gap(scenario: Scenario) -> float:
    return 0.02 if scenario.kind == "cyclic" else 1e-6


def check_count(field: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise ScenarioError(
            f"{field}: expected a whole number of at least {least}, got {shown(value)}."
        )
    return int(value)


def check_scenario(scenario: object) -> None:
    if not isinstance(scenario, Scenario):
        raise ScenarioError(
            f"scenario: expected a Scenario, got a {type(scenario).__name__}. Make one with "
            "Scenario(...), Scenario.from_graph, preset or load_scenario."
        )


def check_options(
    scenario: Scenario, gap: float | None, method: str, seed: int, proof: bool, threads: int
) -> Options:
    check_scenario(scenario)
    if method not in METHODS:
        raise ScenarioError(f"method: expected one of {', '.join(METHODS)}, got {shown(method)}.")
    return Options(
        gap=default_gap(scenario) if gap is None else check_positive("gap", gap),
        method=method,
        seed=check_count("seed", seed, 0),
        proof=check_flag("proof", proof),
        threads=check_count("threads", threads, 1),
    )
