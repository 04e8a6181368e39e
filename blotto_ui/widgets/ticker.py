"""Invisible components with which a tab asks for news.

Streamlit's own timers fire whether or not the last question has been answered. A ticker fires
once each time that it is shown, so a slow server is asked less often.
"""

import secrets

from streamlit.components.v2 import component

from blotto_ui.hosting.assets import beside
from blotto_ui.hosting.internals import PAGE_LINKS, SCRIPT_IS_BUSY
from blotto_ui.hosting.scripts import served

_mount = component(
    "blotto_ticker",
    js=served(
        f"const BUSY = {SCRIPT_IS_BUSY!r}, PAGE_LINKS = {PAGE_LINKS!r};\n"
        + beside(__file__, "ticker.js")
    ),
    isolate_styles=False,
)


def bell(name: str) -> None:
    """Reruns the fragment that it is in, when the ticker of that name rings."""
    _mount(key=f"{name}_bell", data={"name": name, "answer": None}, on_asked_change=lambda: None)


def ticker(name: str, pause: float, *, ring: bool = False) -> None:
    """After ``pause`` seconds, rerun the fragment that it is in, or ``ring`` its bell."""
    data = {"name": name, "answer": secrets.token_hex(4), "pause": pause, "ring": ring}
    _mount(key=f"{name}_ticker", data=data, on_asked_change=lambda: None)
