"""What one browser tab is working on. It lives outside the widgets, which pages forget."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

import streamlit as st

from blotto_core import Result, Scenario, ScenarioError, preset
from blotto_ui.frame import address
from blotto_ui.frame.run import Run, Settings
from blotto_ui.jobs import Across, Job, current_owner, pool, submit_solve

FIRST_GAME = "one-g2"


@dataclass
class _Session:
    run: Run
    address: address.Address
    link_problem: str = ""
    previous: Scenario | None = None
    pinned: Result | None = None
    values: dict[str, Any] = field(default_factory=dict)


def begin(first_game: str) -> None:
    """A new tab whose address holds no game gets this preset."""
    _session(first_game)


def _session(first_game: str = FIRST_GAME) -> _Session:
    if (session := st.session_state.get("_blotto")) is None:
        # The address is read only here. From then on it follows the session.
        try:
            linked, problem = address.read(), ""
        except ScenarioError as error:
            linked, problem = None, str(error)
        first = Run(
            linked or preset(first_game),
            partial(submit_solve, user_id()),
            partial(Across, pool(), user_id()),
            crowded=pool().crowded,
            checkpoint=give_way_to_new_input,
        )
        session = st.session_state["_blotto"] = _Session(first, address.Address(), problem)
    return session


def give_way_to_new_input() -> None:
    """Streamlit ends a superseded run when that run next touches its state."""
    st.session_state.get("_blotto")


def user_id() -> str:
    """This tab's name as an owner of jobs."""
    return current_owner()


def run() -> Run:
    """The solve of the current scenario."""
    return _session().run


def scenario() -> Scenario:
    """The game that every page shows."""
    return run().scenario


def set_scenario(edited: Scenario) -> None:
    """Take an edit of the game, and cancel the solve that it supersedes."""
    if edited is not scenario():
        _change(edited, warm=True)


def load_scenario(loaded: Scenario, *, keep_previous: bool = False) -> None:
    """Replace the game as a whole. The old one stays at hand as `previous_scenario`.

    With ``keep_previous``, the one that was at hand stays so instead.
    """
    if loaded != scenario():
        if not keep_previous:
            _session().previous = scenario()
        _change(loaded, warm=False)


def previous_scenario() -> Scenario | None:
    """The game that `load_scenario` last replaced."""
    return _session().previous


def _change(changed: Scenario, warm: bool) -> None:
    session = _session()
    session.run.change_scenario(changed, warm=warm)
    session.link_problem = ""
    write_address()


def write_address() -> None:
    """Make the page's address open the current game."""
    _session().address.write(scenario())


def link_problem() -> str:
    """Why the link that opened this tab could not be read, until it is dismissed."""
    return _session().link_problem


def dismiss_link_problem() -> None:
    _session().link_problem = ""


def result() -> Result | None:
    """The best result so far for the current scenario. This starts no solve."""
    return run().result()


def adopt_result(opened: Result) -> None:
    """Show a saved result, and its scenario, without solving."""
    load_scenario(opened.scenario)
    run().adopt(opened)


def settings() -> Settings:
    return run().settings


def pinned() -> Result | None:
    """The result that later ones are compared with."""
    return _session().pinned


def pin(kept: Result | None) -> None:
    _session().pinned = kept


def remembered(key: str, default: Any) -> Any:
    """A page's own value, kept across page changes."""
    return _session().values.get(key, default)


def remember(key: str, value: Any) -> None:
    _session().values[key] = value


def run_while_shown(name: str, job: Job) -> None:
    """Keep this job going until the user turns to another page or view."""
    if job.view().state == "paused":
        job.resume()
    remember("shown_jobs", remembered("shown_jobs", {}) | {name: job})


def turn_to(level: Literal["page", "view"], name: str) -> None:
    if name != remembered(f"shown_{level}", name):
        for job in remembered("shown_jobs", {}).values():
            pool().hold(job, steps=0)
    remember(f"shown_{level}", name)
