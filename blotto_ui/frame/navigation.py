"""The dashboard's pages, and the menu that leads to them."""

from contextvars import ContextVar

import streamlit as st

from blotto_ui.hosting.assets import beside
from blotto_ui.hosting.turnstile import TURNSTILE

# The menu: each page's file stem, title and icon.
PAGES = (
    ("start", "Start", "home"),
    ("play", "Play", "casino"),
    ("lessons", "Lessons", "school"),
    ("class", "Class", "groups"),
    ("draw", "Draw", "edit"),
    ("solve", "Solve", "play_circle"),
    ("strategies", "Strategies", "deployed_code"),
    ("outcome", "Outcome", "swords"),
    ("experiments", "Experiments", "science"),
    ("files", "Files", "folder_open"),
)
# Pages with an address of their own, which another page links to.
UNLISTED = (("paper", "The paper", "article"),)

_STYLE = f"<style>{beside(__file__, 'page.css')}</style>"
_menu_is_shown = ContextVar("menu_is_shown", default=False)


@TURNSTILE.turn()
def run() -> None:
    """Show the menu, and run the page that the address names."""
    st.set_page_config(page_icon="🎲", layout="wide")
    st.html(_STYLE)  # What a page sends is cleared as it is left, so the styles are sent here.
    menu = [
        st.Page(
            f"pages/{stem}.py",
            title=title,
            icon=f":material/{icon}:",
            visibility="visible" if pages is PAGES else "hidden",
        )
        for pages in (PAGES, UNLISTED)
        for stem, title, icon in pages
    ]
    page = st.navigation(menu, position="top")
    token = _menu_is_shown.set(True)
    try:
        page.run()
    finally:
        _menu_is_shown.reset(token)


def ensure_menu() -> None:
    """Start over through the menu if Streamlit skipped app.py.

    It does so when a server's first visitor asks for any page but the first.
    """
    if not _menu_is_shown.get():
        run()
        st.stop()
