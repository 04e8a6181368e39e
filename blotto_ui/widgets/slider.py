"""A slider that reports during the drag, which ``st.slider`` does not."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import streamlit as st
from streamlit.components.v2 import component

from blotto_ui.hosting.assets import beside
from blotto_ui.hosting.internals import SCRIPT_IS_BUSY, session_id
from blotto_ui.hosting.scripts import served

_HTML = """
<div class="blotto-slider">
  <span><b></b> <small></small></span>
  <button type="button" aria-pressed="false" hidden></button>
  <div class="blotto-track">
    <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
      <path class="band"/><path class="zero"/><path class="line"/><path class="dot"/>
    </svg>
    <small aria-hidden="true">value</small>
    <input type="range" min="0" step="1">
  </div>
  <input type="text" inputmode="decimal">
  <div role="alert"></div>
</div>
"""
_mount = component(
    "blotto_slider",
    html=_HTML,
    js=served(
        f"const BUSY = {SCRIPT_IS_BUSY!r};\n"
        + "".join(
            beside(__file__, f"{name}.js") for name in ("typed_number", "slider_plot", "slider")
        )
    ),
    isolate_styles=False,
)
_mount_curve = component(
    "blotto_slider_curve", js=beside(__file__, "slider_curve.js"), isolate_styles=False
)


class Point(NamedTuple):
    """The game's value at one stop, within its proved bounds, and as the status line writes it."""

    stop: float
    value: float
    low: float
    high: float
    words: str


def curve(key: str, points: Sequence[Point]) -> None:
    """Draw a curve along the slider of that key, and give it a button that sweeps its stops."""
    _mount_curve(key=f"{key}_curve", data={"slider": key, "points": tuple(points)})


def new_choice(key: str) -> Iterator[float]:
    """The value that the user has chosen meanwhile, if any. Loop over it before `show`.

    New input can cut a run short at any step, so the choice counts as taken only once the loop's
    body has ended. For the same reason this is no callback.
    """
    choice = (st.session_state.get(key) or {}).get("choice")
    # A tab that the server has forgotten sends its last choice again, which may be another game's.
    if not choice or choice.get("session") != session_id():
        return
    if choice["ticket"] != st.session_state.get(f"{key}_ticket"):
        yield choice["value"]
        st.session_state[f"{key}_ticket"] = choice["ticket"]


def show(
    label: str,
    value: float,
    stops: Sequence[float],
    *,
    key: str,
    limits: tuple[float, float],
    hint: str = "",
    help: str = "",
    whole: bool = False,
) -> None:
    """A slider over positive ``stops``, beside a box for any value within ``limits``."""
    _mount(
        key=key,
        data={
            "key": key,
            "label": label,
            "hint": hint,
            "help": help,
            "value": value,
            # Streamlit would import pandas to see whether a list is a table.
            "stops": tuple(stops),
            "limits": limits,
            "whole": whole,
            "ticket": st.session_state.get(f"{key}_ticket"),
            "session": session_id(),
        },
        on_choice_change=lambda: None,
    )
