"""What stands beside and below the board."""

from collections.abc import Mapping
from html import escape
from typing import Any

import numpy as np
import streamlit as st

from blotto_core import Result, Scenario
from blotto_ui.figures.graph import graph_figure
from blotto_ui.figures.match import match_figure
from blotto_ui.figures.parts import percent
from blotto_ui.frame import shell, state
from blotto_ui.hosting.assets import beside
from blotto_ui.jobs import Job, pool
from blotto_ui.style import text, theme
from blotto_ui.views.play import session
from blotto_ui.views.play.exploit import Exploit, describe_exploit, find_exploit
from blotto_ui.views.play.match import Match
from blotto_ui.views.play.opponents import CHARACTERS
from blotto_ui.views.play.verdicts import Verdict
from blotto_ui.widgets.chart import chart

_STYLE = f"<style>{beside(__file__, 'panels.css')}</style>"
_FEW_NODES = 6
_CYCLIC_LEAD = "A lead weighs the survivors by the I-ratios, as the Outcome page shows. "
_VALUE_LABELS = {
    "proved": "Game's value for you",
    "estimated": "Estimated value for you",
    "stopped": "Unsettled value for you",
}


def choose_match(scenario: Scenario) -> Match:
    """The opponent and the side to play, and that match."""
    seat = session.seat()

    def choice(label: str, chosen: Any, titles: Mapping[Any, str]) -> Any:
        # After a reload the seat comes back a moment after the page, and needs fresh widgets.
        key = f"play_{label.split()[-1]}_{seat.resumed}"
        # A tab that has missed the run which set the value sends none, so every run sets it.
        sent = st.session_state.get(key)
        st.session_state[key] = sent if sent in titles else chosen
        return st.segmented_control(
            label, list(titles), format_func=titles.__getitem__, required=True, key=key
        )

    st.html(_STYLE)
    with st.container(horizontal=True, gap="small"):
        titles = {name: character.title for name, character in CHARACTERS.items()}
        seat.character = choice("Your opponent", seat.character, titles)
        seat.player = choice("Your side", seat.player, theme.PLAYER_NAMES)
    st.html(f'<p class="blotto-manner">{CHARACTERS[seat.character].manner}</p>')
    return session.match_for(scenario, seat.player, seat.character)


def scoreboard(match: Match, result: Result | None) -> None:
    """The last round, the average so far, and the value to measure it against."""
    label = _VALUE_LABELS[result.status if result else "proved"]
    value = match.for_student(round(result.value, text.places(result))) if result else None
    about = "≈ " if result and not text.is_exact(result) else ""
    last = match.last.score if match.last else None
    figures = {
        "round": (f"Round {len(match.scores) or 1}", text.signed(last)),
        "average": (
            "Your average",
            text.signed(float(np.mean(match.scores)) if match.scores else None),
        ),
        "value": (label, about + text.signed(value)),
    }
    cells = "".join(
        f'<div><small>{title}</small><b class="{name}">{figure}</b></div>'
        for name, (title, figure) in figures.items()
    )
    st.html(f'<div class="blotto-scores">{cells}</div>')


def caveat(result: Result | None) -> None:
    if result is not None and result.status == "stopped":
        st.warning("The solve ended early, so the Theorist may be easier than an equilibrium.")


def last_round(match: Match) -> None:
    """Who won each node, and why."""
    if match.last is None:
        st.markdown(
            "You and your opponent each move once, **at the same time**. "
            f"{text.markdown(text.movement(match.scenario))}\n\n"
            "Each node then goes to the stronger force: outright for a lead of C or more, in "
            "part for less. Every round starts from the same position.\n\n"
            "The game's **value** is what you can expect when both sides play their best."
        )
        return
    verdicts = session.verdicts_of(match.scenario, match.last)
    occupied = np.flatnonzero((match.last.own + match.last.opposing).any(axis=0))
    listed = [verdicts[node] for node in occupied] if len(verdicts) > _FEW_NODES else verdicts
    rows = "".join(_verdict_row(verdict, match.player) for verdict in listed)
    if empty := len(verdicts) - len(listed):
        rows += f"<p>Nobody came to {text.count(empty, 'node')}: a tie on each.</p>"
    lead = _CYCLIC_LEAD if match.scenario.kind == "cyclic" else ""
    luck = (
        f"They drew a move that they play in {escape(percent(match.last.chance))} of rounds. "
        f"Against their whole mix, yours averages {text.signed(match.expected[-1])}."
    ) * (match.last.chance < 1)
    st.html(
        '<div class="blotto-verdicts" tabindex="0" role="group" aria-label="The last round">'
        f'{rows}<small class="blotto-luck">{lead}{luck}</small></div>'
    )
    st.button("Start again", type="tertiary", on_click=session.seat().forget, args=(match,))


def _verdict_row(verdict: Verdict, player: int) -> str:
    colours = {1: theme.PLAYER_COLOURS[player], -1: theme.PLAYER_COLOURS[3 - player]}
    reasons = "".join(f"<li>{escape(reason)}</li>" for reason in verdict.reasons)
    return (
        f'<section style="border-color: {colours.get(verdict.side, theme.NEUTRAL)}"><header>'
        f"<span>Node {escape(verdict.node)}: {verdict.headline}</span>"
        f"<b>{text.signed(verdict.points)}</b></header><ol>{reasons}</ol></section>"
    )


def running_average(match: Match, result: Result) -> None:
    low, high = sorted(map(match.for_student, result.proved))
    value = match.for_student(result.value)
    chart(
        lambda: match_figure(
            match.scores,
            match.expected,
            match.player,
            value,
            (low, high),
            settled=result.status == "proved",
        ),
        key="running_average",
        caption=CHARACTERS[session.seat().character].moral,
        depends=(match.last, value, low, high),
    )


def exploitation(scenario: Scenario, match: Match, result: Result) -> None:
    """The opponent's best response to the student's play so far."""
    st.subheader("How would you be exploited?")
    if not st.toggle("Show the best reply to my play so far", key="play_exploit"):
        st.markdown(
            "Someone who knew all your moves, and how often you make each, could answer them. "
            "How much would that cost you?"
        )
        return
    job = _exploit_job(scenario, match)

    def draw() -> None:
        view = job.view()
        if view.item is not None:
            _show_exploit(scenario, match, result, view.item)
        elif view.active:
            st.info(text.markdown(view.message or "Looking for the best reply…"))
        else:
            st.error(text.markdown(view.message or "The search was stopped."))
            st.button("Try again", on_click=state.remember, args=("play_job", (None, None)))

    shell.poll(draw, lambda: job.view().active, version=lambda: job.view().version)


def _exploit_job(scenario: Scenario, match: Match) -> Job:
    asked_after, job = state.remembered("play_job", (None, None))
    if asked_after is not match.last:
        habits = match.habits()
        job = pool().submit(
            state.user_id(),
            "exploit",
            find_exploit,
            kwargs={"scenario": scenario, "exploiter": 3 - match.player, "habits": habits},
            needs=scenario.kind,
            blocking=True,
        )
        state.remember("play_job", (match.last, job))
        job.join(0.3)  # Most replies come sooner than a refresh would.
    return job


def _show_exploit(scenario: Scenario, match: Match, result: Result, exploit: Exploit) -> None:
    exploiter = 3 - match.player
    st.markdown(describe_exploit(exploit.response, match.player, result))

    def figure() -> dict[str, object]:
        habits = match.habits()
        usual = np.tensordot(habits.probabilities, habits.allocations, axes=1)
        amounts = {match.player: usual, exploiter: exploit.response.allocation}
        flows = None if exploit.flows is None else {exploiter: exploit.flows}
        return graph_figure(
            scenario, amounts=dict(sorted(amounts.items())), flows=flows, height=380
        )

    chart(
        figure,
        key="exploit",
        caption=f"Player {exploiter}'s bars and arrows are the reply. Yours are your average move.",
        depends=(exploit, scenario),
    )
