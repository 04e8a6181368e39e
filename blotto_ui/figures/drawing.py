"""What every picture of the graph has: the nodes' places, the edges, names and hover text.

Everything is drawn in the plot's own units, so it keeps its proportions at any size, and
zooming into a large graph enlarges the nodes.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.scenario import Scenario
from blotto_ui.figures.analysis.layout import is_complete, links, node_positions, node_radius
from blotto_ui.figures.parts import (
    LEGEND_ABOVE,
    Figure,
    Trace,
    filled,
    joined,
    node_labels,
    packed,
)
from blotto_ui.style import text, theme

MOST_NAMES = 40
MOST_NUMBERS = 12
_LETTERS_WITH_ROOM = 60  # The longest name's, times the nodes.
_MOST_EDGES = 2000


@dataclass(frozen=True, eq=False)
class Arrows:
    """Bent arrows between nodes, a row each. ``outward`` points away from the bend."""

    curves: Floats
    heads: Floats
    outward: Floats

    def some(self, chosen: NDArray[np.bool_]) -> "Arrows":
        return Arrows(self.curves[chosen], self.heads[chosen], self.outward[chosen])

    def traces(self, colour: str, widths: Floats, **line: object) -> list[Trace]:
        traces = [filled(self.heads, colour, meta="arrowheads")]
        for width in np.unique(widths):
            x, y = joined(self.curves[widths == width])
            traces.append(_lines(x, y, {"color": colour, "width": width} | line))
        return traces

    def labels(self, captions: Sequence[str], **settings: object) -> Trace:
        sides = [
            f"{'top' if y > 0.4 else 'bottom' if y < -0.4 else 'middle'} "
            f"{'right' if x > 0.4 else 'left' if x < -0.4 else 'center'}"
            for x, y in self.outward
        ]
        places = self.curves[:, 4] + 0.015 * self.outward
        return texts(places, captions, textposition=sides, cliponaxis=False, **settings)


class Drawing:
    """A game's nodes as circles. An ``airy`` one is wider with smaller nodes, to label edges."""

    def __init__(self, scenario: Scenario, *, airy: bool = False) -> None:
        self.scenario = scenario
        self.centres = node_positions(scenario) * [1.6 if airy else 1, -1]
        self.radius = node_radius(self.centres) * (0.45 if airy else 1)
        self.corners = 49 if len(self.centres) <= MOST_NAMES else 13
        self.linked = links(scenario)
        self.note = ""
        self._label_places: list[Floats] = []

    def font_size(self, height: int) -> int:
        return int(np.clip(0.3 * self.radius * height, 10, 22))

    def circles(self) -> Floats:
        return self.centres[:, None] + self.radius * on_circle(np.linspace(0, 1, self.corners))

    def discs(self) -> Trace:
        line = {"color": theme.NEUTRAL, "width": 1.5 if self.radius > 0.03 else 0.5}
        return filled(self.circles(), theme.rgba(theme.NEUTRAL, 0.1), line=line)

    def edges(self, *, faint: bool = False) -> list[Trace]:
        if is_complete(self.scenario):
            self.note = "Every node has an edge to every other."
            return []
        pairs = np.argwhere(self.linked & ~np.eye(len(self.linked), dtype=bool))
        if len(pairs) > _MOST_EDGES:
            self.note = f"{_MOST_EDGES:,} of the {len(pairs):,} edges are drawn."
            pairs = pairs[np.random.default_rng(0).choice(len(pairs), _MOST_EDGES, replace=False)]
        tails, heads = self.centres[pairs.T]
        along = unit(heads - tails)
        tails, heads = tails + self.radius * along, heads - self.radius * along
        size = min(0.04, 0.6 * self.radius)
        crowded = len(pairs) > 100
        colour = theme.rgba(theme.NEUTRAL, 0.3 if faint or crowded else 0.9)
        x, y = joined(np.stack([tails, heads - size * along], axis=1))
        line = {"color": colour, "width": 1 if crowded else 2}
        return [_lines(x, y, line), filled(arrowheads(heads, along, size), colour)]

    def arrows(self, sources: Ints, targets: Ints, bend: Floats, sizes: Floats) -> Arrows:
        """Arrows bent away from other nodes, or to the right in two-way traffic. Sizes are ≤ 1."""
        tails, heads = self.centres[sources], self.centres[targets]
        aside = (heads - tails)[:, ::-1] * [1, -1]
        offsets = self.centres - ((tails + heads) / 2)[:, None]
        right, left = (
            (np.linalg.norm(offsets - side * aside[:, None], axis=2).clip(1e-9) ** -4).sum(axis=1)
            for side in (0.3, -0.3)
        )
        two_way = self.linked.copy()
        two_way[sources, targets] = True
        aside[(right > left * (1 + 1e-9)) & ~two_way[targets, sources]] *= -1
        bends = (tails + heads) / 2 + bend[:, None] * aside
        arriving = unit(heads - bends)
        tails = tails + self.radius * unit(bends - tails)
        tips = heads - self.radius * arriving
        lengths = min(0.06, self.radius) * (0.6 + 0.4 * sizes[:, None])
        t = np.linspace(0, 1, 9)[:, None, None]
        curves = (1 - t) ** 2 * tails + 2 * t * (1 - t) * bends + t**2 * (tips - lengths * arriving)
        self._label_places.append(curves[4] + 0.04 * unit(aside))
        return Arrows(curves.swapaxes(0, 1), arrowheads(tips, arriving, lengths), unit(aside))

    def figure(self, traces: list[Trace], hover: Sequence[str], height: int) -> Figure:
        scenario, count = self.scenario, len(self.centres)
        if count <= MOST_NAMES:
            few = count <= MOST_NUMBERS
            is_roomy = few and count * max(map(len, scenario.nodes)) <= _LETTERS_WITH_ROOM
            worths = prizes(scenario, " (worth {})" if is_roomy else " ×{}")
            names = [
                f"<b>{label}</b>"
                + f'<span style="font-size:12px">{prize}</span>' * (few and bool(prize))
                for label, prize in zip(node_labels(scenario), worths, strict=True)
            ]
            # Names go on the outer side, where edges are fewest.
            up = np.where(self.centres[:, 1] >= self.centres[:, 1].mean() - 1e-6, 1, -1)
            traces.append(
                texts(
                    self.centres + np.outer(up, [0, 1.05 * self.radius]),
                    names,
                    textposition=["top center" if side > 0 else "bottom center" for side in up],
                    textfont={"size": 16 if is_roomy else 13 if few else 11},
                    cliponaxis=False,
                    meta="names",
                    # The circles, round which the browser looks for room.
                    customdata=np.c_[self.centres, [self.radius] * count].round(4).tolist(),
                )
            )
        traces.append(node_hover(scenario, self.centres, hover, self.radius * height))
        # Plotly drops a label whose place is out of range.
        rims = [self.centres - self.radius, self.centres + self.radius]
        held = np.concatenate(rims + self._label_places)
        low, high = held.min(axis=0) - 0.08, held.max(axis=0) + 0.08
        figure = bare_figure(traces, low, high, self.note, height)
        figure["layout"]["yaxis"]["scaleanchor"] = "x"
        return figure


def prizes(scenario: Scenario, form: str = " (worth {})") -> list[str]:
    """Each node's worth, to follow its name. Nothing where all are worth 1."""
    weighted = bool((scenario.node_weights != 1).any())
    return [
        form.format(text.number(float(weight), 3)) * weighted for weight in scenario.node_weights
    ]


def node_hover(scenario: Scenario, centres: Floats, lines: Sequence[str], size: float) -> Trace:
    """Unseen markers that carry the nodes' hover text. Their customdata is the node's index."""
    return {
        **{"type": "scatter", "mode": "markers", "x": centres[:, 0], "y": centres[:, 1]},
        "marker": {"size": size, "color": theme.NEUTRAL, "opacity": 0},
        "customdata": list(range(len(centres))),
        "hovertext": [
            f"<b>Node {label}</b>{prize}<br>{line}"
            for label, prize, line in zip(
                node_labels(scenario, 60), prizes(scenario), lines, strict=True
            )
        ],
        **{"hoverinfo": "text", "showlegend": False},
    }


def bare_figure(traces: list[Trace], low: Floats, high: Floats, note: str, height: int) -> Figure:
    """A figure without axes, between two corners, with a note below it."""
    bare: Trace = dict.fromkeys(("showgrid", "zeroline", "showline", "showticklabels"), False)
    legend = any(trace.get("showlegend") for trace in traces)
    return {
        "data": traces,
        "layout": {
            "height": height,
            "margin": {"l": 8, "r": 8, "t": 32 if legend else 8, "b": 28 if note else 6},
            "xaxis": bare
            | {"range": [low[0], high[0]], "title": {"text": note, "font": {"size": 13}}},
            "yaxis": bare | {"range": [low[1], high[1]]},
            "legend": LEGEND_ABOVE | {"traceorder": "normal"},
            "showlegend": True,
            "hovermode": "closest",
        },
    }


def arrowheads(tips: Floats, along: Floats, size: float | Floats) -> Floats:
    base, across = tips - size * along, 0.42 * size * along[:, ::-1] * [1, -1]
    return np.stack([tips, base + across, base - across], axis=1)


def boxes(corners: Floats, widths: Floats | float, heights: Floats | float) -> Floats:
    """Rectangles from their lower left corners."""
    sizes = np.column_stack([np.broadcast_to(each, len(corners)) for each in (widths, heights)])
    return corners[:, None] + np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * sizes[:, None]


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)


def on_circle(turns: Floats) -> Floats:
    """Points of the unit circle, anticlockwise from the top."""
    return np.stack([-np.sin(2 * np.pi * turns), np.cos(2 * np.pi * turns)], axis=-1)


def texts(places: Floats, labels: Sequence[str], **settings: object) -> Trace:
    plain = {"type": "scatter", "mode": "text", "hoverinfo": "skip", "showlegend": False}
    # A label that was once empty would stay away when Plotly updates the figure.
    words = [label or " " for label in labels]
    return plain | {"x": places[:, 0], "y": places[:, 1], "text": words} | settings


def _lines(x: Floats, y: Floats, line: Trace) -> Trace:
    plain = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return plain | {"x": packed(x), "y": packed(y), "line": line}
