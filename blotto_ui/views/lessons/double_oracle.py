"""Lesson 3: a few best responses pin down the value of an infinite game."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from blotto_core import Result, Scenario, Solver, preset
from blotto_core.engine.records import Iteration, Subgame
from blotto_ui.figures.graph import graph_figure
from blotto_ui.figures.lessons import growing_table_figure, replies_figure
from blotto_ui.figures.panel import Panel
from blotto_ui.jobs.batch import STEPWISE, Items, Work
from blotto_ui.style import text
from blotto_ui.views.lessons.lesson import Lesson, Tried

GAME = preset("one-g2")
_PREVIEW = 4


@dataclass(frozen=True)
class _Run:
    result: Result
    subgames: tuple[Subgame, ...]


def _record(scenario: Scenario, **options: Any) -> Iterator[_Run]:
    subgames: tuple[Subgame, ...] = ()
    for snapshot in Solver(scenario, threads=1, **options):
        subgames += (snapshot.subgame or subgames[-1],)
        yield _Run(snapshot.result, subgames)


def _result(items: Items) -> Result:
    return items["run"].result


def _row(items: Items, position: int) -> Iteration:
    return _result(items).history[position]


def _shown(number: float) -> str:
    """Proved bounds allow for rounding errors, which are not the lesson."""
    return text.number(round(number, 5), 3)


def _band(items: Items, position: int) -> tuple[float, float]:
    """The best bounds so far, as the figure shades them. The latest replies may give worse."""
    return _row(items, position).proved


def _widenings(items: Items) -> str:
    gaps = [row.U_u - row.U_l for row in _result(items).history]
    times = sum(after > before + 1e-9 for before, after in itertools.pairwise(gaps))
    return "once" if times == 1 else f"{times} times"


def _panels(items: Items, position: int, tried: Tried) -> list[Panel]:
    subgames = items["run"].subgames
    before = subgames[position - 1].sizes if position else subgames[0].sizes
    history = _result(items).history[: None if tried is None else _PREVIEW]
    return [
        Panel(
            partial(growing_table_figure, subgames[position], before),
            "Player 1’s scores. The newest plans are outlined.",
        ),
        Panel(
            partial(replies_figure, history, position + 1),
            "The value is surely in the shaded band.",
        ),
    ]


LESSON = Lesson(
    name="3-closing-the-gap",
    game=GAME,
    setting=Panel(partial(graph_figure, GAME), "Any share of a node's robots may stay or move on."),
    # The paper's Algorithm 1: one exact response per player and iteration.
    works={"run": Work(_record, GAME, {"method": STEPWISE})},
    givens={"nodes": str(len(GAME.nodes))},
    results={
        "iterations": lambda items: str(len(_result(items).history)),
        "value": lambda items: text.value(_result(items)),
        "plans_1": lambda items: str(len(_result(items).player1)),
        "plans_2": lambda items: str(len(_result(items).player2)),
        "widenings": _widenings,
    },
    control="Iteration",
    positions=lambda items: [str(number + 1) for number in range(len(_result(items).history))],
    live={
        "iteration": lambda _, position: str(position + 1),
        "table": lambda items, position: "{} × {}".format(*items["run"].subgames[position].sizes),
        "reply_1": lambda items, position: _shown(_row(items, position).U_u),
        "reply_2": lambda items, position: _shown(_row(items, position).U_l),
        "lower": lambda items, position: _shown(_band(items, position)[0]),
        "upper": lambda items, position: _shown(_band(items, position)[1]),
        "gap": lambda items, position: _shown(
            _band(items, position)[1] - _band(items, position)[0]
        ),
    },
    panels=_panels,
    first_position=-1,
    preview=_PREVIEW,
)
