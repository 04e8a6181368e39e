"""One game, solved for each of several values of C, of an I-ratio or of the horizon."""

import re
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from threading import Event
from typing import Any

import numpy as np

from blotto_core import Solver
from blotto_core.engine.options import check_scenario
from blotto_core.engine.records import Method, Result
from blotto_core.experiments.processes import solve_all
from blotto_core.experiments.running import TIME_LIMIT, Steps, check_size, follow
from blotto_core.experiments.table import Table, history_rows
from blotto_core.files.numbers import parse_number
from blotto_core.game import validation
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, shown

MAX_VALUES = 1000
WORKERS = 2
ALL_RATIOS = "I"
# The default values, as multiples of the game's own. At C = 1/4 they hold the paper's four.
_MULTIPLES = {"C": (0.25, 0.5, 1, 2, 3, 4), "horizon": (0.5, 1, 1.5, 2, 3, 4)}


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Table):
    """A result for each of the parameter's ``values``, or None where there is none yet."""

    parameter: str
    values: tuple[float, ...]
    results: tuple[Result | None, ...]

    @property
    def points(self) -> list[tuple[float, Result]]:
        """The values that are solved, each with its result."""
        pairs = zip(self.values, self.results, strict=True)
        return [(value, result) for value, result in pairs if result is not None]

    @property
    def done(self) -> int:
        return len(self.points)

    @property
    def total(self) -> int:
        return len(self.values)

    def rows(self) -> list[dict[str, Any]]:
        """A row per solved value."""
        return [
            {
                self.parameter: value,
                "value": result.value,
                "status": result.status,
                "found_low": result.found[0],
                "found_high": result.found[1],
                "proved_low": result.proved[0],
                "proved_high": result.proved[1],
                "support_1": len(result.player1),
                "support_2": len(result.player2),
                "iterations": len(result.history),
                "seconds": result.seconds,
                "seed": result.seed,
            }
            for value, result in self.points
        ]

    def curve_rows(self) -> list[dict[str, Any]]:
        """A row per solved value and iteration: the convergence curves."""
        return [
            {self.parameter: value} | row
            for value, result in self.points
            for row in history_rows(result.history)
        ]

    def __repr__(self) -> str:
        return f"<Sweep over {self.parameter}: {self.done} of {self.total} values solved>"


def run_sweep(
    scenario: Scenario,
    parameter: str = "C",
    values: Sequence[float] | None = None,
    *,
    seed: int = 0,
    gap: float | None = None,
    time_limit: float = TIME_LIMIT,
    method: Method = "auto",
    proof: bool = True,
    workers: int = WORKERS,
    progress: Callable[[Sweep], object] | None = None,
    cancel: Event | None = None,
) -> Sweep:
    """Solve the game from scratch for each value, ``workers`` at a time.

    ``parameter`` is "C", one ratio ("I12", "I23", …), "I" for all ratios together, or
    "horizon". The solver's options apply to each value.
    """
    check_scenario(scenario)
    sweep = empty_sweep(scenario, parameter, values)
    games = [vary(scenario, sweep.parameter, value) for value in sweep.values]
    workers = check_size("workers", workers, 64)
    options: dict[str, Any] = {
        "seed": seed,
        "gap": gap,
        "time_limit": time_limit,
        "method": method,
        "proof": proof,
        "threads": 1,
    }
    Solver(games[0], **options)  # Refuses bad options here, before any process starts.

    def steps() -> Steps[Sweep]:
        yield sweep
        results = list(sweep.results)
        with closing(solve_all(games, options, workers, cancel)) as finished:
            for index, result in finished:
                results[index] = result
                yield replace(sweep, results=tuple(results))

    return follow(steps(), progress, cancel)


def parameters(scenario: Scenario) -> list[str]:
    """What can be swept in this game."""
    ratios = _ratio_names(scenario)
    return ["C", *ratios, *[ALL_RATIOS] * (len(ratios) > 1), "horizon"]


def default_values(scenario: Scenario, parameter: str) -> tuple[float, ...]:
    """A spread around the game's own C or horizon, or usual ratios."""
    if parameter not in _MULTIPLES:
        return (1.25, 1.5, 2, 3, 5, 10) if scenario.kind == "cyclic" else (0.25, 0.5, 1, 2, 4, 8)
    own, values = getattr(scenario, parameter), []
    for factor in _MULTIPLES[parameter]:
        # A value may be past the limits, or leave robots that must move without the time to.
        with suppress(ScenarioError):
            value = float(f"{own * factor:.12g}")
            vary(scenario, parameter, value)
            values.append(value)
    return tuple(values) or (own,)


def parse_values(typed: str) -> list[float]:
    """Numbers or fractions, separated by spaces, commas or semicolons.

    >>> parse_values("1/16, 0.25 1")
    [0.0625, 0.25, 1.0]
    """
    for word in re.split(r"[\s;]+", typed):
        if re.fullmatch(r"\d+,\d+,?", word):
            raise ScenarioError(
                f"values: {shown(word)} could be one number or two. Write decimals with a point, "
                "and put a space between numbers."
            )
    try:
        return [parse_number(word, "point") for word in re.findall(r"[^\s,;]+", typed)]
    except ScenarioError as error:
        raise ScenarioError(f"values: {error}") from None


def empty_sweep(scenario: Scenario, parameter: str, values: Sequence[float] | None) -> Sweep:
    """A sweep with nothing solved yet, its values checked and in rising order."""
    known = {name.casefold(): name for name in parameters(scenario)}
    if not isinstance(parameter, str) or parameter.casefold() not in known:
        why = "" if scenario.ratios else " A game with one robot type has no ratios."
        raise ScenarioError(
            f"parameter: expected {' or '.join(known.values())}, got {shown(parameter)}.{why}"
        )
    parameter = known[parameter.casefold()]
    if values is None:
        values = default_values(scenario, parameter)
    entries = validation.check_list("values", values, "numbers")
    if not 1 <= len(entries) <= MAX_VALUES:
        raise ScenarioError(f"values: expected 1 to {MAX_VALUES} numbers, got {len(entries)}.")
    numbers = sorted({validation.check_number("values", entry) for entry in entries})
    for extreme in (numbers[0], numbers[-1]):
        try:
            vary(scenario, parameter, extreme)
        except ScenarioError as error:
            if parameter == "horizon" and str(error).startswith("player"):
                raise ScenarioError(
                    f"values: a horizon of {extreme:g} is too short. {error}"
                ) from None
            raise
    return Sweep(parameter, tuple(numbers), (None,) * len(numbers))


def vary(scenario: Scenario, parameter: str, value: float) -> Scenario:
    """The game with one parameter changed."""
    if parameter in _MULTIPLES:
        return scenario.replace(**{parameter: value})
    changed = [parameter in (name, ALL_RATIOS) for name in _ratio_names(scenario)]
    return scenario.replace(ratios=np.where(changed, value, scenario.ratios))


def _ratio_names(scenario: Scenario) -> list[str]:
    types = scenario.type_count
    return [f"I{first}{first % types + 1}" for first in range(1, len(scenario.ratios) + 1)]
