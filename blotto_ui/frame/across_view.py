"""The game across every C: the value's curve along the slider, and the heatmaps of amounts."""

from functools import partial
from typing import Any

import streamlit as st

from blotto_core import Result
from blotto_core.game.scenario import type_names
from blotto_ui.figures.across import amount_across_figure, most_mixed_node
from blotto_ui.frame import sliders, state
from blotto_ui.frame.refresh import Sight, follow
from blotto_ui.frame.sticky import sticky
from blotto_ui.jobs import pool
from blotto_ui.style import text
from blotto_ui.widgets import slider
from blotto_ui.widgets.chart import chart

_HEIGHT = 330
_CURVE_SECONDS = 0.5
_HEATMAP_SECONDS = 1.0


def feed_slider() -> None:
    """Solve the slider's stops in the background, and hand it their values as they come."""
    run = state.run()
    stops = sliders.c_stops(run.scenario)

    def look() -> Sight:
        across = run.across(stops)
        # In a full room nothing will come for a while, and asking would only add to the load.
        return Sight(across.active and not pool().crowded(), across.version, _CURVE_SECONDS)

    def draw() -> None:
        results = run.across(stops).results(stops)
        before = state.remembered("curve_points", {})
        points = {result: before.get(result) or _point(result) for result in results if result}
        state.remember("curve_points", points)
        slider.curve(sliders.C_KEY, list(points.values()))

    with st.container(key="slider_feed"):
        follow("curve", draw, look, alone=True)


def _point(result: Result) -> slider.Point:
    return slider.Point(result.scenario.C, result.value, *result.proved, text.figure(result))


def show(result: Result) -> None:
    """For each player, how likely each amount on one node is, against C."""
    run, scenario = state.run(), result.scenario
    stops = sliders.c_stops(scenario)

    def look() -> Sight:
        across = run.across(stops)
        return Sight(across.active, across.version, _HEATMAP_SECONDS)

    def draw() -> None:
        results = run.across(stops).results(stops)
        solved = [one for one in results if one is not None]
        with st.container(horizontal=True, vertical_alignment="center"):
            node, robot_type = _choose(result, most_mixed_node(solved or [result]))
            st.caption(_progress(solved, len(stops), run.across(stops).active))
        for player, column in enumerate(st.columns(2, gap="medium"), 1):
            with column:
                chart(
                    partial(
                        amount_across_figure, scenario, stops, results, player, node, robot_type
                    ),
                    key=f"across_{player}",
                    caption=f"Player {player}: one strong cell is a sure amount, and a smear keeps "
                    "the opponent guessing. Click a column to go to its C.",
                    height=_HEIGHT,
                    depends=(scenario, results, node, robot_type),
                    on_click=_go_to,
                )

    follow("across", draw, look, alone=True)


def _choose(result: Result, most_mixed: int) -> tuple[int, int | None]:
    scenario = result.scenario
    node = sticky(
        st.selectbox,
        "Node",
        "across-node",
        "",
        options=["", *scenario.nodes],
        format_func=lambda name: f"Node {name}" if name else "The most mixed node",
        label_visibility="collapsed",
        width=230,
    )
    # Ranked types can stand in for each other, so only their joint strength follows a pattern.
    robot_type = None
    if scenario.kind == "cyclic":
        names = list(type_names(scenario))
        chosen = sticky(
            st.selectbox,
            "Robot type",
            "across-type",
            names[0],
            options=names,
            label_visibility="collapsed",
            width=150,
        )
        robot_type = names.index(chosen)
    return scenario.nodes.index(node) if node else most_mixed, robot_type


def _progress(solved: list[Result], total: int, active: bool) -> str:
    words = "Press ▶ beside the C slider to sweep from a large C to a small one."
    if len(solved) < total:
        rest = "the rest are on their way" if active else "move the slider to solve others"
        words = f"{len(solved)} of {total} values of C so far; {rest}."
    if rough := sum(result.status != "proved" for result in solved):
        words += f" For {rough} of them the mixes are what a short search found, without proof."
    return words


def _go_to(point: dict[str, Any]) -> None:
    if isinstance(C := point["customdata"], int | float):
        sliders.choose("C", C)
