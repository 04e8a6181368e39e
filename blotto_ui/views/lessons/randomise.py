"""Lesson 1: any fixed plan can be answered, and a mix can't."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from blotto_core import Mix, Result, Scenario, best_response, preset, solve
from blotto_core.engine.records import Response
from blotto_core.game.payoff import node_outcomes
from blotto_ui.figures.graph import graph_figure
from blotto_ui.figures.lessons import choices_figure
from blotto_ui.figures.panel import Panel
from blotto_ui.jobs.batch import STEPWISE, Items, Work
from blotto_ui.style import text
from blotto_ui.views.lessons.lesson import Lesson, Tried

GAME = preset("one-6-against-5")
_ROBOTS = int(GAME.player1.sum())
# Every node can be reached and is worth the same, so their order does not matter.
PLANS = [
    plan[::-1]
    for plan in itertools.combinations_with_replacement(range(_ROBOTS + 1), len(GAME.nodes))
    if sum(plan) == _ROBOTS
][::-1]
_NAMES = ["–".join(map(str, plan)) for plan in PLANS]


@dataclass(frozen=True)
class _Answers:
    equilibrium: Result
    replies: list[Response]


def _answer_plans(scenario: Scenario, **options: Any) -> Iterator[_Answers]:
    replies = [best_response(scenario, 2, Mix([1], [[plan]]), exact=True) for plan in PLANS]
    yield _Answers(solve(scenario, **options), replies)


def _utilities(items: Items) -> list[float]:
    return [round(reply.utility, 6) for reply in items["answers"].replies]


def _panels(items: Items, position: int, tried: Tried) -> list[Panel]:
    plan = np.array([PLANS[position]], dtype=float)
    reply = items["answers"].replies[position].allocation
    battle = partial(
        graph_figure, GAME, amounts={1: plan, 2: reply}, outcomes=node_outcomes(GAME, plan, reply)
    )
    scores = partial(
        choices_figure,
        _NAMES,
        _utilities(items),
        position,
        titles=("Your fixed plan", "Your score"),
        tried=tried,
        level=None if tried is not None else ("Randomising", items["answers"].equilibrium.value),
    )
    point = (
        "No fixed plan reaches the dashed line." if tried is None else "The plans you have tried."
    )
    return [
        Panel(battle, "Your plan, the best reply, and who wins where."),
        Panel(scores, point),
    ]


LESSON = Lesson(
    name="1-why-randomise",
    game=GAME,
    setting=Panel(partial(graph_figure, GAME), "Any robot can reach any node in one move."),
    works={"answers": Work(_answer_plans, GAME, {"method": STEPWISE})},
    givens={
        "yours": text.exact(GAME.player1.sum()),
        "theirs": text.exact(GAME.player2.sum()),
        "nodes": str(len(GAME.nodes)),
    },
    results={
        "best_fixed": lambda items: text.number(max(_utilities(items))),
        "value": lambda items: text.number(items["answers"].equilibrium.value, 3),
        "plans": lambda items: str(len(items["answers"].equilibrium.player1)),
    },
    control="Your fixed plan",
    positions=lambda _: _NAMES,
    live={
        "plan": lambda _, position: _NAMES[position],
        "reply": lambda items, position: "–".join(
            text.number(round(amount, 6), 3)
            for amount in items["answers"].replies[position].allocation[0]
        ),
        "score": lambda items, position: text.number(_utilities(items)[position]),
    },
    panels=_panels,
    first_position=len(PLANS) - 1,
)
