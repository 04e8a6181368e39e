"""The live control for C."""

import math

import streamlit as st

from blotto_core import Scenario, ScenarioError
from blotto_core.game.payoff import type_values
from blotto_core.game.validation import MAX_NUMBER
from blotto_ui.frame import state
from blotto_ui.style import text
from blotto_ui.widgets import slider

KEY = "c_control"
# Round values, nearly even on a log scale. A drag comes by the same ones again, from the cache.
_DECADE = (1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6.25, 7, 7.5, 9)


def stops(scenario: Scenario) -> list[float]:
    """The slider's values: from a small part of a node's robots to more than any lead, or to C."""
    totals = [scenario.start(player).sum(axis=1) for player in (1, 2)]
    if scenario.kind == "cyclic":
        force = max(float(total.max()) for total in totals)
        reach = 4
    else:
        force = max(float(total @ type_values(scenario.ratios)) for total in totals)
        reach = 2
    force = force or 1.0
    low = max(min(force / max(50, 10 * len(scenario.nodes)), scenario.C), 1 / MAX_NUMBER)
    high = min(max(force * reach, scenario.C), MAX_NUMBER)
    values = (
        float(f"{leading}e{power}")
        for power in range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
        for leading in _DECADE
    )
    inside = [value for value in values if low * 0.999 <= value <= high * 1.001]
    return [value for value in inside if 1 / MAX_NUMBER <= value <= MAX_NUMBER] or [scenario.C]


def apply_choice() -> None:
    """Give the scenario the C that the user has just chosen, if any."""
    scenario = state.scenario()
    if (choice := slider.take_choice(KEY)) is not None:
        try:
            state.set_scenario(scenario.replace(C=choice))
        except ScenarioError as error:
            st.toast(text.markdown(str(error)), icon=":material/error:")


def show(scenario: Scenario) -> None:
    """Show the slider and its box."""
    slider.show(
        "C",
        scenario.C,
        stops(scenario),
        key=KEY,
        limits=(1 / MAX_NUMBER, MAX_NUMBER),
        hint="winning lead",
        help="A lead of C wins a node outright. A smaller lead wins that share of it.",
    )
