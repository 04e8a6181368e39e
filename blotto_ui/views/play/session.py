"""The student's match, and the board on which it is played."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import streamlit as st

from blotto_core import Mix, Result, Scenario, ScenarioError
from blotto_core.game.arrays import Floats
from blotto_ui.frame import state
from blotto_ui.jobs import pool
from blotto_ui.style import text
from blotto_ui.views.play.exploit import find_reply
from blotto_ui.views.play.match import Match, Round
from blotto_ui.views.play.opponents import THEORIST, play_rounds
from blotto_ui.views.play.seat import Seat
from blotto_ui.views.play.verdicts import Verdict, verdicts
from blotto_ui.widgets.board.component import Component
from blotto_ui.widgets.board.graph import BoardGraph
from blotto_ui.widgets.board.mailbox import Action

_HERE = Path(__file__).parent
_BOARD = Component(
    "board", *(_HERE / f"{name}.js" for name in ("plan", "orders", "board")), draws_graph=True
)
_PATIENCE = 4  # Seconds that the learner waits for a worker, before it makes do with known moves.


def seat() -> Seat:
    return st.session_state.setdefault("play_seat", Seat())


def match_for(scenario: Scenario, player: int, character: str = THEORIST) -> Match:
    return seat().match(scenario, player, character)


def opponent() -> Result | None:
    """The result that the opponents go by, once the search for it is over."""
    job = state.run().view()
    if job.item is None or (job.active and job.item.result.status == "stopped"):
        return None
    return job.item.result


def board(
    scenario: Scenario,
    match: Match,
    result: Result | None,
    character: str = THEORIST,
    *,
    compact: bool = False,
) -> None:
    """Play the rounds that the student has asked for, and show the board.

    A ``compact`` board has only what one round needs.
    """
    refusals, own_seat = [], seat()
    was_resumed = own_seat.resumed

    def perform(action: Action) -> None:
        if action["name"] == "resume":
            own_seat.resume(*action["values"])
            return
        plan, rounds = action["values"]
        try:
            if result is None:
                raise ScenarioError("The opponent is not ready yet.")
            equilibrium = result.mix(3 - match.player)
            play_rounds(match, character, plan, rounds, equilibrium, reply_to)
            own_seat.keep()
        except ScenarioError as error:
            refusals.append(str(error))

    def reply_to(habits: Mix) -> Floats | None:
        task = {"scenario": scenario, "player": 3 - match.player, "habits": habits}
        job = pool().submit(
            owner, "learner", find_reply, kwargs=task, needs=scenario.kind, blocking=True
        )
        reply = job.join(_PATIENCE).item
        job.stop()
        return reply

    owner = state.user_id()
    _BOARD.collect(perform)
    if own_seat.resumed != was_resumed:
        st.rerun()
    data = {
        "graph": BoardGraph.of(scenario).data(),
        "player": match.player,
        "counted": _is_counted(scenario),
        "compact": compact,
        "ticket": own_seat.ticket,
        "ready": result is not None,
        "round": match.last and _round_data(match, match.last),
    }
    _BOARD.show(data, on_message=lambda: None)
    for refusal in refusals[-1:]:
        st.error(text.markdown(refusal))


def _is_counted(scenario: Scenario) -> bool:
    """Whether the controls should step by one robot."""
    fractions = (scenario.player1 % 1).any() or (scenario.player2 % 1).any() or scenario.C % 1
    return scenario.whole_robots or not fractions


@lru_cache(maxsize=32)
def verdicts_of(scenario: Scenario, played: Round) -> list[Verdict]:
    return verdicts(scenario, played)


def _round_data(match: Match, played: Round) -> dict[str, Any]:
    return {
        "id": f"{id(match)} {played.number}",
        "number": played.number,
        "plan": played.plan,
        "opposing": played.opposing.tolist(),
        "verdicts": [
            {"side": verdict.side, "points": verdict.points, "headline": verdict.headline}
            for verdict in verdicts_of(match.scenario, played)
        ],
    }
