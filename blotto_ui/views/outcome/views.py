"""The three rules that the Outcome page explains."""

import math
import random
from collections.abc import Sequence

import numpy as np
import streamlit as st

from blotto_core import Scenario, eliminate, pi_oi
from blotto_core.game.elimination import Elimination
from blotto_core.game.payoff import g_matrix, type_values
from blotto_core.game.scenario import type_names
from blotto_core.game.validation import MAX_NUMBER
from blotto_ui.figures import elimination, interface
from blotto_ui.figures.parts import percent, type_labels
from blotto_ui.figures.ramp import RAMP_CAPTION, ramp_figure
from blotto_ui.frame import state
from blotto_ui.style import text
from blotto_ui.views.outcome import ratios as ratio_sliders
from blotto_ui.widgets.chart import chart

_PAPER_BATTLE = (4.0, 2.0, -7.0)
_LEADS = ("δu", "δv", "δw")
_LEAD_HELP = "Player 1's robots on the node minus player 2's. Negative means player 2 has more."
_HEIGHT = 460
STYLE = """<style>
.st-key-elimination_story li { font-size: 1.25rem; line-height: 1.3; margin-bottom: 0.4rem; }
.st-key-outcome h2 { font-size: 1.8rem; padding: 0 0 0.6rem; }
.st-key-outcome .blotto-slider > span > * { display: block; line-height: 1.1; }
</style>"""


def cyclic(scenario: Scenario, symbols: bool) -> None:
    """One battle between cyclic robots: fight by fight, or through the outcome interface."""
    ratio_sliders.show(symbols)
    (_by_the_median if symbols else _fight_by_fight)(scenario)
    if scenario.kind != "cyclic":
        st.caption("Your game's robots are not cyclic, so these ratios do not change it.")


def _fight_by_fight(scenario: Scenario) -> None:
    ratios, names = ratio_sliders.current(), ratio_sliders.names()
    words, bars = st.columns([5, 7], gap="large")
    with words:
        battle = _cyclic_battle(scenario, list(map(text.markdown, names)))
        fights = eliminate(battle, ratios)
        score = float(pi_oi(battle, ratios)) if fights.winner else 0.0
        _story(battle, fights, "elimination_story", names)
        st.markdown(
            f"What is left counts as a lead of **{text.number(abs(score))}**. "
            f"A lead of C = {text.exact(scenario.C)} wins the whole node."
        )
    with bars:
        _verdict(score, scenario.C)
        figure = elimination.elimination_figure(battle, fights, names=names, height=_HEIGHT - 60)
        chart(figure, key="elimination", caption=elimination.ELIMINATION_CAPTION)


def _by_the_median(scenario: Scenario) -> None:
    ratios, names, C = ratio_sliders.current(), ratio_sliders.names(), scenario.C
    panel, space, flat = st.columns([3, 5.4, 3.8])
    with panel:
        labels = [f"{lead} ({text.markdown(names[row])})" for row, lead in enumerate(_LEADS)]
        battle = _cyclic_battle(scenario, labels)
        g = g_matrix(ratios) @ battle
        median = int(np.argsort(g, kind="stable")[1])
        lines = [f"g{index + 1} = {text.number(float(value))}" for index, value in enumerate(g)]
        lines[median] = f"**{lines[median]}** ← the median"
        score = float(g[median]) if eliminate(battle, ratios).winner else 0.0
        with st.container(key="battle_numbers"):
            st.markdown("  \n".join(lines))
            _numbers("Median, π_oi", score, C)
    with space:
        chart(
            lambda: interface.interface_figure(ratios, C, battle, names=names, height=_HEIGHT - 50),
            key="interface",
            caption=interface.interface_caption(ratios, C, battle),
            depends=(ratios, C, battle, names),
        )
    with flat:
        chart(
            lambda: interface.slice_figure(ratios, C, battle, names=names, height=_HEIGHT - 50),
            key="slice",
            caption=interface.SLICE_CAPTION,
            depends=(ratios, C, battle, names),
        )
    formulas = (
        f"g{index} = {interface.formula(row)}" for index, row in enumerate(g_matrix(ratios), 1)
    )
    st.markdown(
        "The median always names the same winner as the fights. Each g counts the whole battle "
        f"in robots of one type: {'; '.join(formulas)}."
    )


def _cyclic_battle(scenario: Scenario, labels: Sequence[str]) -> tuple[float, ...]:
    unit = _unit(scenario)
    keys = [f"battle_{index}_{unit}" for index in range(3)]
    st.markdown("**Player 1's lead** in each type", help=_LEAD_HELP)
    battle = _leads(keys, labels, [lead * unit for lead in _PAPER_BATTLE], unit, 3)
    with st.container(horizontal=True):
        st.button("Paper's example", on_click=_enter, args=(keys, _PAPER_BATTLE))
        st.button("Random", on_click=_enter_random, args=(keys, unit))
    return battle


def ramp(scenario: Scenario, symbols: bool) -> None:
    """The rule for one type, and for ranked types once they are counted in the first."""
    linear, unit = scenario.kind == "linear", _unit(scenario)
    worth = type_values(scenario.ratios if linear else ())
    names = type_names(scenario)
    panel, plot = st.columns([3, 9])
    with panel:
        st.markdown("**Player 1's lead** on one node", help=_LEAD_HELP)
        keys = [f"lead_{index}_{unit}" for index in range(len(worth))]
        labels = ["δ in " * symbols + text.markdown(name) for name in names]
        defaults = [2 * unit, -unit, *[0.0] * len(worth)]
        leads = _leads(
            keys,
            labels if linear else ["δ" if symbols else "Robots"],
            defaults,
            unit,
            min(3, len(worth)),
        )
        lead = float(worth @ leads)
        with st.container(key="battle_numbers"):
            if linear:
                terms = [
                    text.number(amount) + (f" / {1 / value:.6g}" if index else "")
                    for index, (amount, value) in enumerate(zip(leads, worth, strict=True))
                    if amount or not index
                ]
                total = " + ".join(terms).replace("+ −", "− ")
                st.markdown(f"Counted in {text.markdown(names[0])}: {total}")
            if symbols:
                _numbers("Lead", lead, scenario.C)
            elif linear:
                st.markdown(f"That is a lead of **{text.number(lead)}**.")
        if scenario.kind == "cyclic":
            st.caption("In your cyclic game, the fights between the types decide the lead.")
    pinned = state.pinned()
    name = "Player 1's lead on the node" + (f", counted in {type_labels(scenario)[0]}" * linear)
    figure = ramp_figure(
        scenario.C,
        lead,
        lead_name=name,
        pinned_C=None if pinned is None else pinned.scenario.C,
        symbols=symbols,
        height=_HEIGHT,
    )
    with plot:
        _verdict(lead, scenario.C)
        chart(figure, key="ramp", caption=RAMP_CAPTION)


def four_types(_: Scenario, __: bool) -> None:
    """Why a cycle of four types is no game: one battle has two winners."""
    st.markdown(
        "Suppose R1 beats R2, R2 beats R3, R3 beats R4 and R4 beats R1, each two for one. "
        "**The same battle then has opposite winners**, depending on who strikes first. "
        "With three types the order never matters, which is why cyclic games have exactly three."
    )
    battle, orders = elimination.FOUR_TYPE_BATTLE, ("R1 and R3", "R2 and R4")
    for index, (column, first, fights) in enumerate(
        zip(st.columns(2, gap="large"), orders, elimination.four_type_fights(), strict=True), 1
    ):
        with column:
            st.header(f"{first} first: Player {fights.winner} wins", anchor=False)
            figure = elimination.elimination_figure(battle, fights, height=230)
            chart(figure, key=f"four_{index}", caption=elimination.ELIMINATION_CAPTION)
            _story(battle, fights, f"four_story_{index}")


def _unit(scenario: Scenario) -> float:
    """A round amount that is small beside the game's own, so that example battles suit its C."""
    largest = float(max(scenario.player1.max(), scenario.player2.max())) or 1.0
    return 10.0 ** min(13, max(-13, round(math.log10(largest / 5))))


def _leads(
    keys: Sequence[str], labels: Sequence[str], defaults: Sequence[float], unit: float, across: int
) -> tuple[float, ...]:
    leads = []
    for index, (key, label, default) in enumerate(zip(keys, labels, defaults, strict=False)):
        if index % across == 0:
            row = st.columns(across, gap="xsmall")
        st.session_state.setdefault(key, _tidy(default))
        lead = row[index % across].number_input(
            label, -MAX_NUMBER, MAX_NUMBER, step=unit, format="%g", key=key, persist_state="session"
        )
        leads.append(lead or 0.0)
    return tuple(leads)


def _enter(keys: Sequence[str], leads: Sequence[float]) -> None:
    for key, lead in zip(keys, leads, strict=True):
        st.session_state[key] = _tidy(lead)


def _enter_random(keys: Sequence[str], unit: float) -> None:
    # Each side leads in something, or there would be no fight to watch.
    signs = random.sample([1, -1, random.choice([1, -1])], 3)
    _enter(keys, [sign * random.randint(1, 8) * unit for sign in signs])


def _tidy(number: float) -> float:
    return float(f"{number:.12g}")


def _numbers(name: str, score: float, C: float) -> None:
    left, right = st.columns(2, gap="xsmall")
    left.metric(text.markdown(name), text.number(score))
    utility = text.number(float(np.clip(score / C, -1, 1)), 3)
    right.metric("Utility", utility, help="This divided by C, kept within ±1.")


def _verdict(score: float, C: float) -> None:
    share = min(1.0, abs(score) / C)
    winner = ":blue[Player 1]" if score > 0 else ":orange[Player 2]"
    if share < 1e-9:
        verdict = "A tie"
    elif share > 1 - 1e-9:
        verdict = f"{winner} wins the whole node"
    else:
        verdict = f"{winner} wins narrowly: {text.markdown(percent(share))} of the node"
    with st.container(key="verdict"):
        st.header(verdict, anchor=False)


def _story(
    battle: Sequence[float], fights: Elimination, key: str, names: Sequence[str] = ()
) -> None:
    sentences = elimination.elimination_story(battle, fights, list(map(text.markdown, names)))
    with st.container(key=key):
        st.markdown("\n".join(f"{step}. {line}" for step, line in enumerate(sentences, 1)))
