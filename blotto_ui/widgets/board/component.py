"""Streamlit components that talk through a mailbox."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from blotto_ui.hosting.scripts import served
from blotto_ui.style.theme import PLAYER_COLOURS
from blotto_ui.widgets.board.mailbox import Action, Mailbox

_HERE = Path(__file__).parent
_BASICS = ("dom.js", "channel.js", "../typed_number.js")
_PICTURE = ("travel.js", "glyphs.js", "edges.js", "picture.js", "gestures.js")


class Component:
    """The scripts at ``sources`` and the style sheet beside the last, after the shared ones."""

    def __init__(self, key: str, *sources: Path, draws_graph: bool) -> None:
        self._key = key
        # A script is loaded from a blob, which can't import its neighbours.
        shared = [_HERE / name for name in _BASICS + _PICTURE * draws_graph]
        self._mount = st.components.v2.component(
            f"blotto_{key}",
            js=served(_joined([*shared, *sources])),
            css=_joined([_HERE / "board.css", sources[-1].with_suffix(".css")]),
        )

    def collect(self, perform: Callable[[Action], None]) -> None:
        """Perform the actions that have arrived. Calling it again does no harm."""
        message = (st.session_state.get(self._key) or {}).get("message")
        self._mailbox().deliver(message, perform)

    def show(self, data: dict[str, Any], on_message: Callable[[], None]) -> None:
        """``data`` must reflect the actions collected so far; ``on_message`` collects more."""
        common = {"receipt": self._mailbox().receipt(), "colours": list(PLAYER_COLOURS.values())}
        # Given a bare dict, Streamlit would import pandas to look for tables among its values.
        self._mount(key=self._key, data=(data | common,), on_message_change=on_message)

    def _mailbox(self) -> Mailbox:
        return st.session_state.setdefault(f"{self._key}_mailbox", Mailbox())


def _joined(paths: Sequence[Path]) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)
