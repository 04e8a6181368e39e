"""The Solve page's views: one picture of the run, and the details one step behind it."""

import streamlit as st

from blotto_core import Result
from blotto_ui.figures.convergence import gap_figure
from blotto_ui.frame import state
from blotto_ui.frame.sticky import choose_for, sticky
from blotto_ui.views.solve import iterations, result_charts
from blotto_ui.widgets.chart import chart

CLOSING, INSIDE, MIXES, SYMBOLS = "Closing in", "Inside an iteration", "The mixes", "In symbols"
_CHOICE = "solve-view"
_HEIGHT = 340


def show(result: Result | None = None) -> None:
    """Without a result, the empty axes."""
    iteration = iterations.chosen(result) if result else None
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        view = sticky(
            st.segmented_control,
            "View",
            _CHOICE,
            CLOSING,
            options=[CLOSING, INSIDE, MIXES, SYMBOLS],
            required=True,
            label_visibility="collapsed",
        )
        if result and result.history and view != MIXES:
            iterations.scrubber(result, iteration)
    if view == SYMBOLS:
        _in_symbols(result, iteration)
    elif view == CLOSING or result is None:
        result_charts.convergence(result, key="convergence", height=_HEIGHT, upto=iteration)
    elif view == INSIDE:
        iterations.details(result, iteration)
    else:
        result_charts.mixes(result)


def look_inside() -> None:
    """Go from the first view to the one that shows what a step does."""
    choose_for(_CHOICE, lambda view: INSIDE if view in (None, CLOSING) else view)


def _in_symbols(result: Result | None, iteration: int | None) -> None:
    history, target = (result.history, result.gap) if result else ((), state.run().target_gap)
    bounds, gap = st.columns([5, 3], gap="medium")
    with bounds:
        result_charts.convergence(
            result, key="convergence_symbols", height=_HEIGHT - 20, upto=iteration, symbols=True
        )
    with gap:
        chart(
            lambda: gap_figure(history, target, upto=iteration),
            key="gap",
            caption="The run ends when the proved gap reaches the target.",
            height=_HEIGHT - 20,
            depends=(result, target, iteration),
        )
