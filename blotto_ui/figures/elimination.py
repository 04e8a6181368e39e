"""A battle between cyclic robots, fight by fight, in bars and in words."""

from collections.abc import Sequence

import numpy as np

from blotto_core.game.elimination import Elimination, eliminate_in_order
from blotto_core.game.rules import default_type_names
from blotto_ui.figures.parts import Figure, short_labels
from blotto_ui.style import text, theme

ELIMINATION_CAPTION = (
    "Player 1's robots point up. Each fight removes a bar, until one side alone is left."
)

# The example of An and Zhou's appendix.
FOUR_TYPE_BATTLE = (1.0, -1.0, 1.0, -1.0)


def four_type_fights(ratio: float = 2.0) -> tuple[Elimination, Elimination]:
    """`FOUR_TYPE_BATTLE` when R1 and R3 strike first, and when R2 and R4 do."""
    return (
        eliminate_in_order(FOUR_TYPE_BATTLE, [ratio] * 4, order=(0, 2, 1, 3)),
        eliminate_in_order(FOUR_TYPE_BATTLE, [ratio] * 4, order=(1, 3, 0, 2)),
    )


def elimination_figure(
    battle: Sequence[float], fights: Elimination, *, names: Sequence[str] = (), height: int = 320
) -> Figure:
    """What each side has left of each type, at first and after each fight."""
    stages = np.array([battle, *(step.remaining for step in fights.steps)], dtype=float)
    types = short_labels(names or default_type_names(len(battle)), 10)
    wordy = max(map(len, types)) > 3  # Such names would collide on a phone.
    titles, attacks = ["At first"], "<br>attacks<br>" if wordy else " attacks<br>"
    titles += [f"{types[step.predator]}{attacks}{types[step.prey]}" for step in fights.steps]
    places = np.arange(stages.size).reshape(stages.shape) + np.arange(len(stages))[:, None]
    traces, large = [], height >= 360
    for player, held in ((1, stages > 0), (2, stages < 0)):
        traces.append(
            {
                **{"type": "bar", "name": theme.PLAYER_NAMES[player], "width": 0.8},
                **{"x": places[held], "y": stages[held]},
                "marker": {"color": theme.PLAYER_COLOURS[player]},
                "text": [text.number(abs(float(amount)), 3) for amount in stages[held]],
                **{"textposition": "outside", "cliponaxis": False, "constraintext": "none"},
                "textfont": {"size": 22 if large else 15},
                "hovertext": [types[index] for index in np.nonzero(held)[1]],
                "hovertemplate": f"Player {player} has %{{text}} %{{hovertext}}<extra></extra>",
            }
        )
    top = (1.3 if large else 1.6) * float(np.abs(stages).max()) or 1.0
    headings = [
        {"text": f"<b>{title}</b>", "x": float(row.mean()), "y": 1, "yref": "paper"}
        | {"yanchor": "bottom", "showarrow": False, "font": {"size": 16 if large else 13}}
        for title, row in zip(titles, places, strict=True)
    ]
    dividers = [
        {"type": "line", "x0": int(row[0]) - 1, "x1": int(row[0]) - 1, "y0": -top, "y1": top}
        | {"line": {"color": theme.NEUTRAL, "width": 1, "dash": "dot"}}
        for row in places[1:]
    ]
    return {
        "data": traces,
        "layout": {
            **{"height": height, "barmode": "overlay", "showlegend": False},
            "margin": {"t": 66 if wordy else 46},
            "xaxis": {
                **{"title": {"text": "Robot type"}, "range": [-1, int(places.max()) + 1]},
                **{
                    "tickvals": places.ravel(),
                    "ticktext": types * len(stages),
                    "tickangle": "auto" if wordy else 0,
                },
            },
            "yaxis": {"title": {"text": "Player 1's lead"}, "range": [-top, top]},
            "annotations": headings,
            "shapes": dividers,
        },
    }


def elimination_story(
    battle: Sequence[float], fights: Elimination, names: Sequence[str] = ()
) -> list[str]:
    """A plain sentence for the start, for each fight, and for the ending."""
    names = names or default_type_names(len(battle))
    sentences = [f"Like types cancel first, which leaves {_holdings(battle, names)}."]
    before = battle
    for step in fights.steps:
        attacker = 1 if before[step.predator] > 0 else 2
        sentences.append(
            f"Player {attacker} spends {text.number(step.spent)} {names[step.predator]} "
            f"to destroy {text.number(step.destroyed)} of player {3 - attacker}'s "
            f"{names[step.prey]}."
        )
        before = step.remaining
    if fights.winner == 0:
        return [*sentences, "Nobody is left: a tie."]
    left = _holdings(fights.remaining, names)
    return [*sentences, f"That leaves {left}: player {fights.winner} wins."]


def _holdings(difference: Sequence[float], names: Sequence[str]) -> str:
    sides = []
    for player, sign in ((1, 1), (2, -1)):
        robots = [
            f"{text.number(sign * amount)} {names[index]}"
            for index, amount in enumerate(difference)
            if sign * amount > 0
        ]
        if robots:
            sides.append(f"player {player} with {' and '.join(robots)}")
    return ", and ".join(sides) or "no robots"
