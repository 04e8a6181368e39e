"""A student's scores, closing on the game's value."""

from collections.abc import Sequence

import numpy as np

from blotto_ui.figures.parts import Figure
from blotto_ui.style import theme


def match_figure(
    scores: Sequence[float],
    expected: Sequence[float],
    player: int,
    value: float,
    proved: tuple[float, float],
    *,
    settled: bool = True,
) -> Figure:
    """Every number counts for the student, who is ``player``. ``settled`` means proved."""
    rounds = np.arange(1, len(scores) + 1)
    span = [0.5, max(len(scores), 5) + 0.5]
    colour = theme.PLAYER_COLOURS[player]

    def series(name: str, x: object, y: object, **style: object) -> dict[str, object]:
        hover = f"{name}: %{{y:.4g}}<extra></extra>"
        return {"type": "scatter", "name": name, "x": x, "y": y, "hovertemplate": hover} | style

    low, high = proved
    wide = high - low > 1e-4 * max(1.0, abs(value))
    band = series(
        "Proved range",
        [*span, *span[::-1]],
        [low, low, high, high],
        mode="none",
        fill="toself",
        fillcolor=theme.rgba(theme.PROVED, 0.1),
        showlegend=False,
    )
    data = [
        *[band] * wide,
        series(
            "Round",
            rounds,
            list(scores),
            mode="markers",
            marker={"color": theme.rgba(colour, 0.5), "size": 9 if len(scores) < 100 else 4},
            showlegend=False,
        ),
        series(
            "Your average",
            rounds,
            np.cumsum(scores) / rounds,
            mode="lines" if len(scores) > 1 else "markers",
            line={"color": colour, "width": 4},
        ),
        *[
            series(
                "Without luck",
                rounds,
                np.cumsum(expected) / rounds,
                mode="lines" if len(scores) > 1 else "markers",
                line={"color": theme.NEUTRAL, "width": 2, "dash": "dot"},
            )
        ]
        * (not np.allclose(scores, expected)),
        series(
            "Game's value" if settled else "Estimated value",
            np.r_[span[0], rounds, span[1]],
            np.full(len(rounds) + 2, value),
            mode="lines",
            line={"color": theme.ACCENT, "width": 2.5, "dash": "dash"},
        ),
    ]
    # The scores set the range, since an early proved band would squeeze them flat.
    bottom, top = min(value, *scores, *expected), max(value, *scores, *expected)
    margin = 0.1 * (top - bottom) if top - bottom > 1e-5 else 0.5
    layout = {
        "height": 175,
        "margin": {"l": 4, "r": 4, "t": 22, "b": 4},
        "font": {"size": 13},
        "legend": {"font": {"size": 12}, "itemwidth": 30},
        "hovermode": "x unified",
        "xaxis": {"title": {"text": "Round", "standoff": 0}, "range": span}
        | ({"dtick": 1} if len(scores) <= 10 else {}),
        "yaxis": {"title": {"text": "Your score"}, "range": [bottom - margin, top + margin]},
    }
    return {"data": data, "layout": layout}
