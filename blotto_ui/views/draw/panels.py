"""The controls beside the canvas."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from blotto_core.game import generators
from blotto_core.game.validation import MAX_LINEAR_TYPES, MAX_NAME_LENGTH, MAX_NODES
from blotto_ui.figures.dominance import dominance_caption, dominance_figure
from blotto_ui.style import text
from blotto_ui.views.draw import edge_text, graph_edits, robot_edits, session, travel_edits
from blotto_ui.views.draw.draft import Draft
from blotto_ui.views.draw.editor import Edit
from blotto_ui.views.draw.notices import CANVAS
from blotto_ui.views.draw.session import on_edit, setting
from blotto_ui.widgets.chart import chart

_MOST_EDGES_AS_TEXT = 5000
_KINDS = {"homogeneous": "One type", "linear": "Ranked types", "cyclic": "Cyclic types"}
_PLAYERS = {"Both players": (1, 2), "Player 1": (1,), "Player 2": (2,)}
_SHAPES = ("Ring", "Path", "Star", "Grid", "Complete", "Random")
_EDGE_HELP = (
    "One to a line: `1 -> 2`, a chain `1 -> 2 -> 3`, or `a <-> b` for both ways. A name alone is "
    "a node with no edges. Nodes keep their robots as long as their names appear."
)


def robots(draft: Draft) -> None:
    """The table of amounts and weights, and ways to fill it."""
    session.table()
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.caption("Fill in for", width="content")
        chosen = st.segmented_control(
            "Fill in for",
            list(_PLAYERS),
            default="Both players",
            required=True,
            label_visibility="collapsed",
            key="draw_players",
        )
    players = _PLAYERS[chosen]
    copier = players[-1]
    fills: dict[str, tuple[Edit, str]] = {
        "Uniform": (
            partial(robot_edits.uniform, players=players),
            "Spread each type's total evenly over the nodes.",
        ),
        "Random": (
            partial(robot_edits.randomise, players=players, rng=np.random.default_rng()),
            "Scatter each type's total at random.",
        ),
        "Mirror": (
            partial(robot_edits.mirror, player=copier),
            f"Give Player {copier} the same robots as Player {3 - copier}.",
        ),
        "Normalise": (
            partial(robot_edits.normalise, players=players),
            "Scale each type to a total of 1. C is in the same unit, so check it afterwards.",
        ),
    }
    with st.container(horizontal=True, gap="small"):
        for label, (edit, explanation) in fills.items():
            st.button(
                label,
                help=explanation,
                on_click=on_edit,
                args=(edit, "fills"),
                disabled=not draft.nodes or (label == "Normalise" and draft.whole_robots),
                width="stretch",
            )
    session.notice("fills")


def robot_types(draft: Draft) -> None:
    """The kind of robot, the I-ratios, and who beats whom."""
    st.segmented_control(
        "Kind of robot",
        list(_KINDS),
        default=draft.kind,
        format_func=_KINDS.__getitem__,
        required=True,
        label_visibility="collapsed",
        width="stretch",
        **setting("types", "Kind of robot", draft.kind, robot_edits.set_kind),
    )
    if draft.kind == "homogeneous":
        st.markdown(
            "All robots are alike, so **the larger force wins a node**.\n\n"
            "With *ranked* types, one robot of a type is worth several of the next. With "
            "*cyclic* types, each beats one type and loses to another, like rock, paper and "
            "scissors."
        )
        session.notice("types")
    else:
        _ratios(draft)
    with st.expander("Name the types"):
        with st.container(horizontal=True, gap="small"):
            for row, name in enumerate(draft.type_names[: draft.type_count]):
                label, setter = (
                    f"Type {row + 1}",
                    partial(robot_edits.set_type_name, robot_type=row),
                )
                options = setting("names", label, name, setter)
                st.text_input(label, name, max_chars=MAX_NAME_LENGTH, width=140, **options)
        session.notice("names")


def _ratios(draft: Draft) -> None:
    names = draft.type_names[: draft.type_count]
    with st.container(horizontal=True, gap="small"):
        if draft.kind == "linear":
            st.selectbox(
                "Types",
                range(2, MAX_LINEAR_TYPES + 1),
                index=draft.type_count - 2,
                width=100,
                **setting("types", "Types", draft.type_count, robot_edits.set_linear_types),
            )
        for index, ratio in enumerate(draft.ratios):
            strong, weak = index + 1, (index + 1) % draft.type_count + 1
            label = f"I{strong}{',' * (weak > 9)}{weak}"
            st.number_input(
                label,
                value=ratio,
                format="%g",
                step=0.5,
                width=140 if draft.type_count <= 3 else 100,
                help=text.markdown(f"One {names[strong - 1]} cancels this many {names[weak - 1]}."),
                **setting("types", label, ratio, _ratio_setter(draft, index)),
            )
    session.notice("types")
    chart(
        dominance_figure(draft.kind, draft.ratios, names),
        key="dominance",
        caption=dominance_caption(draft.kind),
    )


def _ratio_setter(shown: Draft, index: int) -> session.Setter:
    kind = shown.kind
    return lambda draft, ratio: robot_edits.set_ratio(draft, kind, index, ratio)


def more_rules(draft: Draft) -> None:
    """What the paper's game leaves out: whole robots, time, speeds, lengths and closed edges."""
    st.toggle(
        "Whole robots",
        draft.whole_robots,
        help="Robots are tokens that can't be divided. In the paper they flow like water.",
        **setting("whole", "Whole robots", draft.whole_robots, robot_edits.set_whole),
    )
    session.notice("whole")
    st.markdown("A robot can reach any node within its **speed × horizon**.")

    def number(label: str, value: float, setter: session.Setter) -> None:
        options = setting("travel", label, value, setter)
        st.number_input(text.markdown(label), value=value, format="%g", step=0.5, **options)

    names = draft.type_names[: draft.type_count]
    columns = st.columns(3)
    with columns[0]:
        number("Horizon", draft.horizon, travel_edits.set_horizon)
    for player in (1, 2):
        with columns[player]:
            for row, name in enumerate(names):
                label = f"Player {player}’s {f'{name} ' * (len(names) > 1)}speed"
                setter = partial(travel_edits.set_speed, player=player, robot_type=row)
                number(label, float(draft.speeds[player - 1, row]), setter)
    session.notice("travel")
    st.caption(
        "Select an edge on the canvas to set its length, to close it, or to take all lengths "
        "from the drawing. Select a node to see how far robots get from there."
    )
    with st.container(horizontal=True, gap="small"):
        st.button("Make every length 1", on_click=on_edit, args=(travel_edits.reset_lengths,))
        st.button("Open every edge", on_click=on_edit, args=(travel_edits.open_all,))


def typed_edges(draft: Draft) -> None:
    """The graph as text."""
    too_many = draft.links.sum() > _MOST_EDGES_AS_TEXT
    written = "" if too_many else edge_text.write(draft)
    # Text that was refused stays in the box, until the graph changes in another way.
    key = f"draw_edges_{hash(written)}"
    with st.form("draw_edge_form", border=False):
        st.text_area(
            "Edges",
            written,
            key=key,
            height=210,
            label_visibility="collapsed",
            placeholder="There are too many edges to list. What you type here replaces them."
            if too_many
            else "1 -> 2",
        )
        st.caption(_EDGE_HELP)
        st.form_submit_button("Apply edges", on_click=_apply_typed, args=(key,))
    session.notice("edges")


def _apply_typed(key: str) -> None:
    typed = st.session_state[key]
    on_edit(
        lambda draft: graph_edits.use_typed(draft, *edge_text.read(typed, set(draft.nodes))),
        "edges",
    )


def shapes() -> None:
    """The graph generators."""
    shape = st.segmented_control(
        "Shape",
        _SHAPES,
        default="Ring",
        required=True,
        label_visibility="collapsed",
        key="draw_shape",
    )
    with st.container(horizontal=True, gap="small"):
        if shape == "Grid":
            st.number_input("Rows", 1, MAX_NODES, 2, key="draw_rows")
            st.number_input("Columns", 1, MAX_NODES, 3, key="draw_columns")
        else:
            st.number_input("Nodes", 1, MAX_NODES, 5, key="draw_size")
        if shape == "Random":
            st.number_input("Edges per node", 1.0, None, 2.0, 0.5, "%g", key="draw_degree")
            st.number_input("Seed", 0, None, 0, key="draw_seed")
    st.toggle("Edges go both ways", key="draw_two_way", disabled=shape == "Complete")
    st.button("Generate", type="primary", on_click=on_edit, args=(_generated, "shapes"))
    session.notice("shapes")
    st.caption("The present nodes keep their names, robots and weights. New ones start empty.")


def _generated(draft: Draft) -> Draft:
    # Read at the click, since a number typed just before it arrives together with it.
    chosen = st.session_state
    size, two_way = chosen.get("draw_size", 5), chosen["draw_two_way"]
    makers: dict[str, Callable[[], generators.Graph]] = {
        "Ring": lambda: generators.ring(size, two_way),
        "Path": lambda: generators.path(size, two_way),
        "Star": lambda: generators.star(size, two_way),
        "Grid": lambda: generators.grid(
            chosen.get("draw_rows", 2), chosen.get("draw_columns", 3), two_way
        ),
        "Complete": lambda: generators.complete(size),
        "Random": lambda: generators.random_graph(
            size, chosen.get("draw_degree", 2), chosen.get("draw_seed", 0), two_way
        ),
    }
    return graph_edits.use_generated(draft, makers[chosen["draw_shape"]]())


def game_settings(draft: Draft) -> None:
    """The game's name, and whether robots may stay."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text_input(
            "Name of the game",
            draft.name,
            max_chars=MAX_NAME_LENGTH,
            label_visibility="collapsed",
            icon=":material/edit:",
            **setting(CANVAS, "Name", draft.name, robot_edits.set_name),
        )
        st.toggle(
            "Robots may stay",
            draft.allow_stay,
            help="When this is off, every robot must leave its node along an edge.",
            **setting(CANVAS, "Staying", draft.allow_stay, robot_edits.set_staying),
        )


def messages() -> None:
    """What became of the last edit, and why the draft is not a game if it isn't."""
    current = session.editor()
    if problem := current.draft.problem:
        st.warning(
            f"{text.markdown(problem)} Until then, the other pages keep the last valid game."
        )
    session.notice(CANVAS)
