"""What one small change to a game does to its value, within a budget of time."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from blotto_core.engine.records import Result
from blotto_core.engine.solver import Solver
from blotto_core.experiments.changes import Change, Question, applied, promising_changes
from blotto_core.game.scenario import Scenario, travel
from blotto_core.game.validation import ScenarioError

SECONDS = 20.0
_SHORTEST_TRY, _LONGEST_TRY = 0.5, 4.0
_NOTHING = 4e-6  # Two values that are each proved to the solver's finest gap.

Band = tuple[float, float]


@dataclass(frozen=True)
class Value:
    """What a `Result` says about a game's value."""

    value: float
    found: Band
    proved: Band


@dataclass(frozen=True)
class Survey:
    """The changes tried so far, and how many that could matter have not been.

    A change leads to a new value, or to the "same" game in all but name, or is "impossible".
    """

    trials: dict[Change, Value | Literal["same", "impossible"]]
    untried: int


@dataclass(frozen=True)
class Effect:
    """What a change gains one player. ``proved`` holds whatever the ``certainty``.

    It is "proved" if that band leaves out 0, "estimated" if only the responses that search
    found do, "none" if the band is 0 itself, and otherwise "unknown".
    """

    change: Change
    size: float
    proved: Band
    certainty: Literal["proved", "estimated", "none", "unknown"]

    @property
    def known(self) -> bool:
        return self.certainty in ("proved", "estimated")


def survey_steps(result: Result, question: Question, seconds: float = SECONDS) -> Iterator[Survey]:
    """Solve the changed games from the result's mixes, the most promising first."""
    scenario = result.scenario
    changes, untried = promising_changes(result, question)
    trials: dict[Change, Value | Literal["same", "impossible"]] = {}
    alike: dict[Hashable, list[Change]] = {}
    unchanged = _options(scenario)
    for change in changes:
        try:
            options = _options(applied(scenario, change))
        except ScenarioError:
            trials[change] = "impossible"
            continue
        if options == unchanged:
            trials[change] = "same"
        else:
            alike.setdefault(options, []).append(change)
    untried += sum(map(len, alike.values()))
    yield Survey(dict(trials), untried)

    # A few answers that mean something are worth more than many that were cut short.
    searched = scenario.kind == "cyclic" and not scenario.whole_robots
    needed = _LONGEST_TRY / 4 if searched else 1.5 * result.seconds
    for done, group in enumerate(alike.values()):
        if seconds < _SHORTEST_TRY:
            return
        share = max(seconds / (len(alike) - done), needed, _SHORTEST_TRY)
        solver = Solver(
            applied(scenario, group[0]),
            warm_start=result,
            time_limit=min(share, seconds, _LONGEST_TRY),
            proof=not searched,
            threads=1,
        )
        for _ in solver:
            yield Survey(dict(trials), untried)
        new = solver.result
        trials |= dict.fromkeys(group, Value(new.value, new.found, new.proved))
        seconds, untried = seconds - new.seconds, untried - len(group)
        yield Survey(dict(trials), untried)


def effects(result: Result, survey: Survey, player: int) -> list[Effect]:
    """What the changes that concern a player gain them. For an edge, what having it gains.

    Known gains come first, from the largest, and known losses last.
    """
    found = []
    for change, trial in survey.trials.items():
        if change.player in (player, None) and trial != "impossible":
            nothing = Effect(change, 0.0, (0.0, 0.0), "none")
            found.append(nothing if trial == "same" else _effect(result, change, trial, player))
    return sorted(
        found, key=lambda each: (-round(each.size, 5) * each.known, each.certainty == "none")
    )


def _effect(result: Result, change: Change, new: Value, player: int) -> Effect:
    sign = (1 if player == 1 else -1) * (-1 if change.question == "close" else 1)
    # More options or more robots never hurt, but an edge that both may take can.
    least = -np.inf if change.player is None else 0.0

    def gain(after: Band, before: Band) -> Band:
        low, high = sorted((sign * (after[0] - before[1]), sign * (after[1] - before[0])))
        return max(low, least), max(high, least)

    proved, found = gain(new.proved, result.proved), gain(new.found, result.found)
    size = float(np.clip(sign * (new.value - result.value), *proved))
    effect = Effect(change, size, proved, "unknown")
    if max(map(abs, proved)) <= _NOTHING * min(1.0, result.scenario.node_weights.sum()):
        return replace(effect, size=0.0, certainty="none")
    # A difference must be larger than the doubt about it, or its digits would mean nothing.
    if _stands_out(size, proved):
        return replace(effect, certainty="proved")
    return replace(effect, certainty="estimated") if _stands_out(size, found) else effect


def _stands_out(size: float, band: Band) -> bool:
    return band[0] * band[1] > 0 and abs(size) > band[1] - band[0]


def _options(scenario: Scenario) -> Hashable:
    """How many robots have each set of destinations, which is all that edges and starts decide."""
    amounts: dict[tuple[int, int, bytes], float] = {}
    for player in (1, 2):
        for row, start in enumerate(scenario.start(player)):
            allowed = travel(scenario, player, row).allowed
            for node in np.flatnonzero(start):
                key = (player, row, np.packbits(allowed[node]).tobytes())
                amounts[key] = amounts.get(key, 0.0) + start[node]
    return frozenset(amounts.items())
