"""A result as a worksheet: the game and questions on it, then the answers on pages of their own."""

from dataclasses import dataclass
from html import escape

import numpy as np

from blotto_core import Result, Scenario
from blotto_core.game.arrays import Floats
from blotto_core.game.payoff import node_outcomes, payoff_matrix
from blotto_ui.figures.analysis.payoffs import node_chances
from blotto_ui.figures.parts import percent
from blotto_ui.style import text, theme
from blotto_ui.views.files import handout
from blotto_ui.views.files.sheet import Sheet

_MOST_BLANKS = 10


@dataclass(frozen=True)
class Exercise:
    """A question and its answer, as HTML."""

    question: str
    answer: str


def worksheet_html(result: Result) -> str:
    """The answers stay folded away, on the screen and on paper, until they are opened."""
    sheet, tasks = Sheet(), exercises(result)
    return sheet.page(
        result.scenario.name,
        [
            '<p class="quiet">A Colonel Blotto worksheet. Name: <span class="blank"></span></p>',
            *handout.game_section(sheet, result.scenario),
            '<h2>Questions</h2><ol class="questions">',
            *(f"<li>{task.question}</li>" for task in tasks),
            "</ol><details><summary>Answers</summary><ol>",
            *(f"<li>{task.answer}</li>" for task in tasks),
            "</ol>",
            *handout.solution_sections(sheet, result),
            "</details>",
        ],
    )


def exercises(result: Result) -> list[Exercise]:
    first, second = (
        mix.allocations[mix.probabilities.argmax()] for mix in (result.player1, result.player2)
    )
    return [
        _reach(result.scenario),
        _battle(result.scenario, first, second),
        _reply(result, first),
        Exercise(
            "<p>Both play as well as they can, at random if that helps. Whom does the game favour? "
            "Guess Player 1's average utility, and give a reason.</p>",
            _paragraph(text.outcome(result)),
        ),
        _best_node(result),
    ]


def _reach(scenario: Scenario) -> Exercise:
    sentences = []
    for player, name in theme.PLAYER_NAMES.items():
        most = sum(scenario.reachable_set(player, row).high for row in range(scenario.type_count))
        missed = [scenario.nodes[node] for node in np.flatnonzero(np.asarray(most) <= 0)]
        sentences.append(
            f"{name} can't reach {', '.join(missed)}."
            if missed
            else f"{name} can reach every node."
        )
    return Exercise(
        "<p>Which nodes, if any, can Player 1 not reach? And Player 2?</p>",
        _paragraph(" ".join(sentences)),
    )


def _battle(scenario: Scenario, first: Floats, second: Floats) -> Exercise:
    # The sums are to be done by hand, so they are of the amounts as printed.
    first, second = handout.as_printed(first), handout.as_printed(second)
    points = node_outcomes(scenario, first, second) * scenario.node_weights
    blanks = np.argsort(-(first + second).sum(axis=0), kind="stable")[:_MOST_BLANKS]

    def scores(hidden: set[int]) -> str:
        columns = {
            "Player 1": handout.robots_by_node(first),
            "Player 2": handout.robots_by_node(second),
            "Points for Player 1": [
                "" if node in hidden else text.signed(each) for node, each in enumerate(points)
            ],
        }
        note = f"Robots after the move{handout.per_type(scenario)}."
        return handout.node_table(scenario, columns, note)

    return Exercise(
        "<p>Suppose that the robots end up as below. Fill in Player 1's points on each node: plus "
        "for a win, and minus for a loss. What is the utility in all?</p>"
        + scores(set(blanks.tolist())),
        _paragraph(f"The utility is {text.signed(float(points.sum()))}.") + scores(set()),
    )


def _reply(result: Result, plan: Floats) -> Exercise:
    scenario, replies = result.scenario, result.player2.allocations
    utilities = payoff_matrix(scenario, plan[None], replies)[0]
    least, reply = float(utilities.min()), replies[utilities.argmin()]
    answer = f"The reply below holds Player 1 to {text.signed(least)}. "
    if least < result.proved[0] - 1e-6 * float(scenario.node_weights.sum()):
        answer += "That is less than the game's value: it costs Player 1 to be predictable. "
    answer += "It is the best among the plans in Player 2's mix; yours may do as well, or better."
    note = f"Robots after the move{handout.per_type(scenario)}."
    columns = {"Player 1": plan, "Player 2's reply": reply}
    return Exercise(
        "<p>Player 2 learns that Player 1 always moves as in question 2. Find a good reply for "
        "Player 2. What is the utility then?</p>",
        _paragraph(answer)
        + handout.node_table(
            scenario, {name: handout.robots_by_node(each) for name, each in columns.items()}, note
        ),
    )


def _best_node(result: Result) -> Exercise:
    chances = node_chances(result.scenario, result.player1, result.player2)
    wins = chances.shares[:, :2].sum(axis=1)
    best = [result.scenario.nodes[node] for node in np.flatnonzero(wins >= wins.max() - 1e-6)]
    often = f"in {'' if chances.exact else 'about '}{percent(float(wins.max()))} of rounds"
    found = f"is ahead most often on {', '.join(best)}: {often}" if wins.any() else "is never ahead"
    return Exercise(
        "<p>On which node do you expect Player 1 to be ahead most often, and why?</p>",
        _paragraph(f"With the mixes below, Player 1 {found}. Other equilibria may differ."),
    )


def _paragraph(words: str) -> str:
    return f"<p>{escape(words)}</p>"
