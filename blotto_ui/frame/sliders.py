"""The header's live sliders: one for C, and one for the horizon in games that have distances."""

import math
from dataclasses import replace

import numpy as np
import streamlit as st

from blotto_core import Scenario, ScenarioError
from blotto_core.game.payoff import type_values
from blotto_core.game.scenario import rules_in_use, speeds, travel
from blotto_core.game.validation import MAX_NUMBER
from blotto_ui.frame import state
from blotto_ui.frame.run import same_but
from blotto_ui.style import text
from blotto_ui.widgets import slider

C_KEY = "c_control"
HORIZON_KEY = "horizon_control"
SHOWN = "sliders_are_shown"
_LIMITS = (1 / MAX_NUMBER, MAX_NUMBER)
_MOST_HORIZONS = 60
# Round values, nearly even on a log scale. A drag comes by the same ones again, from the cache.
_DECADE = (1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6.25, 7, 7.5, 9)


def c_stops(scenario: Scenario) -> list[float]:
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


def horizon_stops(scenario: Scenario) -> list[float]:
    """The horizons at which some robots first reach another node, after one at which none do."""
    times = [np.empty(0)]
    for player in (1, 2):
        for row, speed in enumerate(speeds(scenario, player)):
            if speed > 0:
                unlimited = replace(travel(scenario, player, row), reach=math.inf)
                times.append(unlimited.distances[scenario.start(player)[row] > 0].ravel() / speed)
    every = np.unique(np.concatenate(times))
    every = every[(every >= _LIMITS[0]) & (every <= _LIMITS[1])]
    if not len(every):
        return [scenario.horizon]
    chosen = every[
        np.linspace(0, len(every) - 1, min(len(every), _MOST_HORIZONS)).round().astype(int)
    ]
    # With staying off, robots that can reach no node make no game.
    too_soon = [max(chosen[0] / 2, _LIMITS[0])] * scenario.allow_stay
    return sorted({_rounded_up(time) for time in (*too_soon, *chosen)})


def _rounded_up(time: float) -> float:
    """
    >>> _rounded_up(1 / 3), _rounded_up(0.1 + 0.2)
    (0.334, 0.3)
    """
    power = math.floor(math.log10(time)) - 2
    return float(f"{math.ceil(time / 10.0**power * (1 - 1e-12))}e{power}")


def has_horizon(scenario: Scenario) -> bool:
    """Whether the game has distances or times, or had until its slider came to rest on 1."""
    if {"edge_lengths", "speeds", "horizon"} & set(rules_in_use(scenario)):
        return True
    slid = state.remembered(HORIZON_KEY, None)
    return slid is not None and same_but(slid, scenario, "C", "horizon")


def apply_choices() -> None:
    """Give the scenario the values that the user has just chosen, if any."""
    for field, key in (("C", C_KEY), ("horizon", HORIZON_KEY)):
        for choice in slider.new_choice(key):
            state.remember(key, state.scenario())
            choose(field, choice)


def choose(field: str, value: float) -> None:
    try:
        state.set_scenario(state.scenario().replace(**{field: value}))
    except ScenarioError as error:
        st.toast(text.markdown(str(error)), icon=":material/error:")


def show_c(scenario: Scenario) -> None:
    slider.show(
        "C",
        scenario.C,
        c_stops(scenario),
        key=C_KEY,
        limits=_LIMITS,
        hint="winning lead",
        help="A lead of C wins a node outright. A smaller lead wins that share of it.",
    )


def show_horizon(scenario: Scenario) -> None:
    game, stops = state.remembered("horizon_stops", (None, ()))
    if game is None or not same_but(game, scenario, "C", "horizon"):
        stops = horizon_stops(scenario)
        state.remember("horizon_stops", (scenario, stops))
    slider.show(
        "Horizon",
        scenario.horizon,
        stops,
        key=HORIZON_KEY,
        limits=_LIMITS,
        help="The time until the battle. Each stop lets some robots reach a further node.",
    )
