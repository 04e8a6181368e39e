"""The Solve page's buttons and settings."""

import streamlit as st

from blotto_core.engine.options import default_gap
from blotto_ui.frame import state
from blotto_ui.frame.run import Settings
from blotto_ui.style import text

_METHODS = {
    "auto": "Fast search that adds many replies at once, then a proof.",
    "milp": "The paper’s algorithm: one exact reply each per iteration. Best for stepping.",
    "paper": "The same with the paper’s own, slower, formulation.",
}
_LONGEST_RUN = 3600.0


def show() -> None:
    """Run, pause, step, stop and reset, then the settings."""
    run = state.run()
    job = run.view()
    if job.active:
        st.button("Pause", icon=":material/pause:", type="primary", width=110, on_click=run.pause)
    else:
        icon = ":material/replay:" if run.finished else ":material/play_arrow:"
        st.button("Run", icon=icon, type="primary", width=110, on_click=run.go)
    st.button("Step", icon=":material/skip_next:", on_click=run.step)
    st.button("Stop", icon=":material/stop:", on_click=run.stop, disabled=job.ended)
    st.button("Reset", icon=":material/restart_alt:", on_click=run.reset)
    settings = run.settings
    with st.popover("Settings", icon=":material/tune:"):
        _settings(settings, default_gap(run.scenario))
    st.caption(
        f"Method {settings.method}, gap {text.exact(run.target_gap)}, "
        f"time limit {text.exact(settings.time_limit)} s, seed {settings.seed}"
        + ("" if settings.proof else ", no proof")
    )


def _settings(settings: Settings, default: float) -> None:
    st.radio(
        "Method",
        list(_METHODS),
        index=list(_METHODS).index(settings.method),
        captions=list(_METHODS.values()),
        key="setting_method",
        on_change=_apply,
    )
    gap, time_limit, seed = st.columns(3)
    # With a value given, the box could not be emptied again.
    st.session_state.setdefault("setting_gap", settings.gap)
    gap.number_input(
        "Gap",
        min_value=1e-9,
        max_value=1e15,
        value=None,
        step=0.01,
        format="%g",
        placeholder=text.exact(default),
        help="Stop when the bounds are this close. Leave it empty for this game’s default.",
        key="setting_gap",
        on_change=_apply,
    )
    time_limit.number_input(
        "Time limit (s)",
        min_value=0.1,
        max_value=_LONGEST_RUN,
        value=float(settings.time_limit),
        step=10.0,
        format="%g",
        key="setting_time_limit",
        on_change=_apply,
    )
    seed.number_input(
        "Seed",
        min_value=0,
        max_value=2**31 - 1,
        value=settings.seed,
        help="Where the search’s random choices begin.",
        key="setting_seed",
        on_change=_apply,
    )
    st.toggle(
        "Go on from the estimate to a proof", settings.proof, key="setting_proof", on_change=_apply
    )


def _apply() -> None:
    chosen = {name: st.session_state[f"setting_{name}"] for name in Settings.__dataclass_fields__}
    state.run().change_settings(Settings(**chosen))
