"""Lesson 5: among cyclic robots, what an army is made of counts for more than its size."""

from functools import partial

from blotto_core import eliminate, preset
from blotto_core.game.elimination import Elimination
from blotto_core.game.scenario import type_names
from blotto_ui.figures.elimination import elimination_figure
from blotto_ui.figures.lessons import choices_figure
from blotto_ui.figures.panel import Panel
from blotto_ui.jobs.batch import Items
from blotto_ui.style import text, theme
from blotto_ui.views.lessons.lesson import Lesson, Tried

GAME = preset("cyclic-g2")
_ARMY, _OPPONENT, _FIRST_R2 = 9, 7, 1
_COUNTS = range(_ARMY + 1)
_NAMES = [str(count) for count in _COUNTS]


def _battle(r2: int) -> list[int]:
    """Player 1's R1 and R2 against player 2's R3, on one node."""
    return [_ARMY - r2, r2, -_OPPONENT]


def _fights(r2: int) -> Elimination:
    return eliminate(_battle(r2), GAME.ratios)


def _ending(r2: int) -> str:
    fights = _fights(r2)
    if not fights.winner:
        return "nobody is left, and the node is tied"
    left = " and ".join(
        f"{text.number(abs(amount), 3)} {type_names(GAME)[row]}"
        for row, amount in enumerate(fights.remaining)
        if amount
    )
    return f"{theme.PLAYER_NAMES[fights.winner]} wins with {left} left"


def _panels(_: Items, position: int, tried: Tried) -> list[Panel]:
    survivors = partial(
        choices_figure,
        _NAMES,
        [sum(_fights(r2).remaining) for r2 in _COUNTS],
        position,
        titles=(f"R2 among Player 1’s {_ARMY} robots", "Robots left (below 0: Player 2’s)"),
        tried=tried,
    )
    return [
        Panel(
            partial(elimination_figure, _battle(position), _fights(position)),
            "Each fight removes a bar, until one side alone is left.",
        ),
        Panel(survivors, "The same size of army can lose or win."),
    ]


LESSON = Lesson(
    name="5-cyclic-dominance",
    game=GAME,
    setting=Panel(
        partial(elimination_figure, _battle(_FIRST_R2), Elimination((), (), 0)),
        "Player 1's robots are above the line, and Player 2's below.",
    ),
    works={},
    givens={
        "ratio": text.exact(GAME.ratios[0]),
        "army": str(_ARMY),
        "r1": str(_ARMY - _FIRST_R2),
        "r2": str(_FIRST_R2),
        "r3": str(_OPPONENT),
    },
    results={
        "ending": lambda _: _ending(_FIRST_R2),
        "r2_to_win": lambda _: str(next(r2 for r2 in _COUNTS if _fights(r2).winner == 1)),
    },
    control="R2 in Player 1’s army",
    positions=lambda _: _NAMES,
    live={
        "r1_now": lambda _, position: str(_ARMY - position),
        "r2_now": lambda _, position: str(position),
        "ending_now": lambda _, position: _ending(position),
    },
    panels=_panels,
    first_position=_FIRST_R2,
    asked=_FIRST_R2,
    polls_with_a_map=False,  # The question is about one node, with other armies than the game's.
)
