"""The Solve page's buttons and settings."""

from dataclasses import replace
from typing import Any

import streamlit as st

from blotto_core.engine.options import default_gap
from blotto_ui.frame import state
from blotto_ui.frame.run import Run, Settings
from blotto_ui.style import text
from blotto_ui.views.solve import views

_METHODS = {
    "auto": "Fast search",
    "milp": "Exact (milp)",
    "paper": "The paper’s",
}
_METHOD_HELP = {
    "auto": "Adds many replies in each iteration, and proves the result.",
    "milp": "The paper’s algorithm: one exact reply each, from CBC. Best for stepping.",
    "paper": "The same with the paper’s own, slower, formulation.",
}
_LONGEST_RUN = 3600.0


def show() -> None:
    """Run, pause, step, stop and reset, then the method and the settings."""
    run = state.run()
    with st.container(horizontal=True, width="content", key="solve_buttons"):
        _buttons(run)
    with st.container(
        horizontal=True, width="content", vertical_alignment="center", key="solve_options"
    ):
        _options(run)


def _buttons(run: Run) -> None:
    job = run.view()
    if job.active:
        st.button("Pause", icon=":material/pause:", type="primary", width=110, on_click=run.pause)
    else:
        icon = ":material/replay:" if run.finished else ":material/play_arrow:"
        st.button("Run", icon=icon, type="primary", width=110, on_click=run.go)
    st.button("Step", icon=":material/skip_next:", on_click=_step)
    st.button("Stop", icon=":material/stop:", on_click=run.stop, disabled=job.ended)
    st.button("Reset", icon=":material/restart_alt:", on_click=run.reset)


def _options(run: Run) -> None:
    settings = run.settings
    st.segmented_control(
        "Method",
        list(_METHODS),
        default=settings.method,
        format_func=_METHODS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **_bound_to("method"),
    )
    panel = st.popover("Settings", icon=":material/tune:", key="solve_settings", on_change="rerun")
    if panel.open:
        with panel:
            _settings(settings, default_gap(run.scenario))


def _step() -> None:
    state.run().step()
    views.look_inside()


def _settings(settings: Settings, default: float) -> None:
    st.caption("  \n".join(f"**{_METHODS[name]}**: {does}" for name, does in _METHOD_HELP.items()))
    gap, time_limit, seed = st.columns(3)
    # With a value given, the box could not be emptied again.
    st.session_state.setdefault(_key("gap"), settings.gap)
    gap.number_input(
        "Gap",
        min_value=1e-9,
        max_value=1e15,
        value=None,
        step=0.01,
        format="%g",
        placeholder=text.exact(default),
        help="Stop when the bounds are this close. Left empty, a slow run also ends "
        "once further digits would hardly show.",
        **_bound_to("gap"),
    )
    time_limit.number_input(
        "Time limit (s)",
        min_value=0.1,
        max_value=_LONGEST_RUN,
        value=float(settings.time_limit),
        step=10.0,
        format="%g",
        **_bound_to("time_limit"),
    )
    seed.number_input(
        "Seed",
        min_value=0,
        max_value=2**31 - 1,
        value=settings.seed,
        help="Where the search’s random choices begin.",
        **_bound_to("seed"),
    )
    st.toggle(
        "Go on from the estimate to a proof",
        settings.proof,
        **_bound_to("proof"),
    )


def _bound_to(name: str) -> dict[str, Any]:
    return {"key": _key(name), "on_change": _apply, "args": [name]}


def _key(name: str) -> str:
    """A tab that the server has forgotten must not go on showing settings that are gone."""
    return f"setting_{name}_{state.user_id()}"


def _apply(name: str) -> None:
    run = state.run()
    run.change_settings(replace(run.settings, **{name: st.session_state[_key(name)]}))
