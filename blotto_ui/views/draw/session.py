"""Carries the user's edits from widgets and components to the editor, and on to the other pages."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import streamlit as st

from blotto_core.game.validation import MAX_NAME_LENGTH, MAX_NODES
from blotto_ui.frame import state
from blotto_ui.style import text
from blotto_ui.views.draw.draft import Draft
from blotto_ui.views.draw.editor import Edit, Editor
from blotto_ui.views.draw.notices import CANVAS
from blotto_ui.views.draw.robot_edits import WEIGHT_COLUMN
from blotto_ui.widgets.board.component import Component

_HERE = Path(__file__).parent
_CANVAS = Component("canvas", _HERE / "inspector.js", _HERE / "canvas.js", draws_graph=True)
_TABLE = Component("amounts", _HERE / "table.js", draws_graph=False)

Setter = Callable[[Draft, Any], Draft]


@dataclass
class _Setting:
    key: str
    shown: object
    setter: Setter
    place: str
    label: str


def editor() -> Editor:
    if "draw_editor" not in st.session_state:
        st.session_state["draw_editor"] = Editor(state.scenario())
    return st.session_state["draw_editor"]


def catch_up(edit: Edit | None = None, place: str = CANVAS) -> bool:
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
            current.apply(_setting_to(known.setter, value), known.place, known.label)
    if edit is not None:
        current.apply(edit, place)
    if (scenario := current.unshared()) is not None:
        state.set_scenario(scenario)
        current.follow(state.scenario())
    return state.scenario() is not before


def on_edit(edit: Edit | None = None, place: str = CANVAS) -> None:
    """`catch_up`, as a widget's callback."""
    catch_up(edit, place)


def setting(place: str, label: str, value: object, setter: Setter) -> dict[str, Any]:
    """Arguments for a widget whose default is the draft's ``value``, and which edits the draft.

    When the value changes in another way, as by Undo, the widget is replaced. Were it updated,
    a quick next click would bring its old value along, which would pass for an edit.
    A refusal is shown by `notice` at ``place``, and begins with ``label``.
    """
    name = f"{place} {label}"
    known = _settings().get(name)
    if known is None or known.shown != value:
        key = f"draw_{secrets.token_hex(8)}"  # A count would recur after the server's restart.
        known = _settings()[name] = _Setting(key, value, setter, place, label)
    known.setter = setter
    return {"key": known.key, "on_change": on_edit}


def notice(place: str) -> None:
    """What became of the last edit, if it was made at this place."""
    last = editor().notice
    with st.container():
        if last and last.place == place:
            (st.error if last.refused else st.caption)(text.markdown(last.text))


def canvas() -> None:
    current = editor()
    draft = current.draft
    data = {
        "graph": draft.data(),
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
        "types": list(current.draft.type_names),
        "weightColumn": WEIGHT_COLUMN,
        "badCells": [[*cell, *fault] for cell, fault in current.bad_cells.items()],
    }
    _TABLE.show(data, on_edit)


def _settings() -> dict[str, _Setting]:
    return st.session_state.setdefault("draw_settings", {})


def _setting_to(setter: Setter, value: object) -> Edit:
    return lambda draft: setter(draft, value)
