"""The whole mixes in detail, a figure at a time, for both players or beside the pinned result."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from blotto_core import Result
from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import type_names
from blotto_ui.figures import graph, mix, reachable, responses, simplex
from blotto_ui.figures.analysis.focus import lively_part, neighbourhood
from blotto_ui.figures.analysis.layout import is_open_field
from blotto_ui.figures.analysis.moves import along_edges, move_rows
from blotto_ui.figures.analysis.payoffs import node_chances
from blotto_ui.style import text
from blotto_ui.views.strategies import choices
from blotto_ui.views.strategies.panels import HEIGHT, Panel, choose, kept, side_by_side

_FIGURE_KEY = "strategies_figure"


def show(result: Result, toolbar: DeltaGenerator) -> None:
    with toolbar:
        name = st.selectbox(
            "Figure",
            list(_FIGURES),
            key=_FIGURE_KEY,
            label_visibility="collapsed",
            width=170,
            persist_state="session",
        )
        panels = choose(result)
    with st.container(key=f"figure_{list(_FIGURES).index(name)}"):
        _FIGURES[name](panels, toolbar)


def _flows(panel: Panel, rank: int) -> Floats | None:
    return choices.flows(panel.scenario, panel.player, panel.mix.allocations[rank], panel.place)


def _reachable_sets(panels: list[Panel], toolbar: DeltaGenerator) -> None:
    with toolbar:
        panels, robot_type = choices.robot_type(panels)
        nodes = choices.some_nodes(panels[0].scenario, 3)

    def draw(panel: Panel) -> None:
        row, shown = lively_part(panel.scenario, panel.player, 3, robot_type, nodes)
        arguments = (panel.scenario, panel.player, row, panel.mix)
        build = partial(reachable.reachable_figure, *arguments, nodes=shown, height=HEIGHT)
        panel.chart("reachable", build, reachable.REACHABLE_CAPTION, robot_type, nodes)

    side_by_side(panels, draw)


def _mixes(panels: list[Panel], toolbar: DeltaGenerator) -> None:
    with toolbar:
        panels, types = choices.heatmap_types(panels)
        nodes = choices.node_page(panels)
        wide = any(len(panel.mix) > mix.MOST_NUMBERED for panel in panels)
        by_likeness = wide and st.toggle(
            "Similar rows together", True, key="strategies_likeness", persist_state="session"
        )

    def draw(panel: Panel) -> None:
        arguments = (panel.scenario, panel.mix, panel.player)
        build = partial(
            mix.mix_figure,
            *arguments,
            nodes=nodes,
            types=types,
            by_likeness=by_likeness,
            height=HEIGHT,
        )
        caption = f"{mix.MIX_CAPTION} Click a row for its moves."
        panel.chart(
            "mix", build, caption, nodes, types, by_likeness, on_click=partial(_open_moves, panel)
        )

    side_by_side(panels, draw)


def _open_moves(panel: Panel, point: dict[str, Any]) -> None:
    if isinstance(point["customdata"], int) and point["customdata"] >= 1:
        st.session_state[choices.strategy_key(panel)] = point["customdata"]
        st.session_state[_FIGURE_KEY] = "Moves"


def _amounts(panels: list[Panel], toolbar: DeltaGenerator) -> None:
    with toolbar:
        panels, types = choices.heatmap_types(panels)
        nodes = choices.node_page(panels)
    top = max(float(panel.mix.allocations[:, :, nodes][:, types].max()) for panel in panels)

    def draw(panel: Panel) -> None:
        arguments = (panel.scenario, panel.mix, panel.player)
        build = partial(
            mix.amounts_figure, *arguments, nodes=nodes, types=types, top=top, height=HEIGHT
        )
        panel.chart("amounts", build, mix.AMOUNTS_CAPTION, nodes, types, top)

    side_by_side(panels, draw)


def _density(panels: list[Panel], toolbar: DeltaGenerator) -> None:
    if len(panels[0].scenario.nodes) < 3:
        st.info("The triangle needs three nodes. With fewer, the amounts tell the whole story:")
        _amounts(panels, toolbar)
        return
    with toolbar:
        panels, robot_type = choices.robot_type(panels)
        nodes = choices.some_nodes(panels[0].scenario, 2)
    if len(nodes) == 1:
        st.info("Choose a second node. The third corner stands for all the others together.")
        return

    def draw(panel: Panel) -> None:
        scenario = panel.scenario
        row, shown = lively_part(scenario, panel.player, 2, robot_type, nodes)
        if not scenario.start(panel.player)[row].any():
            st.info(f"Player {panel.player} has no such robots to place.")
            return
        arguments = (scenario, panel.mix, panel.player, row)
        corners = [0, 1] if len(scenario.nodes) == 3 else shown
        build = partial(simplex.density_figure, *arguments, nodes=corners, height=HEIGHT)
        which = f"{type_names(scenario)[row]}: " * (scenario.type_count > 1)
        panel.chart("density", build, which + simplex.DENSITY_CAPTION, robot_type, nodes)

    side_by_side(panels, draw)


def _responses(panels: list[Panel], toolbar: DeltaGenerator) -> None:
    with toolbar:
        panels, robot_type = choices.robot_type(panels)
        nodes = choices.some_nodes(panels[0].scenario, 3)

    def draw(panel: Panel) -> None:
        scenario, above = panel.scenario, st.container()
        whole = scenario.type_count == 1 and len(scenario.nodes) <= 3
        rank = 0 if whole else choices.strategy(panel)
        if (flows := _flows(panel, rank)) is not None:
            row, shown = lively_part(scenario, panel.player, 3, robot_type, nodes, flows)
            arguments = (panel.result, panel.player, flows, row, shown)
            figure = kept(
                f"landscape_{panel.place}",
                (panel, rank, robot_type, nodes),
                partial(responses.landscape_figure, *arguments, height=HEIGHT),
            )
            robots = "robots" if scenario.type_count == 1 else type_names(scenario)[row]
            scope = "Every response" if whole else f"Strategy {rank + 1}, {robots} rearranged"
            hint = responses.landscape_hint(figure, panel.player)
            caption = f"{scope}: {hint}"
            with above:
                if hint is None:
                    st.info(text.markdown(f"These {robots} can be placed in one way only."))
                else:
                    panel.chart("landscape", lambda: figure, caption, rank, robot_type, nodes)
        build = partial(responses.responses_figure, panel.result, panel.player, height=320)
        panel.chart("responses", build, responses.RESPONSES_CAPTION)

    side_by_side(panels, draw)


def _winners(panels: list[Panel], _: DeltaGenerator) -> None:
    comparing = bool(panels[0].label)
    columns = st.columns(2, gap="medium")
    for panel, column in zip(panels if comparing else panels[:1], columns, strict=False):
        result, scenario = panel.result, panel.scenario
        compute = partial(node_chances, scenario, result.player1, result.player2)
        chances = kept(f"chances_{panel.place}", result, compute)
        with column:
            if comparing:
                st.markdown(f"**{panel.label}**")
            height = HEIGHT if comparing else HEIGHT + 40
            build = partial(graph.chances_figure, scenario, chances.shares, height=height)
            panel.chart("chances", build, graph.chances_caption(chances.exact))
        with column if comparing else columns[1]:
            table = {
                "Node": scenario.nodes,
                "Player 1 wins": chances.shares[:, :2].sum(axis=1),
                "Tie": chances.shares[:, 2],
                "Player 2 wins": chances.shares[:, 3:].sum(axis=1),
                "Adds to value": np.round(chances.outcomes * scenario.node_weights, 6) + 0.0,
            }
            share = st.column_config.NumberColumn(format="percent")
            formats = dict.fromkeys(("Player 1 wins", "Tie", "Player 2 wins"), share)
            st.dataframe(table, hide_index=True, column_config=formats | {"Node": {"width": 120}})
            st.caption(
                "The last column is each node's average result for player 1, times its worth. "
                f"It adds up to {'the' if chances.exact else 'about the'} value of these mixes."
            )


def _moves(panels: list[Panel], toolbar: DeltaGenerator) -> None:
    with toolbar:
        centre = choices.close_up(panels[0].scenario)

    def draw(panel: Panel) -> None:
        scenario, rank = panel.scenario, choices.strategy(panel)
        if (flows := _flows(panel, rank)) is None:
            return
        amounts = panel.mix.allocations[rank]
        if centre is not None:
            flows = along_edges(scenario, panel.player, flows)
            scenario, near = neighbourhood(scenario, flows, centre)
            amounts, flows = amounts[:, near], flows[:, near][:, :, near]
        build = partial(
            graph.graph_figure,
            scenario,
            amounts={panel.player: amounts},
            flows={panel.player: flows},
            height=HEIGHT - 30,
        )
        rows = move_rows(scenario, flows)
        caption = "Arrows are the fewest moves that give this strategy; bars are where robots end."
        if is_open_field(scenario):
            caption = "The bars are where the robots end. The table gives their moves."
        elif not rows:
            caption = "No robot here needs to move; the bars are where they end."
        elif centre is not None:
            caption = "The chosen node, and those that trade most robots with it in this strategy."
        panel.chart("moves", build, caption, rank, centre)
        if rows:
            tails, heads, types, amounts = zip(*rows, strict=True)
            table = {"From": tails, "To": heads, "Robots": amounts}
            if scenario.type_count > 1:
                table["Type"] = tuple(type_names(scenario)[row] for row in types)
            st.dataframe(table, hide_index=True)

    side_by_side(panels, draw)


_FIGURES: dict[str, Callable[[list[Panel], DeltaGenerator], None]] = {
    "Mixes": _mixes,
    "Amounts": _amounts,
    "Moves": _moves,
    "Who wins": _winners,
    "Reachable sets": _reachable_sets,
    "Density": _density,
    "Responses": _responses,
}
