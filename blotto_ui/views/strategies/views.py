"""The views of the Strategies page. Only the chosen one is computed."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from blotto_core import Result
from blotto_ui.frame import across_view, state
from blotto_ui.hosting.assets import beside
from blotto_ui.views.strategies import battles, details, plans, what_if

_VIEWS: dict[str, Callable[[Result, DeltaGenerator], None]] = {
    "A few plans": plans.show,
    "Battles": battles.show,
    "What if": what_if.show,
    "Across C": lambda result, _: across_view.show(result),
    "In detail": details.show,
}
STYLE = f"<style>{beside(__file__, 'views.css')}</style>"


def show(result: Result) -> None:
    """The row of choices, and the chosen view of a result."""
    toolbar = st.container(horizontal=True, vertical_alignment="center", key="strategies_toolbar")
    with toolbar:
        name = st.segmented_control(
            "View",
            list(_VIEWS),
            default=next(iter(_VIEWS)),
            key="strategies_view",
            required=True,
            label_visibility="collapsed",
            persist_state="session",
        )
    state.turn_to("view", name)
    # A container per view, so that one view's figures never stand in for another's.
    with st.container(key=f"view_{list(_VIEWS).index(name)}"):
        _VIEWS[name](result, toolbar)
