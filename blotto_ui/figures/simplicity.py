"""What it costs a player to keep to a few plans."""

from collections.abc import Mapping

from blotto_ui.figures.parts import Figure
from blotto_ui.style import text, theme

COST_CAPTION = "Fewer plans are easier to beat."


def cost_figure(
    costs: Mapping[int, float | None], player: int, chosen: int, *, height: int
) -> Figure:
    """Points given up against the number of plans, with a gap where that is not known yet."""
    counts = sorted(costs)
    colour = theme.PLAYER_COLOURS[player]
    label = f"<b>{text.number(costs[chosen] or 0, 2)}</b>"
    curve = {
        **{"type": "scatter", "mode": "lines+markers+text", "cliponaxis": False},
        **{"x": list(map(str, counts)), "y": [costs[count] for count in counts]},
        "text": [label if count == chosen else " " for count in counts],
        **{"textposition": "top right", "textfont": {"size": 18}},
        "line": {"color": colour, "width": 3},
        "marker": {"color": colour, "size": [20 if count == chosen else 9 for count in counts]},
        "customdata": counts,
        "hovertemplate": "At most %{customdata}: gives up %{y:.3~g}<extra></extra>",
    }
    top = max(filter(None, costs.values()), default=1.0)
    return {
        "data": [curve],
        "layout": {
            **{"height": height, "margin": {"t": 32}, "hovermode": "closest", "showlegend": False},
            "title": {"text": "<b>What simplicity costs</b>", "xref": "container"},
            "xaxis": {"title": {"text": "Plans"}, "type": "category", "showgrid": False}
            | {"tickangle": 0, "tickfont": {"size": 13}, "range": [-0.5, len(counts) - 0.5]}
            | {"labelalias": {str(count): "all" for count in counts if count > 99}},
            "yaxis": {"title": {"text": "Points given up"}, "range": [-0.06 * top, 1.2 * top]},
        },
    }
