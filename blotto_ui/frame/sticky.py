"""Widgets that keep their value when the user leaves the page, which Streamlit's own do not."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from blotto_ui.frame import state


def sticky(widget: Callable[..., Any], label: str, name: str, default: Any, **settings: Any) -> Any:
    key = f"kept-{name}"
    value = st.session_state.get(key, state.remembered(f"{key}-value", default))
    if "options" in settings and value not in settings["options"]:
        value = default
    st.session_state[key] = value
    state.remember(f"{key}-value", value)
    return widget(label, key=key, **settings)


def choose_for(name: str, change: Callable[[Any], Any]) -> None:
    """From a callback: apply ``change`` to a sticky widget's value, or to None."""
    key = f"kept-{name}"
    st.session_state[key] = change(state.remembered(f"{key}-value", None))
