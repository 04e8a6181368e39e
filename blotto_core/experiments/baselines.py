"""The six baselines under both schemes: one player leaves the equilibrium, the other responds."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from blotto_core import Solver
from blotto_core.engine.options import check_count
from blotto_core.engine.records import Result
from blotto_core.experiments.deviations import (
    BASELINE_NAMES,
    MAX_MIXED_VERTICES,
    Deviations,
    VertexSource,
)
from blotto_core.experiments.responses import (
    describe_responses,
    for_both_players,
    load_search,
    respond,
    utilities_against,
)
from blotto_core.experiments.running import TIME_LIMIT, Steps, check_size, follow
from blotto_core.experiments.table import Table
from blotto_core.game.scenario import Scenario

TRIALS = 30
MAX_TRIALS = 1000
DEVIATORS = (2, 1)  # The paper's first scheme alters player 2's mix, and its second player 1's.


@dataclass(frozen=True)
class Trial:
    """One altered mix. Both utilities are player 1's.

    ``utility`` is against the opponent's response, which is proved best if ``exact``.
    ``utility_unanswered`` is against the opponent's equilibrium mix.
    """

    baseline: int
    deviator: int
    number: int
    utility: float
    utility_unanswered: float
    exact: bool
    vertices: VertexSource | None


@dataclass(frozen=True, eq=False, repr=False)
class Baselines(Table):
    """The equilibrium, and the trials finished so far out of ``total``."""

    equilibrium: Result
    trials: tuple[Trial, ...]
    total: int
    seed: int

    @property
    def done(self) -> int:
        return len(self.trials)

    def utilities(self, baseline: int, deviator: int) -> list[float]:
        """Player 1's utility in each trial of baseline 1 to 6 in which that player deviates."""
        return [
            trial.utility
            for trial in self.trials
            if (trial.baseline, trial.deviator) == (baseline, deviator)
        ]

    @property
    def notes(self) -> list[str]:
        """Sentences on how the responses and the vertices were obtained."""
        return describe_trials(self.trials)

    def rows(self) -> list[dict[str, Any]]:
        """A row per trial."""
        low, high = self.equilibrium.proved
        return [
            {
                "baseline": trial.baseline,
                "alteration": BASELINE_NAMES[trial.baseline],
                "scheme": DEVIATORS.index(trial.deviator) + 1,
                "deviator": trial.deviator,
                "trial": trial.number,
                "utility": trial.utility,
                "utility_unanswered": trial.utility_unanswered,
                "response": "exact" if trial.exact else "search",
                "vertices": trial.vertices or "",
                "value": self.equilibrium.value,
                "proved_low": low,
                "proved_high": high,
                "seed": self.seed,
            }
            for trial in self.trials
        ]

    def __repr__(self) -> str:
        return f"<Baselines: {self.done} of {self.total} trials around {self.equilibrium!r}>"


def run_baselines(
    game: Scenario | Result,
    *,
    trials: int = TRIALS,
    seed: int = 0,
    gap: float | None = None,
    time_limit: float = TIME_LIMIT,
    proof: bool = True,
    progress: Callable[[Baselines], object] | None = None,
    cancel: Event | None = None,
) -> Baselines:
    """Alter each player's equilibrium mix in six ways, ``trials`` times each, and respond.

    A scenario is solved first, with ``gap``, ``time_limit`` and ``proof``. A result is used
    as it is.
    """
    steps = baseline_steps(
        game, trials=trials, seed=seed, gap=gap, time_limit=time_limit, proof=proof
    )
    return follow(steps, progress, cancel)


def baseline_steps(
    game: Scenario | Result, *, trials: int = TRIALS, seed: int = 0, **solver_options: Any
) -> Steps[Baselines]:
    """The record after each iteration of the solver, and then after each trial."""
    trials = check_size("trials", trials, MAX_TRIALS)
    seed = check_count("seed", seed, 0)
    total = trials * len(BASELINE_NAMES) * len(DEVIATORS)
    if isinstance(game, Result):
        record = Baselines(game, (), total, seed)
        yield record
    else:
        options: dict[str, Any] = {"time_limit": TIME_LIMIT} | solver_options
        for snapshot in Solver(game, seed=seed, **options):
            record = Baselines(snapshot.result, (), total, seed)
            yield record
    for trial in _play_trials(record.equilibrium, trials, seed):
        record = replace(record, trials=(*record.trials, trial))
        yield record


def _play_trials(equilibrium: Result, trials: int, seed: int) -> Steps[Trial]:
    scenario = equilibrium.scenario
    deviations = {
        player: Deviations(scenario, player, equilibrium.mix(player)) for player in DEVIATORS
    }
    # A vertex may be drawn twice, and the mix of all vertices is the same every time.
    answered: dict[tuple[int, int, bytes], Trial] = {}

    def play(number: int, baseline: int, deviator: int) -> Trial:
        rng = np.random.default_rng([seed, number, baseline, deviator])
        altered = deviations[deviator].draw(baseline, rng)
        vertices = deviations[deviator].vertex_source(baseline)
        key = (baseline, deviator, altered.allocations.tobytes())
        if key in answered:
            return replace(answered[key], number=number)
        responder = 3 - deviator
        own = equilibrium.mix(responder)
        utilities = utilities_against(scenario, responder, own.allocations, altered)
        response = respond(scenario, responder, altered, own.allocations, utilities, rng)
        unanswered = float(utilities @ own.probabilities)
        trial = Trial(
            baseline, deviator, number, response.utility, unanswered, response.exact, vertices
        )
        if vertices == "listed":
            answered[key] = trial
        return trial

    load_search(scenario)
    # Trial by trial, so that a run that is cancelled has as many of each baseline.
    for number, baseline in itertools.product(range(1, trials + 1), BASELINE_NAMES):
        pair = for_both_players(scenario, partial(play, number, baseline))
        yield from (pair[deviator - 1] for deviator in DEVIATORS)


def describe_trials(trials: tuple[Trial, ...]) -> list[str]:
    if not trials:
        return []
    exact = sum(trial.exact for trial in trials)
    notes = [describe_responses(exact, len(trials))]
    if exact < len(trials):
        notes.append(
            "A better response would only cost the deviator more. Each response is at least as "
            "good as the responder's best equilibrium strategy."
        )
    explanations: dict[VertexSource, str] = {
        "sampled": (
            f"there are more than {MAX_MIXED_VERTICES} vertices, so each trial of baseline 6 "
            f"mixes a uniform sample of {MAX_MIXED_VERTICES}."
        ),
        "ranked": (
            "there are too many vertices to list, so baselines 5 and 6 sample them by ranking "
            f"the nodes at random ({MAX_MIXED_VERTICES} for each mix), which is not uniform."
        ),
    }
    sampling = []
    for source, explanation in explanations.items():
        players = {trial.deviator for trial in trials if trial.vertices == source}
        if players:
            who = "both players" if len(players) == 2 else f"player {min(players)}"
            sampling.append(f"For {who} {explanation}")
    if not sampling and any(trial.vertices for trial in trials):
        sampling = ["Every vertex was listed, so baseline 6 is the same mix in each trial."]
    return notes + sampling
