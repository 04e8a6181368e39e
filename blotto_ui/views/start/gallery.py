"""The presets, as a gallery of buttons with a picture each."""

import base64
from functools import cache

import numpy as np
import streamlit as st

from blotto_core import PRESETS, Scenario, preset
from blotto_ui.figures.analysis.layout import node_positions
from blotto_ui.frame import state
from blotto_ui.frame.run import same_but_c
from blotto_ui.style import text, theme

_CARDS = {
    "one-g2": ("One-way ring", "One robot type, on the paper’s G2"),
    "one-6-against-5": ("Classic Blotto", "Six soldiers against five"),
    "one-weighted-path": ("Rising prizes", "A road to ever richer nodes"),
    "linear-g2": ("Ranked robots", "Each type worth two of the next"),
    "cyclic-g2": ("Cyclic ring (G2)", "Types like rock, paper, scissors"),
    "cyclic-g1": ("Open triangle (G1)", "Cyclic types, free to go anywhere"),
    "cyclic-g3": ("Five nodes (G3)", "The paper’s largest game"),
    "cyclic-g2-i500": ("Ratios of 500", "One robot beats 500 of the next"),
}
_preset = cache(preset)


def show() -> None:
    """A button for each preset, and one that brings back the user's own game."""
    current = state.scenario()
    st.html(_pictures())
    with st.container(key="gallery", gap="xxsmall"):
        for name in dict.fromkeys([*_CARDS, *PRESETS]):
            game = _preset(name)
            title, line = _CARDS.get(name, (game.name, text.summary(game)))
            st.button(
                f"**{title}** :small[{line}]",
                key=f"preset_{name}",
                type="primary" if same_but_c(game, current) else "secondary",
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
    return any(same_but_c(scenario, _preset(name)) for name in PRESETS)


@cache
def _pictures() -> str:
    rules = (
        f".st-key-preset_{name} button {{ background-image: url(data:image/svg+xml;base64,"
        f"{base64.b64encode(_thumbnail(_preset(name)).encode()).decode()}) !important; }}"
        for name in PRESETS
    )
    return f"<style>{''.join(rules)}</style>"


def _thumbnail(scenario: Scenario) -> str:
    """The graph as SVG. A node's size is its weight, and its rings are the robot types."""
    points = dict(zip(scenario.nodes, 8 + 84 * node_positions(scenario), strict=True))
    radii = 11 * np.sqrt(scenario.node_weights / scenario.node_weights.max())
    shapes = []
    for source, target in scenario.edges:
        along = points[target] - points[source]
        along /= np.linalg.norm(along)
        tip, across = points[target] - 11 * along, np.array([-along[1], along[0]])
        corners = (
            points[source],
            tip,
            tip - 9 * along + 4 * across,
            tip - 9 * along - 4 * across,
            tip,
        )
        path = " ".join(f"{x:.0f},{y:.0f}" for x, y in corners)
        shapes.append(f'<polyline points="{path}"/>')
    for (x, y), radius in zip(points.values(), radii, strict=True):
        for index in range(scenario.type_count):
            share = 1 - index / scenario.type_count
            shapes.append(
                f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius * share:.1f}" stroke="none" '
                f'fill="{theme.TYPE_COLOURS[index]}"/>'
            )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100" fill="{theme.NEUTRAL}" '
        f'stroke="{theme.NEUTRAL}" stroke-width="2.5">{"".join(shapes)}</svg>'
    )
