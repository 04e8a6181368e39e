"""How a lead on one node becomes a result."""

import numpy as np

from blotto_ui.figures.parts import Figure, Trace, round_up
from blotto_ui.style import text, theme

RAMP_CAPTION = "A lead of C wins the whole node. As C shrinks, the ramp closes on all-or-nothing."


def ramp_figure(
    C: float,
    lead: float | None = None,
    extent: float | None = None,
    *,
    lead_name: str = "Player 1's lead on the node",
    pinned_C: float | None = None,
    symbols: bool = False,
    height: int = 420,
) -> Figure:
    """clip(lead / C, -1, 1) beside the sign function, with one ``lead`` marked."""
    # The axis changes by powers of ten, so that the ramp is seen to move as C does.
    extent = extent or round_up(1.05 * max(C, abs(lead or 0.0), pinned_C or 0.0), steps=(1,))

    def ramp(threshold: float, name: str, line: Trace) -> Trace:
        x = np.union1d(np.linspace(-extent, extent, 81), [-threshold, threshold])
        return {
            **{"type": "scatter", "mode": "lines", "name": name, "line": line},
            **{"x": x, "y": np.clip(x / threshold, -1, 1)},
            "hovertemplate": "Lead %{x:.4~g} gives %{y:.3~f}<extra></extra>",
        }

    traces = [
        {
            **{
                "type": "scatter",
                "mode": "lines",
                "name": "sgn(δ)" if symbols else "All or nothing",
            },
            **{"x": [-extent, 0, 0, extent], "y": [-1, -1, 1, 1], "hoverinfo": "skip"},
            "line": {"color": theme.NEUTRAL, "width": 2, "dash": "dot"},
        },
        ramp(C, f"C = {text.number(C)}", {"color": theme.ACCENT, "width": 4}),
    ]
    if pinned_C is not None and pinned_C != C:
        line = {"color": theme.rgba(theme.ACCENT, 0.5), "width": 2, "dash": "dash"}
        traces.append(ramp(pinned_C, f"Pinned: C = {text.number(pinned_C)}", line))
    if lead is not None:
        traces.append(
            {
                **{"type": "scatter", "mode": "markers", "name": "Battle"},
                **{"x": [lead], "y": [float(np.clip(lead / C, -1, 1))]},
                "marker": {"symbol": "diamond", "size": 16, "color": "#111111"}
                | {"line": {"color": "white", "width": 2}},
                "hovertemplate": "The battle: lead %{x:.4~g} gives %{y:.3~f}<extra></extra>",
            }
        )
    shapes, annotations = [], []
    for player, sign in ((1, 1), (2, -1)):
        colour = theme.PLAYER_COLOURS[player]
        shapes.append(
            {"type": "rect", "x0": sign * C, "x1": sign * extent, "y0": 0, "y1": 1, "yref": "paper"}
            | {"fillcolor": theme.rgba(colour, 0.12), "line": {"width": 0}, "layer": "below"}
        )
        annotations.append(
            {"text": f"Player {player} wins outright", "x": sign * extent, "y": sign * 1.15}
            | {"xanchor": "right" if sign > 0 else "left", "font": {"color": colour}}
            | {"showarrow": False}
        )
    return {
        "data": traces,
        "layout": {
            "height": height,
            "xaxis": {"title": {"text": lead_name}, "range": [-extent, extent]},
            "yaxis": {"title": {"text": "Result for player 1"}, "range": [-1.3, 1.3], "dtick": 0.5},
            "shapes": shapes,
            "annotations": annotations,
            "hovermode": "closest",
        },
    }
