"""Fictitious play (Brown, 1951), raced against the double oracle on the same game."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event
from typing import Any

import numpy as np

from blotto_core import Solver
from blotto_core.engine.records import Iteration, Method, Response, Result
from blotto_core.engine.runtime.sleep import time_awake
from blotto_core.experiments.endings import GAP_REACHED, out_of_time, why_it_ended
from blotto_core.experiments.responses import (
    SECONDS_PER_RESPONSE,
    describe_responses,
    for_both_players,
    load_search,
    respond,
)
from blotto_core.experiments.running import TIME_LIMIT, Steps, check_size, follow
from blotto_core.experiments.table import Table, history_rows
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import payoff_matrix
from blotto_core.game.scenario import Scenario

ITERATIONS = 200
MAX_ITERATIONS = 2000
_LEAST_SECONDS = 0.25  # For a response: a search cut shorter would flatter the last gap.
_SAME_STRATEGY_DIGITS = 9  # Of amounts in units of C.


@dataclass(frozen=True, eq=False, repr=False)
class Race(Table):
    """The double oracle's result, and fictitious play's iterations out of at most ``total``."""

    double_oracle: Result
    fictitious_play: tuple[Iteration, ...]
    exact_responses: int
    total: int
    time_limit: float = TIME_LIMIT

    @property
    def done(self) -> int:
        return len(self.fictitious_play)

    @property
    def histories(self) -> dict[str, tuple[Iteration, ...]]:
        """Each algorithm's iterations, by its name."""
        return {
            "double oracle": self.double_oracle.history,
            "fictitious play": self.fictitious_play,
        }

    @property
    def ending(self) -> str:
        """What completes "Fictitious play stopped because", or "" if it has more to do."""
        if not self.done:
            return ""
        last = self.fictitious_play[-1]
        if last.U_u - last.U_l <= self.double_oracle.gap:
            return GAP_REACHED
        if self.done == self.total:
            return "it had run all the iterations asked for"
        return out_of_time(self.time_limit) if last.seconds >= self.time_limit else ""

    @property
    def notes(self) -> list[str]:
        """Sentences on how each side obtained its responses, and why it stopped."""
        if self.double_oracle.method == "auto":
            notes = [
                "The double oracle takes many quick responses per iteration, and fictitious play "
                "one thorough response per player. With method milp, both take one."
            ]
        else:
            notes = ["Both algorithms take one response per player and iteration."]
        if self.done:
            reason = why_it_ended(self.double_oracle, self.time_limit, proof=False)
            notes.append(f"The double oracle stopped because {reason}.")
            if self.ending:
                notes.append(f"Fictitious play stopped because {self.ending}.")
            responses = describe_responses(self.exact_responses, 2 * self.done)
            notes.append(f"Fictitious play: {responses[0].lower()}{responses[1:]}")
        return notes

    def rows(self) -> list[dict[str, Any]]:
        """A row per algorithm and iteration."""
        return [
            {"algorithm": name} | row
            for name, history in self.histories.items()
            for row in history_rows(history)
        ]

    def __repr__(self) -> str:
        return f"<Race: {self.done} iterations of fictitious play against {self.double_oracle!r}>"


def run_fictitious_play(
    scenario: Scenario,
    *,
    iterations: int = ITERATIONS,
    seed: int = 0,
    gap: float | None = None,
    time_limit: float = TIME_LIMIT,
    method: Method = "auto",
    progress: Callable[[Race], object] | None = None,
    cancel: Event | None = None,
) -> Race:
    """Run the double oracle, then fictitious play, each until ``gap`` or ``time_limit``.

    Both are judged by the responses found, with no proof afterwards. Fictitious play also
    stops after ``iterations``.
    """
    steps = race_steps(
        scenario, iterations=iterations, seed=seed, gap=gap, time_limit=time_limit, method=method
    )
    return follow(steps, progress, cancel)


def race_steps(
    scenario: Scenario,
    *,
    iterations: int = ITERATIONS,
    seed: int = 0,
    time_limit: float = TIME_LIMIT,
    **solver_options: Any,
) -> Steps[Race]:
    """The record after each iteration of either algorithm."""
    iterations = check_size("iterations", iterations, MAX_ITERATIONS)
    for snapshot in Solver(
        scenario, seed=seed, time_limit=time_limit, proof=False, **solver_options
    ):
        race = Race(snapshot.result, (), 0, iterations, time_limit)
        yield race
    for row, exact in _fictitious_play(scenario, seed, time_limit):
        race = replace(
            race,
            fictitious_play=(*race.fictitious_play, row),
            exact_responses=race.exact_responses + exact,
        )
        yield race
        if race.ending:
            return


class _Tally:
    """How often one player has played each allocation."""

    def __init__(self, scenario: Scenario) -> None:
        self._unit = scenario.C
        self._positions: dict[bytes, int] = {}
        self._counts: list[int] = []
        self.allocations: Floats = np.empty((0, *scenario.player1.shape))

    def add(self, allocation: Floats) -> bool:
        """Count one more play, and say whether the allocation is new."""
        key = (np.round(allocation / self._unit, _SAME_STRATEGY_DIGITS) + 0.0).tobytes()
        if key in self._positions:
            self._counts[self._positions[key]] += 1
            return False
        self._positions[key] = len(self._counts)
        self._counts.append(1)
        self.allocations = np.concatenate([self.allocations, allocation[None]])
        return True

    def mix(self) -> Mix:
        return Mix(np.array(self._counts) / sum(self._counts), self.allocations)


def _fictitious_play(
    scenario: Scenario, seed: int, time_limit: float
) -> Steps[tuple[Iteration, int]]:
    """Iterations until time runs out, each with its number of exact responses.

    Both players respond at once to the average of all that the other has played.
    """
    rngs = {player: np.random.default_rng([seed, player]) for player in (1, 2)}
    first, second = _Tally(scenario), _Tally(scenario)
    for player, tally in ((1, first), (2, second)):
        sets = [scenario.reachable_set(player, row) for row in range(scenario.type_count)]
        tally.add(np.concatenate([reachable.sample(rngs[player], 1) for reachable in sets]))
    payoffs = payoff_matrix(scenario, first.allocations, second.allocations)
    load_search(scenario)
    seconds = 0.0

    def answer(player: int) -> Response:
        own, other = (x, y) if player == 1 else (y, x)
        utilities = (payoffs if player == 1 else payoffs.T) @ other.probabilities
        limit = np.clip((time_limit - seconds) / 2, _LEAST_SECONDS, SECONDS_PER_RESPONSE)
        return respond(scenario, player, other, own.allocations, utilities, rngs[player], limit)

    while seconds < time_limit:
        started = time_awake()
        x, y = first.mix(), second.mix()
        upper, lower = for_both_players(scenario, answer)
        expected = float(x.probabilities @ payoffs @ y.probabilities)
        if first.add(upper.allocation):
            row = payoff_matrix(scenario, upper.allocation[None], second.allocations)
            payoffs = np.vstack([payoffs, row])
        if second.add(lower.allocation):
            column = payoff_matrix(scenario, first.allocations, lower.allocation[None])
            payoffs = np.hstack([payoffs, column])
        seconds += time_awake() - started
        iteration = Iteration(
            U_l=lower.utility,
            U_u=upper.utility,
            expected_utility=expected,
            seconds=seconds,
            support_sizes=(len(x), len(y)),
            proved=(lower.proved, upper.proved),
            phase="search",
        )
        yield iteration, upper.exact + lower.exact
