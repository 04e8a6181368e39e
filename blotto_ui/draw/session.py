"""Carries the user's edits from widgets and components to the editor, and on to the other pages."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from blotto_core.game.validation import MAX_NAME_LENGTH, MAX_NODES
from blotto_ui import state
from blotto_ui.board.component import Component, graph_data
from blotto_ui.draw.draft import Draft
from blotto_ui.draw.editor import Edit, Editor
from blotto_ui.draw.robot_edits import WEIGHT_COLUMN

_CANVAS = Component("canvas", Path(__file__).with_name("canvas.js"), draws_graph=True)
_TABLE = Component("amounts", Path(__file__).with_name("table.js"), draws_graph=False)

Setter = Callable[[Draft, Any], Draft]


def editor() -> Editor:
    if "draw_editor" not in st.session_state:
        st.session_state["draw_editor"] = Editor(state.scenario())
    return st.session_state["draw_editor"]


def catch_up(edit: Edit | None = None) -> bool:
    """Apply whatever has arrived, then ``edit``. True if the shared scenario changed.

    The page calls this as well as the callbacks, since a rerun that is cut short loses those.
    """
    current, before = editor(), state.scenario()
    current.follow(before)
    _CANVAS.collect(current.perform)
    _TABLE.collect(current.perform)
    for key, (shown, setter) in list(_settings().items()):
        value = st.session_state.get(key)
        if value is not None and value != shown:
            _settings()[key] = value, setter
            current.apply(_setting_to(setter, value))
    if edit is not None:
        current.apply(edit)
    if (scenario := current.unshared()) is not None:
        state.set_scenario(scenario)
        current.follow(state.scenario())
    return state.scenario() is not before


def on_edit(edit: Edit | None = None) -> None:
    """`catch_up`, as a widget's callback."""
    catch_up(edit)


def setting(key: str, value: object, setter: Setter) -> dict[str, Any]:
    """Arguments for a widget that shows ``value`` of the draft, and edits it with ``setter``."""
    if st.session_state.get(key) != value:
        st.session_state[key] = value
    _settings()[key] = value, setter
    return {"key": key, "on_change": on_edit}


def canvas() -> None:
    current = editor()
    draft = current.draft
    data = {
        "graph": graph_data(draft.nodes, draft.positions, draft.links, draft.robots, draft.weights),
        "stranded": draft.stranded,
        "canUndo": current.can_undo,
        "canRedo": current.can_redo,
        "maxNodes": MAX_NODES,
        "maxNameLength": MAX_NAME_LENGTH,
    }
    _CANVAS.show(data, on_edit)


def table() -> None:
    current = editor()
    data = {
        "names": list(current.draft.nodes),
        "robots": current.draft.robots.tolist(),
        "weights": current.draft.weights.tolist(),
        "weightColumn": WEIGHT_COLUMN,
        "badCells": [[*cell, *fault] for cell, fault in current.bad_cells.items()],
    }
    _TABLE.show(data, on_edit)


def _settings() -> dict[str, tuple[object, Setter]]:
    return st.session_state.setdefault("draw_settings", {})


def _setting_to(setter: Setter, value: object) -> Edit:
    return lambda draft: setter(draft, value)
