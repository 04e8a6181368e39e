"""The presets, as a gallery of buttons with a picture each."""

import base64
from functools import cache

import streamlit as st

from blotto_core import PRESETS, Scenario, preset
from blotto_ui.frame import state
from blotto_ui.frame.run import same_but
from blotto_ui.hosting.assets import beside
from blotto_ui.style import text
from blotto_ui.views.start.thumbnail import thumbnail

CARDS = {
    "one-6-against-5": ("Classic Blotto", "Six soldiers against five"),
    "castles-100": ("Ten castles", "100 soldiers, prizes of 1 to 10"),
    "college-538": ("Electoral college", "51 prizes, from 3 votes to 54"),
    "one-weighted-path": ("Rising prizes", "A road to ever richer nodes"),
    "drones-and-rovers": ("Drones and rovers", "Speed against numbers"),
    "tokens-rps": ("Rock, paper, scissors", "Whole tokens of three kinds"),
    "one-g2": ("One-way ring", "One type, on the paper’s G2"),
    "linear-g2": ("Ranked robots", "Each type worth two of the next"),
    "cyclic-g2": ("Cyclic ring (G2)", "Each type beats the next"),
    "cyclic-g1": ("Open triangle (G1)", "Cyclic types, free to roam"),
    "cyclic-g3": ("Five nodes (G3)", "The paper’s largest game"),
    "cyclic-g2-i500": ("Ratios of 500", "One robot beats 500 of the next"),
}
_SLID = ("C", "horizon")
_preset = cache(preset)


def show() -> None:
    """A button for each preset, and one that brings back the user's own game."""
    current = state.scenario()
    with st.container(key="gallery", gap="xxsmall"):
        st.html(_style())
        for name, (title, line) in CARDS.items():
            game = _preset(name)
            st.button(
                f"**{title}** :small[{line}]",
                key=f"preset_{name}",
                type="primary" if same_but(game, current, *_SLID) else "secondary",
                width="stretch",
                on_click=_load,
                args=[game],
            )
    previous = state.previous_scenario()
    if previous is not None and previous is not current and not _is_preset(previous):
        st.button(
            f"Back to {text.markdown(previous.name)}",
            icon=":material/undo:",
            type="tertiary",
            on_click=_load,
            args=[previous],
        )


def _load(game: Scenario) -> None:
    # Browsing through the presets must not push the user's own game out of reach.
    state.load_scenario(game, keep_previous=_is_preset(state.scenario()))


def _is_preset(scenario: Scenario) -> bool:
    return any(same_but(scenario, _preset(name), *_SLID) for name in PRESETS)


@cache
def _style() -> str:
    rules = (
        f".st-key-preset_{name} button {{ background-image: url(data:image/svg+xml;base64,"
        f"{base64.b64encode(thumbnail(_preset(name)).encode()).decode()}) !important; }}"
        for name in PRESETS
    )
    return f"<style>{beside(__file__, 'start.css')}{''.join(rules)}</style>"
