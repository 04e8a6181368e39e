"""Each user's latest run of each experiment, and its tie to the current game."""

from dataclasses import dataclass

import streamlit as st

from blotto_core import Scenario
from blotto_core.experiments.running import TIME_LIMIT
from blotto_core.game.scenario import game_key
from blotto_ui.frame import batch_view, state
from blotto_ui.frame.sticky import sticky
from blotto_ui.jobs.batch import Batch
from blotto_ui.views.experiments.kinds import Choices, Experiment


@dataclass(frozen=True)
class Launch:
    scenario: Scenario
    settings: Choices
    batch: Batch


def ask_solver_options() -> Choices:
    seed = sticky(st.number_input, "Seed", "seed", 0, min_value=0, max_value=2**31 - 1)
    with st.popover("Solver", icon=":material/tune:", width="stretch"):
        gap = sticky(
            st.number_input,
            "Gap",
            "gap",
            None,
            value=None,
            min_value=1e-9,
            step=0.01,
            format="%g",
            placeholder="0.000001, or 0.02 for cyclic robots",
        )
        time_limit = sticky(
            st.number_input,
            "Seconds for each solve, at most",
            "time-limit",
            TIME_LIMIT,
            min_value=0.1,
            max_value=600.0,
            step=5.0,
            format="%g",
        )
    return {"seed": seed, "gap": gap, "time_limit": time_limit}


def start(experiment: Experiment, scenario: Scenario, settings: Choices) -> None:
    """Run the experiment in place of its last run. Bad settings raise, and leave that one."""
    works = experiment.works(scenario, settings)
    last = _last(experiment)
    batch = batch_view.start(experiment.key, works, last.batch if last else None)
    state.remember(_name(experiment), Launch(scenario, settings, batch))


def current(experiment: Experiment, scenario: Scenario) -> Launch | None:
    """The last run, if it is of this game. It follows a change of C, and any other ends it."""
    run = _last(experiment)
    if run is None:
        return None
    if game_key(run.scenario.replace(C=scenario.C)) != game_key(scenario):
        run.batch.stop()
        state.remember(_name(experiment), None)
    elif run.scenario.C != scenario.C and run.settings.get("parameter") != "C":
        start(experiment, scenario, run.settings)
    return _last(experiment)


def _last(experiment: Experiment) -> Launch | None:
    return state.remembered(_name(experiment), None)


def _name(experiment: Experiment) -> str:
    return f"run-of-{experiment.key}"
