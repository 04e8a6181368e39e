"""What the user picks on the Strategies page: a robot type, nodes and a strategy."""

import zlib

import streamlit as st

from blotto_core import Scenario
from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import travel, type_names
from blotto_ui.figures.analysis.focus import lively_part
from blotto_ui.figures.analysis.mixes import busiest_nodes
from blotto_ui.figures.analysis.moves import flows_task, strategy_flows
from blotto_ui.figures.mix import MOST_NODES
from blotto_ui.figures.parts import percent
from blotto_ui.jobs import current_owner, pool
from blotto_ui.style import text
from blotto_ui.views.strategies.panels import Panel, kept

_ALL_TYPES = -1
_MOST_NODES_AT_A_GLANCE = 12
_MOST_MOVES_HERE = 2000  # Finding flows for more moves than this is a job for a worker.


def robot_type(panels: list[Panel]) -> tuple[list[Panel], int | None]:
    """One type, or ranked robots all counted in the first, with the panels to match.

    None leaves the choice to each panel.
    """
    scenario = panels[0].scenario
    names = type_names(scenario)
    if len(names) == 1:
        return panels, 0
    together = [panel.pooled() for panel in panels]
    pooling = all(panel.scenario.type_count == 1 for panel in together)
    options = [_ALL_TYPES, *range(len(names))]
    usual = f"All, in {names[0]}" if pooling else "Liveliest type"
    choice = st.selectbox(
        "Robot type",
        options,
        format_func=lambda row: usual if row == _ALL_TYPES else f"Type {names[row]}",
        key=f"strategies_type_{scenario.kind}_{len(options)}",
        label_visibility="collapsed",
        width=150,
        persist_state="session",
    )
    if choice != _ALL_TYPES:
        return panels, choice
    return (together, 0) if pooling else (panels, None)


def heatmap_types(panels: list[Panel]) -> tuple[list[Panel], list[int]]:
    """Every type while they fit side by side, and otherwise one choice of `robot_type`."""
    count = panels[0].scenario.type_count
    if count <= 3:
        return panels, list(range(count))
    panels, chosen = robot_type(panels)
    if chosen is None:
        chosen, _ = lively_part(panels[0].scenario, panels[0].player, 3)
    return panels, [chosen]


def close_up(scenario: Scenario) -> int | None:
    """In a graph too large to read, a node to look at closely; None for the whole graph."""
    if len(scenario.nodes) <= _MOST_NODES_AT_A_GLANCE:
        return None
    name = st.selectbox(
        "Close-up",
        scenario.nodes,
        index=None,
        placeholder="Close-up of a node",
        key=f"strategies_close_up_{_signature(scenario)}",
        label_visibility="collapsed",
        width=230,
        persist_state="session",
    )
    return None if name is None else scenario.nodes.index(name)


def _signature(scenario: Scenario) -> int:
    """Part of a widget's key, so that a choice among nodes is dropped when they change."""
    return zlib.crc32(repr(scenario.nodes).encode())


def some_nodes(scenario: Scenario, count: int) -> list[int]:
    """Up to ``count`` nodes. None chosen leaves the choice to each panel."""
    if len(scenario.nodes) <= 3:
        return []
    chosen = st.multiselect(
        "Nodes",
        scenario.nodes,
        max_selections=count,
        placeholder=f"The {count} liveliest nodes",
        key=f"strategies_nodes_{count}_{_signature(scenario)}",
        label_visibility="collapsed",
        width=260,
        persist_state="session",
    )
    return [scenario.nodes.index(name) for name in chosen]


def node_page(panels: list[Panel]) -> list[int]:
    """As many nodes as a heatmap can label: all, the liveliest, or a run of them."""
    size = len(panels[0].scenario.nodes)
    if size <= MOST_NODES:
        return list(range(size))
    runs = {
        f"Nodes {first + 1} to {min(size, first + MOST_NODES)}": range(first, size)[:MOST_NODES]
        for first in range(0, size, MOST_NODES)
    }
    choice = st.selectbox(
        "Nodes",
        ["Nodes that vary most", *runs],
        key=f"strategies_page_{size}",
        label_visibility="collapsed",
        width=220,
        persist_state="session",
    )
    if choice in runs:
        return list(runs[choice])
    mixes = [panel.result.mix(panel.player) for panel in panels]
    return kept("busiest", mixes, lambda: busiest_nodes(MOST_NODES, *mixes))


def strategy_key(panel: Panel) -> str:
    """Where the session holds the panel's chosen strategy, counted from 1."""
    return f"strategy_{panel.place}"


def strategy(panel: Panel) -> int:
    """The index of one of the panel's strategies, likeliest first."""
    mix, key = panel.mix, strategy_key(panel)
    # The box has no upper limit of its own, because mixes grow and shrink as they are solved.
    if st.session_state.get(key, 1) > len(mix):
        st.session_state[key] = len(mix)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Strategy", width="content")
        number = st.number_input(
            f"Strategy of player {panel.player}",
            min_value=1,
            key=key,
            label_visibility="collapsed",
            width=150,
            persist_state="session",
        )
        rank = min(number, len(mix)) - 1
        st.markdown(f"is played with probability **{percent(mix.probabilities[rank])}**")
    return rank


def flows(scenario: Scenario, player: int, allocation: Floats, place: int) -> Floats | None:
    """The moves that give an allocation, or None, after saying why they cannot be shown.

    Each ``place`` on the page keeps its last answer.
    """
    name, depends = f"flows_{place}", (scenario, player, allocation.tobytes())
    starts = enumerate(scenario.start(player) > 0)
    if (
        sum(travel(scenario, player, row).allowed[held].sum() for row, held in starts)
        <= _MOST_MOVES_HERE
    ):
        found = kept(name, depends, lambda: strategy_flows(scenario, player, allocation))
    else:
        task = {"scenario": scenario, "player": player, "allocation": allocation}
        job = kept(
            name,
            depends,
            lambda: pool().submit(current_owner(), name, flows_task, kwargs=task, blocking=True),
        )
        waiting = st.empty()
        while (view := job.join(0.25)).active:
            # Writing to the page also lets a newer click take over from this run.
            waiting.caption(text.markdown(view.message or "Working out the moves…"))
        waiting.empty()
        if view.state != "done":
            kept(name, None, lambda: None)
            st.error(text.markdown(f"The moves could not be worked out. {view.message}"))
            return None
        found = view.item
    if found is None:
        st.warning("No legal move leads from the start to this strategy.")
    return found
