"""The settings of a run, validated."""

import numbers
from dataclasses import dataclass
from functools import lru_cache
from typing import get_args

from blotto_core.engine.records import Method
from blotto_core.engine.responses.exact.listing import every_allocation
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, check_flag, check_positive, shown

METHODS: tuple[Method, ...] = get_args(Method)
DEFAULT_TIME_LIMIT = 60.0
CLOSE_ENOUGH = 1e-4  # The proved band at which a waiting user is served, of the total weight.
_MOST_FOR_EXACT = 100_000  # Allocations of one player.


@dataclass(frozen=True)
class Options:
    gap: float
    method: Method
    seed: int
    proof: bool
    threads: int


def default_gap(scenario: Scenario) -> float:
    """Only a finite cyclic game has an exact equilibrium, and only a small one's can be found."""
    return 0.02 if scenario.kind == "cyclic" and not _is_small_and_finite(scenario) else 1e-6


@lru_cache(maxsize=64)
def _is_small_and_finite(scenario: Scenario) -> bool:
    return all(every_allocation(scenario, player, _MOST_FOR_EXACT) for player in (1, 2))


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
