"""The views of the Strategies page. Only the chosen one is computed."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from blotto_core import Result
from blotto_core.game.scenario import type_names
from blotto_ui.figures import graph, mix, reachable, responses, simplex
from blotto_ui.figures.analysis.focus import neighbourhood
from blotto_ui.figures.analysis.moves import along_edges, move_rows
from blotto_ui.figures.analysis.payoffs import node_chances
from blotto_ui.frame import across_view
from blotto_ui.views.strategies import choices
from blotto_ui.views.strategies.panels import HEIGHT, Panel, choose, kept, side_by_side

_VIEW_KEY = "strategies_view"


def show(result: Result) -> None:
    """The row of choices, and the chosen view of a result."""
    st.session_state.setdefault(_VIEW_KEY, next(iter(_VIEWS)))
    toolbar = st.container(horizontal=True, vertical_alignment="center")
    with toolbar:
        st.segmented_control(
            "View",
            list(_VIEWS),
            key=_VIEW_KEY,
            required=True,
            label_visibility="collapsed",
            persist_state="session",
        )
        panels = choose(result)
    name = st.session_state[_VIEW_KEY]
    # A container per view, so that one view's figures never stand in for another's.
    with st.container(key=f"view_{list(_VIEWS).index(name)}"):
        _VIEWS[name](panels, toolbar)


def _reachable_sets(panels: list[Panel], toolbar: DeltaGenerator) -> None:
    with toolbar:
        panels, robot_type = choices.robot_type(panels)
        nodes = choices.some_nodes(panels[0].scenario, 3)

    def draw(panel: Panel) -> None:
        arguments = (panel.scenario, panel.player, robot_type, panel.mix)
        build = partial(reachable.reachable_figure, *arguments, nodes=nodes, height=HEIGHT)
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
        st.session_state[_VIEW_KEY] = "Moves"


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
    if len(nodes) < 2:
        st.info("Choose a second node. The third corner stands for all the others together.")
        return

    def draw(panel: Panel) -> None:
        if not panel.scenario.start(panel.player)[robot_type].any():
            st.info(f"Player {panel.player} has no such robots to place.")
            return
        arguments = (panel.scenario, panel.mix, panel.player, robot_type)
        build = partial(simplex.density_figure, *arguments, nodes=nodes, height=HEIGHT)
        panel.chart("density", build, simplex.DENSITY_CAPTION, robot_type, nodes)

    side_by_side(panels, draw)


def _responses(panels: list[Panel], toolbar: DeltaGenerator) -> None:
    with toolbar:
        panels, robot_type = choices.robot_type(panels)
        nodes = choices.some_nodes(panels[0].scenario, 3)

    def draw(panel: Panel) -> None:
        scenario, above = panel.scenario, st.container()
        whole = scenario.type_count == 1 and len(nodes) == len(scenario.nodes)
        rank = 0 if whole else choices.strategy(panel)
        if (flows := choices.flows(panel, rank)) is not None:
            arguments = (panel.result, panel.player, flows, robot_type, nodes)
            figure = kept(
                f"landscape_{panel.place}",
                (panel, rank, robot_type, nodes),
                partial(responses.landscape_figure, *arguments, height=HEIGHT),
            )
            robots = "robots" if scenario.type_count == 1 else type_names(scenario)[robot_type]
            scope = "Every response" if whole else f"Strategy {rank + 1}, {robots} rearranged"
            hint = responses.landscape_hint(figure, panel.player)
            caption = f"{scope}: {hint}"
            with above:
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
        if (flows := choices.flows(panel, rank)) is None:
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
        if not rows:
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


_VIEWS: dict[str, Callable[[list[Panel], DeltaGenerator], None]] = {
    "Reachable sets": _reachable_sets,
    "Mixes": _mixes,
    "Amounts": _amounts,
    "Density": _density,
    "Responses": _responses,
    "Who wins": _winners,
    "Moves": _moves,
    "Across C": lambda panels, _: across_view.show(panels[0].result),
}
