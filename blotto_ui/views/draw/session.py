"""Carries the user's edits from widgets and components to the editor, and on to the other pages."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

import streamlit as st

from blotto_core.game.validation import MAX_NAME_LENGTH, MAX_NODES
from blotto_ui.frame import state
from blotto_ui.views.draw.draft import Draft
from blotto_ui.views.draw.editor import Edit, Editor
from blotto_ui.views.draw.robot_edits import WEIGHT_COLUMN
from blotto_ui.widgets.board.component import Component, graph_data

_CANVAS = Component("canvas", Path(__file__).with_name("canvas.js"), draws_graph=True)
_TABLE = Component("amounts", Path(__file__).with_name("table.js"), draws_graph=False)
_serial = count()

Setter = Callable[[Draft, Any], Draft]


@dataclass
class _Setting:
    key: str
    shown: object
    setter: Setter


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
    _TABLE.collect(current.perform)  # First, as a click on the canvas ends a cell's edit.
    _CANVAS.collect(current.perform)
    for known in list(_settings().values()):
        value = st.session_state.get(known.key)
        if value is not None and value != known.shown:
            known.shown = value
            current.apply(_setting_to(known.setter, value))
    if edit is not None:
        current.apply(edit)
    if (scenario := current.unshared()) is not None:
        state.set_scenario(scenario)
        current.follow(state.scenario())
    return state.scenario() is not before


def on_edit(edit: Edit | None = None) -> None:
    """`catch_up`, as a widget's callback."""
    catch_up(edit)


def setting(name: str, value: object, setter: Setter) -> dict[str, Any]:
    """Arguments for a widget whose default is the draft's ``value``, and which edits the draft.

    When the value changes in another way, as by Undo, the widget is replaced. Were it updated,
    a quick next click would bring its old value along, which would pass for an edit.
    """
    known = _settings().get(name)
    if known is None or known.shown != value:
        known = _settings()[name] = _Setting(f"{name}_{next(_serial)}", value, setter)
    return {"key": known.key, "on_change": on_edit}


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


def _settings() -> dict[str, _Setting]:
    return st.session_state.setdefault("draw_settings", {})


def _setting_to(setter: Setter, value: object) -> Edit:
    return lambda draft: setter(draft, value)
