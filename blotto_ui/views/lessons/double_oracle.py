"""Lesson 3: a few best responses pin down the value of an infinite game."""

import itertools
from functools import partial

from blotto_core import preset
from blotto_core.engine.records import Iteration
from blotto_ui.figures.convergence import convergence_figure
from blotto_ui.figures.graph import graph_figure
from blotto_ui.figures.panel import Panel
from blotto_ui.jobs.batch import STEPWISE, Items, solving
from blotto_ui.style import text
from blotto_ui.views.lessons.lesson import Lesson

GAME = preset("one-g2")


def _row(items: Items, position: int) -> Iteration:
    return items["run"].history[position]


def _widenings(items: Items) -> int:
    gaps = [row.U_u - row.U_l for row in items["run"].history]
    return sum(after > before + 1e-9 for before, after in itertools.pairwise(gaps))


def _panels(items: Items, position: int) -> list[Panel]:
    figure = partial(convergence_figure, items["run"].history, upto=position + 1)
    return [Panel(figure, "The value is always between the upper and the lower curve.")]


LESSON = Lesson(
    name="3-closing-the-gap",
    game=GAME,
    setting=Panel(partial(graph_figure, GAME), "Any share of a node's robots may stay or move on."),
    # The paper's Algorithm 1: one exact response per player and iteration.
    works={"run": solving(GAME, method=STEPWISE)},
    givens={"nodes": str(len(GAME.nodes))},
    results={
        "iterations": lambda items: str(len(items["run"].history)),
        "value": lambda items: text.value(items["run"]),
        "plans_1": lambda items: str(len(items["run"].player1)),
        "plans_2": lambda items: str(len(items["run"].player2)),
        "widenings": lambda items: text.count(_widenings(items), "time"),
    },
    control="Iteration",
    positions=lambda items: [str(number + 1) for number in range(len(items["run"].history))],
    live={
        "iteration": lambda _, position: str(position + 1),
        "upper": lambda items, position: text.number(_row(items, position).U_u, 3),
        "lower": lambda items, position: text.number(_row(items, position).U_l, 3),
        "gap": lambda items, position: text.number(
            round(_row(items, position).U_u - _row(items, position).U_l, 6), 3
        ),
    },
    panels=_panels,
    first_position=-1,
)
