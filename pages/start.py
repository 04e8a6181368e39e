"""The first screen: a small game being solved, and the presets."""

import streamlit as st

from blotto_core import Result
from blotto_ui.figures.graph import graph_figure
from blotto_ui.frame import shell, state
from blotto_ui.views.solve import result_charts
from blotto_ui.views.start import gallery
from blotto_ui.widgets.chart import chart

shell.page("Blotto Lab", c_control=True)
game, presets = st.columns([3, 1], gap="medium")


def view(result: Result | None = None) -> None:
    scenario = result.scenario if result else state.scenario()
    board, bounds = st.columns([2, 3], gap="medium")
    with board:
        chart(
            lambda: graph_figure(scenario, height=350),
            key="start_graph",
            caption="Where the robots start, and where they may go.",
            depends=scenario,
        )
    with bounds:
        result_charts.convergence(result, key="start_convergence", height=350)
    if result:
        result_charts.mixes(result)


with game:
    st.markdown(
        ":blue[**Player 1**] and :orange[**Player 2**] move their robots at the same moment, at "
        "most one step along the arrows, and whoever is then stronger on a node wins it. "
        "A plan that can be guessed can be beaten, so both pick at random from a *mix* of plans. "
        "Blotto Lab finds the best mixes and the game’s *value*: "
        "how many more nodes Player 1 wins than Player 2, on average."
    )
    shell.live_result(view, every=0.5, meanwhile=view)

with presets:
    gallery.show()
