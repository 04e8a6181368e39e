"""Run the double oracle, or step through it."""

import streamlit as st

from blotto_core import Result
from blotto_ui.figures.convergence import gap_figure
from blotto_ui.frame import shell, state
from blotto_ui.views.solve import iterations, result_charts, solve_controls
from blotto_ui.widgets.chart import chart

HEIGHT = 270

shell.page("Solve", c_control=True)
controls = st.container(horizontal=True, vertical_alignment="center", key="solve_controls")


def view(result: Result | None = None) -> None:
    iteration = iterations.chosen(result) if result else None
    history, target = (result.history, result.gap) if result else ((), state.run().target_gap)
    bounds, gap = st.columns([5, 3], gap="medium")
    with bounds:
        result_charts.convergence(result, key="convergence", height=HEIGHT, upto=iteration)
    with gap:
        chart(
            lambda: gap_figure(history, target, upto=iteration),
            key="gap",
            caption="The run ends when the proved gap reaches the target.",
            height=HEIGHT,
            depends=(result, target, iteration),
        )
    if result is None:
        return
    with st.container():
        if result.history:
            iterations.scrubber(result, iteration)
            iterations.details(result, iteration)
    result_charts.mixes(result)


shell.live_result(view, every=0.5, run_button=False, meanwhile=view)

# Filled last, because a quick solve has ended by now.
with controls:
    solve_controls.show()
