"""Whom a student can play against, and how each of them chooses a move."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from blotto_core import Mix, Scenario
from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import travel
from blotto_ui.figures.analysis.payoffs import payoffs_against
from blotto_ui.figures.analysis.shapes import nearest_whole
from blotto_ui.views.play.match import MAX_ROUNDS, Match, Plan

THEORIST, LEARNER, NOVICE = "theorist", "learner", "novice"
_MEMORY = 0.8  # To the learner, a round weighs this much of the next.
_ROUNDS_OF_THOUGHT = (
    0,
    1,
    5,
)  # Of a run of like moves. A search takes time; later ones add little.

# Finds the opponent's reply to a mix of the student's, or gives up.
Replier = Callable[[Mix], Floats | None]


@dataclass(frozen=True)
class Character:
    """``manner`` introduces the opponent, and ``moral`` says what the plot of a match shows."""

    title: str
    manner: str
    moral: str


CHARACTERS = {
    THEORIST: Character(
        "Theorist",
        "Draws each move at random from the equilibrium. Can you average more than the value?",
        "Luck evens out, and against an equilibrium no average stays above the value.",
    ),
    LEARNER: Character(
        "Learner",
        "Studies your recent moves and plays what beats them. Can you keep it guessing?",
        "Repeat yourself and you sink. Mixing well holds the value; a bluff can beat it.",
    ),
    NOVICE: Character(
        "Novice",
        "Always spreads its robots by what the nodes are worth. How much can you win?",
        "Whatever you average above the value is what the novice gives away.",
    ),
}


def play_rounds(
    match: Match, character: str, plan: Plan, rounds: int, equilibrium: Mix, reply_to: Replier
) -> None:
    """The student makes the same move in some rounds. ``equilibrium`` is the opponent's."""
    if character == THEORIST:
        match.play(plan, equilibrium, rounds)
    elif character == NOVICE:
        match.play(plan, Mix([1], [spread_by_worth(match.scenario, 3 - match.player)]), rounds)
    else:
        _play_learner(match, plan, rounds, equilibrium, reply_to)


def spread_by_worth(scenario: Scenario, player: int) -> Floats:
    """Each node's robots share themselves among the nodes they can reach, by weight."""
    rows = []
    for robot_type, start in enumerate(scenario.start(player)):
        allowed = travel(scenario, player, robot_type).allowed[start > 0]
        worth = allowed * scenario.node_weights
        worth = np.where(worth.any(axis=1, keepdims=True), worth, allowed)
        sent = start[start > 0, None] * worth / worth.sum(axis=1, keepdims=True)
        rows.append((nearest_whole(sent) if scenario.whole_robots else sent).sum(axis=0))
    return np.array(rows)


def _play_learner(
    match: Match, plan: Plan, rounds: int, equilibrium: Mix, reply_to: Replier
) -> None:
    """It sees only past rounds, and takes the best against them of all the moves that it knows."""
    known, opponent = equilibrium.allocations, 3 - match.player
    # A full match still gets one try, which refuses the move and says why.
    for number in range(max(1, min(rounds, MAX_ROUNDS - len(match.scores)))):
        if not match.scores:
            match.play(plan, equilibrium)
            continue
        habits = match.habits(_MEMORY)
        if number in _ROUNDS_OF_THOUGHT and (reply := reply_to(habits)) is not None:
            known = np.concatenate([reply[None], known])
        utilities = payoffs_against(match.scenario, opponent, known, habits)
        match.play(plan, Mix([1], [known[np.argmax(utilities if opponent == 1 else -utilities)]]))
