"""The student's match, and the board on which it is played."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from blotto_core import Result, Scenario, ScenarioError
from blotto_core.game.scenario import game_key
from blotto_ui.frame import state
from blotto_ui.style import text
from blotto_ui.views.draw.draft import drawing_of
from blotto_ui.views.play.match import Match, Round, allowed_moves
from blotto_ui.views.play.verdicts import Verdict, verdicts
from blotto_ui.widgets.board.component import Component, graph_data
from blotto_ui.widgets.board.mailbox import Action

_BOARD = Component("board", Path(__file__).with_name("board.js"), draws_graph=True)
_MOST_MATCHES = 6


def match_for(scenario: Scenario, player: int) -> Match:
    """Rounds count only for their own game and side, and are still there on coming back to it."""
    kept = _matches()
    key = game_key(scenario), player
    for unplayed in [other for other in kept if other != key and not kept[other].scores]:
        del kept[unplayed]
    if key not in kept:
        kept[key] = Match(scenario, player)
    if len(kept) > _MOST_MATCHES:
        del kept[next(other for other in kept if other != key)]
    return kept[key]


def start_again(match: Match) -> None:
    _matches().pop((game_key(match.scenario), match.player), None)


def _matches() -> dict[tuple[str, int], Match]:
    return st.session_state.setdefault("play_matches", {})


def opponent() -> Result | None:
    """The result whose mix the opponent plays, once the search for it is over."""
    job = state.run().view()
    if job.item is None or (job.active and job.item.result.status == "stopped"):
        return None
    return job.item.result


def board(scenario: Scenario, match: Match, result: Result | None) -> None:
    """Play the rounds that the student has asked for, and show the board."""
    refusals = []

    def play(action: Action) -> None:
        plan, rounds = action["values"]
        try:
            if result is None:
                raise ScenarioError("The opponent is not ready yet.")
            match.play(plan, result.mix(3 - match.player), rounds)
        except ScenarioError as error:
            refusals.append(str(error))

    _BOARD.collect(play)
    starts = np.stack([scenario.player1, scenario.player2])
    data = {
        "graph": graph_data(
            scenario.nodes,
            drawing_of(scenario),
            allowed_moves(scenario),
            starts,
            scenario.node_weights,
        ),
        "player": match.player,
        "allowStay": scenario.allow_stay,
        "ready": result is not None,
        "round": match.last and _round_data(match, match.last),
    }
    _BOARD.show(data, on_message=lambda: None)
    for refusal in refusals[-1:]:
        st.error(text.markdown(refusal))


@lru_cache(maxsize=32)
def verdicts_of(scenario: Scenario, played: Round) -> list[Verdict]:
    return verdicts(scenario, played)


def _round_data(match: Match, played: Round) -> dict[str, Any]:
    return {
        "id": f"{game_key(match.scenario)} {match.player} {played.number}",
        "number": played.number,
        "plan": played.plan,
        "opposing": played.opposing.tolist(),
        "verdicts": [
            {"side": verdict.side, "points": verdict.points, "headline": verdict.headline}
            for verdict in verdicts_of(match.scenario, played)
        ],
    }
