"""A slider that reports during the drag, which ``st.slider`` does not."""

from collections.abc import Sequence

import streamlit as st
from streamlit.components.v2 import component

from blotto_ui.hosting.internals import SCRIPT_IS_BUSY
from blotto_ui.style.assets import beside

_HTML = """
<div class="blotto-slider">
  <span><b></b> <small></small></span>
  <input type="range" min="0" step="1">
  <input type="text" inputmode="decimal">
  <div role="alert"></div>
</div>
"""
_mount = component(
    "blotto_slider",
    html=_HTML,
    js=f"const BUSY = {SCRIPT_IS_BUSY!r};\n" + beside(__file__, "slider.js"),
    isolate_styles=False,
)


def take_choice(key: str) -> float | None:
    """The value that the user chose since the last call, if any. Call it before `show`.

    This is no callback, because a rerun that is cut short can lose its callbacks.
    """
    choice = (st.session_state.get(key) or {}).get("choice")
    if not choice or choice["ticket"] == st.session_state.get(f"{key}_ticket"):
        return None
    st.session_state[f"{key}_ticket"] = choice["ticket"]
    return choice["value"]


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
            "label": label,
            "hint": hint,
            "help": help,
            "value": value,
            # Streamlit would import pandas to see whether a list is a table.
            "stops": tuple(stops),
            "limits": limits,
            "whole": whole,
            "ticket": st.session_state.get(f"{key}_ticket"),
        },
        on_choice_change=lambda: None,
    )
