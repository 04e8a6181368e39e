"""Lesson 2: reach can be worth more than numbers."""

from functools import partial

from blotto_core import Scenario
from blotto_ui.figures.graph import graph_figure
from blotto_ui.figures.lessons import choices_figure
from blotto_ui.figures.panel import Panel
from blotto_ui.jobs.batch import Items, solving
from blotto_ui.style import text
from blotto_ui.views.lessons.lesson import Lesson, Tried

_TOWNS = ("West", "South", "Port", "East")
_NEW_ROADS = [("West", town) for town in _TOWNS[1:]]
GAME = Scenario(
    name="The crossroads",
    nodes=["Hub", *_TOWNS],
    edges=[edge for town in _TOWNS for edge in (("Hub", town), (town, "Hub"))],
    positions=[(0.5, 0.1), (0.08, 0.4), (0.24, 0.9), (0.76, 0.9), (0.92, 0.4)],
    player1=[4, 0, 0, 0, 0],
    player2=[0, 6, 0, 0, 0],
    C=1,
)
_GAMES = [
    GAME.replace(edges=[*GAME.edges, *_NEW_ROADS[:roads]]) for roads in range(len(_NEW_ROADS) + 1)
]
_NAMES = [str(roads) for roads in range(len(_GAMES))]


def _reach(game: Scenario, player: int) -> str:
    return str((game.reachable_set(player).high > 0).sum())


def _value(items: Items, roads: int) -> str:
    return text.number(round(items[roads].value, 6), 3)


def _panels(items: Items, position: int, tried: Tried) -> list[Panel]:
    values = partial(
        choices_figure,
        _NAMES,
        [round(items[roads].value, 6) for roads in range(len(_GAMES))],
        position,
        titles=("New roads from West", "Value for Player 1"),
        tried=tried,
    )
    return [
        Panel(partial(graph_figure, _GAMES[position]), "The armies stay. Only the roads change."),
        Panel(values, "Blue favours Player 1, and orange Player 2."),
    ]


LESSON = Lesson(
    name="2-the-graph",
    game=GAME,
    setting=Panel(partial(graph_figure, GAME), "A robot may stay, or move along one arrow."),
    works={roads: solving(game) for roads, game in enumerate(_GAMES)},
    givens={
        "robots_1": text.exact(GAME.player1.sum()),
        "robots_2": text.exact(GAME.player2.sum()),
        "reach_1": _reach(GAME, 1),
        "reach_2": _reach(GAME, 2),
    },
    results={
        "value": lambda items: _value(items, 0),
        "value_with_all_roads": lambda items: _value(items, len(_NEW_ROADS)),
    },
    control="New roads from West",
    positions=lambda _: _NAMES,
    live={
        "roads": lambda _, position: text.count(position, "new road"),
        "reach_now": lambda _, position: _reach(_GAMES[position], 2),
        "value_now": _value,
    },
    panels=_panels,
    asked=0,
)
