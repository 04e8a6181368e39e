"""Live sliders for the three cyclic ratios."""

import streamlit as st

from blotto_core import ScenarioError
from blotto_core.game.rules import default_type_names
from blotto_core.game.scenario import type_names
from blotto_core.game.validation import MAX_RATIO, check_robots
from blotto_ui.figures.lettering import cut
from blotto_ui.frame import state
from blotto_ui.style import text
from blotto_ui.widgets import slider

_NAMES = ("I12", "I23", "I31")
_STOPS = (
    *(1.01, 1.05, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5),
    *(6, 7, 8, 10, 12, 15, 20, 30, 50, 100, 200, 500),
)
_EXAMPLE = (2.0, 2.0, 2.0)


def current() -> tuple[float, ...]:
    """A cyclic game's own ratios. Any other game gets a set to play with, which it never sees."""
    scenario = state.scenario()
    return scenario.ratios if scenario.kind == "cyclic" else state.remembered("ratios", _EXAMPLE)


def names() -> tuple[str, ...]:
    """What the three types of `current` are called."""
    scenario = state.scenario()
    return type_names(scenario) if scenario.kind == "cyclic" else default_type_names(3)


def apply_choices() -> None:
    """Take over the ratios that the user has just chosen, if any."""
    for index, name in enumerate(_NAMES):
        for choice in slider.new_choice(f"ratio_{name}"):
            _choose(index, choice)


def _choose(index: int, ratio: float) -> None:
    ratios = list(current())
    ratios[index] = ratio
    try:
        _, checked = check_robots("cyclic", ratios)
    except ScenarioError as error:
        st.toast(text.markdown(str(error)), icon=":material/error:")
        return
    if state.scenario().kind == "cyclic":
        state.set_scenario(state.scenario().replace(ratios=checked))
    else:
        state.remember("ratios", checked)


def show(symbols: bool) -> None:
    """Show the three sliders in a row."""
    types = [cut(name, 9, names()) for name in names()]
    for index, column in enumerate(st.columns(3, gap="medium")):
        predator, prey = types[index], types[(index + 1) % 3]
        with column:
            slider.show(
                _NAMES[index] if symbols else f"{predator} against {prey}",
                current()[index],
                _STOPS,
                key=f"ratio_{_NAMES[index]}",
                limits=(1.0001, MAX_RATIO),
                hint=f"{predator} beats {prey}" if symbols else "one destroys",
                help=f"How many {prey} one {predator} destroys.",
            )
