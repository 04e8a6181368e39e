"""Lesson 4: the smaller the lead that wins a node, the more a player has to mix."""

from fractions import Fraction
from functools import partial

from blotto_core import Result, preset
from blotto_ui.figures.lessons import choices_figure
from blotto_ui.figures.panel import Panel
from blotto_ui.figures.ramp import ramp_figure
from blotto_ui.jobs.batch import Items, solving
from blotto_ui.style import text
from blotto_ui.views.lessons.lesson import Lesson, Tried

_THRESHOLDS = [Fraction(1, parts) for parts in (1, 2, 4, 8, 16)]
_NAMES = [str(C) for C in _THRESHOLDS]
GAME = preset("one-g2").replace(
    name="Open triangle (G1), one robot type", edges=preset("cyclic-g1").edges, C=1
)


def _result(items: Items, position: int) -> Result:
    return items[_THRESHOLDS[position]]


def _plans(items: Items, position: int) -> str:
    return text.count(len(_result(items, position).player1), "plan")


def _ramp(position: int) -> Panel:
    figure = partial(ramp_figure, float(_THRESHOLDS[position]), extent=1.2)
    return Panel(figure, "A lead of C wins the whole node.")


def _panels(items: Items, position: int, tried: Tried) -> list[Panel]:
    sizes = partial(
        choices_figure,
        _NAMES,
        [len(items[C].player1) for C in _THRESHOLDS],
        position,
        titles=("C", "Plans in Player 1’s mix"),
        tried=tried,
    )
    point = "The steeper the ramp, the more plans." if tried is None else "The Cs you have tried."
    return [_ramp(position), Panel(sizes, point)]


LESSON = Lesson(
    name="4-what-c-does",
    game=GAME,
    setting=_ramp(0),
    works={C: solving(GAME.replace(C=float(C))) for C in _THRESHOLDS},
    givens={
        "nodes": str(len(GAME.nodes)),
        "army": text.number(float(GAME.player1.sum())),
        "large_c": _NAMES[0],
        "small_c": _NAMES[-1],
    },
    results={
        "plans_at_large_c": lambda items: _plans(items, 0),
        "plans_at_small_c": lambda items: _plans(items, -1),
        "value_at_large_c": lambda items: text.value(_result(items, 0)),
        "value_at_small_c": lambda items: text.value(_result(items, -1)),
    },
    control="C",
    positions=lambda _: _NAMES,
    live={
        "c": lambda _, position: _NAMES[position],
        "plans": _plans,
        "value": lambda items, position: text.value(_result(items, position)),
    },
    panels=_panels,
    first_position=-1,
    preview=3,
)
