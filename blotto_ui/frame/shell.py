"""The frame around every page."""

from collections.abc import Callable
from html import escape

import streamlit as st
from streamlit.components.v2 import component

from blotto_core import Scenario
from blotto_core.game.scenario import game_key
from blotto_ui.frame import navigation, sliders, state
from blotto_ui.frame.live import live_result
from blotto_ui.frame.refresh import poll
from blotto_ui.hosting.assets import beside
from blotto_ui.hosting.internals import CONNECTION, SCRIPT_IS_BUSY
from blotto_ui.jobs import pool
from blotto_ui.style import text

__all__ = ["live_result", "page", "poll"]

_SCRIPTS = ("announcer", "focus", "history", "icons", "menu", "reconnection", "page")
_page_scripts = component(
    "blotto_page",
    js=f"const BUSY = {SCRIPT_IS_BUSY!r}, CONNECTION = {CONNECTION!r};\n"
    + "".join(beside(__file__, f"{name}.js") for name in _SCRIPTS),
)


def page(
    title: str,
    *,
    c_control: bool = False,
    show_game: bool = True,
    first_game: str = state.FIRST_GAME,
    apply_choices: Callable[[], object] = lambda: None,
) -> Scenario:
    """Begin a page, and return the game it shows. Every page calls this first.

    A page that works on games of its own turns ``show_game`` off. One with sliders of its own
    changes the game in ``apply_choices``, before the header and the address are written.
    """
    pool()  # Its workers start while the browser is still loading.
    navigation.ensure_menu()
    state.begin(first_game)
    state.turn_to("page", title)
    sliders.apply_choices()
    apply_choices()
    state.remember(sliders.SHOWN, c_control)
    scenario = state.scenario()
    st.set_page_config(page_title=title if title == "Blotto Lab" else f"{title} · Blotto Lab")
    st.html(_fade_other_games(scenario))

    # One block whatever it holds, so that what follows keeps its place and is not rebuilt.
    with st.container(key="page_header"):
        _page_scripts(key="page_scripts", on_rerun_change=lambda: None)
        if c_control:
            shares = [3, 3, 2] if sliders.has_horizon(scenario) else [1, 1]
            left, middle, *right = st.columns(shares, vertical_alignment="center", gap="medium")
            left.html(_title(title, scenario, show_game))
            with middle:
                sliders.show_c(scenario)
            for column in right:
                with column:
                    sliders.show_horizon(scenario)
        else:
            st.html(_title(title, scenario, show_game))
        _show_link_problem()
    state.write_address()
    return scenario


def _title(title: str, scenario: Scenario, show_game: bool) -> str:
    game = (
        f"<p><b>{escape(scenario.name)}</b>"
        f"<small>{text.summary(scenario)}, C = {text.exact(scenario.C)}</small></p>"
    )
    return (
        f'<div class="blotto-title" data-game="{game_key(scenario)}" data-c="{scenario.C!r}">'
        f"<h1>{escape(title)}</h1>{game if show_game else ''}</div>"
    )


def _fade_other_games(scenario: Scenario) -> str:
    """The header changes a moment before the results below it, which must not pass for new."""
    other = f'.blotto-status:not([data-game="{game_key(scenario)}"])'
    # The delay keeps a drag over solved stops from flickering.
    faded = "opacity: 0.4; pointer-events: none; transition-delay: 0.3s;"
    return f"<style>.st-key-live:has({other}) {{ {faded} }}</style>"


def _show_link_problem() -> None:
    if problem := state.link_problem():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.error(
                f"{text.markdown(problem)} The first example is shown instead.",
                icon=":material/link_off:",
            )
            st.button("Dismiss", on_click=state.dismiss_link_problem)
