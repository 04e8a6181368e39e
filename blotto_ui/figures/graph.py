"""The digraph, with robots, moves or chances of winning drawn on it.

Everything is drawn in the plot's own units, so it keeps its proportions at any size, and
zooming into a large graph enlarges the nodes.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario
from blotto_ui.figures.analysis.layout import links, node_positions
from blotto_ui.figures.analysis.moves import along_edges
from blotto_ui.figures.parts import (
    LEGEND_ABOVE,
    Figure,
    Trace,
    filled,
    joined,
    node_labels,
    packed,
    percent,
    type_labels,
)
from blotto_ui.style import text, theme

_MOST_EDGES = 2000
_MOST_ARROWS = 400
_MOST_NAMES = 40
_MOST_NUMBERS = 12
_MOST_LINES = 6  # Beyond this, an arrow is labelled with its total, and the types are in its hover.

# The columns of `analysis.payoffs.NodeChances.shares`.
_ENDINGS = (
    ("Player 1 wins", theme.PLAYER_COLOURS[1]),
    ("by less than C", theme.rgba(theme.PLAYER_COLOURS[1], 0.5)),
    ("Tie", theme.rgba(theme.NEUTRAL, 0.5)),
    ("by less than C", theme.rgba(theme.PLAYER_COLOURS[2], 0.5)),
    ("Player 2 wins", theme.PLAYER_COLOURS[2]),
)


def graph_figure(
    scenario: Scenario,
    *,
    amounts: Mapping[int, Floats] | None = None,
    flows: Mapping[int, Floats] | None = None,
    outcomes: Floats | None = None,
    height: int = 420,
) -> Figure:
    """The graph with a bar per player and robot type in each node.

    ``amounts`` maps a player to types × nodes, and defaults to both starts. ``flows`` maps a
    player to types × from × to, drawn as arrows along the edges taken. ``outcomes`` tints each
    node for its winner, from -1 (player 2) to 1 (player 1).
    """
    drawing = _Drawing(scenario)
    if amounts is None:
        amounts = {1: scenario.player1, 2: scenario.player2}
    hover = [
        "<br>".join(
            f"{theme.PLAYER_NAMES[player]}: {', '.join(_by_type(robots[:, node], drawing.types))}"
            for player, robots in amounts.items()
        )
        for node in range(len(scenario.nodes))
    ]
    traces = [*drawing.edges(faint=bool(flows)), drawing.discs()]
    if outcomes is not None:
        traces += _tints(drawing, outcomes)
        hover = [
            f"{lines}<br>Result for player 1: {text.number(float(outcome), 3)}"
            for lines, outcome in zip(hover, outcomes, strict=True)
        ]
    traces += _bars(drawing, amounts)
    for lane, (player, moved) in enumerate((flows or {}).items()):
        traffic = along_edges(scenario, player, moved)
        traces += _arrows(drawing, player, traffic, bend=0.16 + 0.26 * lane)
    return drawing.figure(traces, hover, height)


def chances_figure(scenario: Scenario, shares: Floats, *, height: int = 420) -> Figure:
    """The graph with each node as a ring, divided by how often each player wins it.

    ``shares`` has a row per node: player 1 wins by C or more, by less, a tie, player 2 wins by
    less than C, and by C or more.
    """
    drawing = _Drawing(scenario)
    traces = drawing.edges()
    ends = np.cumsum(shares, axis=1)
    few = len(scenario.nodes) <= _MOST_NUMBERS
    for column, (name, colour) in enumerate(_ENDINGS):
        shown = shares[:, column] > 1e-4
        turns = np.linspace(ends[:, column] - shares[:, column], ends[:, column], drawing.corners).T
        rim = _on_circle(turns[shown]) * drawing.radius
        sectors = np.concatenate([rim, 0.62 * rim[:, ::-1] if few else 0 * rim[:, :1]], axis=1)
        if shown.any():
            traces.append(filled(drawing.centres[shown, None] + sectors, colour, name=name))
    first, second = shares[:, :2].sum(axis=1), shares[:, 3:].sum(axis=1)
    if few:
        labels = [
            f'<span style="color:{theme.PLAYER_COLOURS[1]}"><b>{one:.0%}</b></span><br>'
            f'<span style="color:{theme.PLAYER_COLOURS[2]}"><b>{two:.0%}</b></span>'
            for one, two in zip(first, second, strict=True)
        ]
        traces.append(_texts(drawing.centres, labels, textfont={"size": drawing.font_size(height)}))
    hover = [
        f"Player 1 wins: {percent(one)} (by C or more: {percent(row[0])})<br>"
        f"Player 2 wins: {percent(two)} (by C or more: {percent(row[4])})<br>"
        f"Tie: {percent(row[2])}"
        for one, two, row in zip(first, second, shares, strict=True)
    ]
    return drawing.figure(traces, hover, height)


def chances_caption(exact: bool) -> str:
    """What to look at in `chances_figure`."""
    caption = "Each node is split by how often each player wins it when both draw from their mixes."
    return caption if exact else f"{caption} Estimated from a sample, as the mixes are very wide."


class _Drawing:
    """The nodes' places and size, and the parts that every picture of the graph has."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.centres = node_positions(scenario) * [1, -1]
        x, y = self.centres.T
        distances = np.hypot(x[:, None] - x, y[:, None] - y)
        np.fill_diagonal(distances, 1.0)
        self.radius = float(np.clip(0.3 * np.quantile(distances.min(axis=1), 0.3), 0.008, 0.16))
        self.corners = 49 if len(x) <= _MOST_NAMES else 13
        self.allowed = links(scenario)
        self.types = type_labels(scenario)
        self.note = ""

    def font_size(self, height: int) -> int:
        return int(np.clip(0.26 * self.radius * height, 9, 20))

    def circles(self) -> Floats:
        return self.centres[:, None] + self.radius * _on_circle(np.linspace(0, 1, self.corners))

    def discs(self) -> Trace:
        line = {"color": theme.NEUTRAL, "width": 1.5 if self.radius > 0.03 else 0.5}
        return filled(self.circles(), theme.rgba(theme.NEUTRAL, 0.1), line=line)

    def edges(self, *, faint: bool = False) -> list[Trace]:
        pairs = np.argwhere(self.allowed & ~np.eye(len(self.allowed), dtype=bool))
        if len(pairs) > _MOST_EDGES:
            self.note = f"{_MOST_EDGES:,} of the {len(pairs):,} edges are drawn."
            pairs = pairs[np.random.default_rng(0).choice(len(pairs), _MOST_EDGES, replace=False)]
        tails, heads = self.centres[pairs.T]
        along = _unit(heads - tails)
        tails, heads = tails + self.radius * along, heads - self.radius * along
        size = min(0.04, 0.6 * self.radius)
        crowded = len(pairs) > 100
        colour = theme.rgba(theme.NEUTRAL, 0.3 if faint or crowded else 0.9)
        x, y = joined(np.stack([tails, heads - size * along], axis=1))
        line = {"color": colour, "width": 1 if crowded else 2}
        return [_lines(x, y, line), filled(_arrowheads(heads, along, size), colour)]

    def figure(self, traces: list[Trace], hover: Sequence[str], height: int) -> Figure:
        scenario, count = self.scenario, len(self.centres)
        weighted = bool((scenario.node_weights != 1).any())
        worth = [
            f" (worth {text.number(float(weight), 3)})" if weighted else ""
            for weight in scenario.node_weights
        ]
        if count <= _MOST_NAMES:
            few = count <= _MOST_NUMBERS
            names = [
                f"<b>{label}</b>{prize if few else ''}"
                for label, prize in zip(node_labels(scenario), worth, strict=True)
            ]
            # Names go on the outer side, where edges are fewest.
            up = np.where(self.centres[:, 1] >= self.centres[:, 1].mean() - 1e-6, 1, -1)
            traces.append(
                _texts(
                    self.centres + np.outer(up, [0, 1.05 * self.radius]),
                    names,
                    textposition=["top center" if side > 0 else "bottom center" for side in up],
                    textfont={"size": 16 if few else 11},
                )
            )
        traces.append(
            {
                "type": "scatter",
                "x": self.centres[:, 0],
                "y": self.centres[:, 1],
                "mode": "markers",
                "marker": {"size": self.radius * height, "color": theme.NEUTRAL, "opacity": 0},
                "customdata": list(range(count)),
                "hovertext": [
                    f"<b>Node {label}</b>{prize}<br>{lines}"
                    for label, prize, lines in zip(
                        node_labels(scenario, 60), worth, hover, strict=True
                    )
                ],
                "hoverinfo": "text",
                "showlegend": False,
            }
        )
        low = self.centres.min(axis=0) - self.radius - 0.08
        high = self.centres.max(axis=0) + self.radius + 0.08
        bare: Trace = dict.fromkeys(("showgrid", "zeroline", "showline", "showticklabels"), False)
        note = {"text": self.note, "font": {"size": 13}}
        return {
            "data": traces,
            "layout": {
                "height": height,
                "margin": {"l": 8, "r": 8, "t": 32, "b": 32 if self.note else 4},
                "xaxis": bare | {"range": [low[0], high[0]], "title": note},
                "yaxis": bare | {"range": [low[1], high[1]], "scaleanchor": "x"},
                "legend": LEGEND_ABOVE | {"traceorder": "normal"},
                "showlegend": True,
                "hovermode": "closest",
            },
        }


def _bars(drawing: _Drawing, amounts: Mapping[int, Floats]) -> list[Trace]:
    if len(drawing.centres) > _MOST_NAMES:
        amounts = {player: robots.sum(axis=0, keepdims=True) for player, robots in amounts.items()}
    tallest = max((robots.max() for robots in amounts.values()), default=0.0) or 1.0
    slot = 1.3 * drawing.radius / max(2, sum(len(robots) for robots in amounts.values()))
    left = -slot * sum(len(robots) for robots in amounts.values()) / 2
    floor = drawing.centres - [0, 0.42 * drawing.radius]
    square = np.array([[0.08, 0], [0.92, 0], [0.92, 1], [0.08, 1]])
    traces = []
    for player, robots in amounts.items():
        types, nodes = np.nonzero(robots > 0)
        origins = floor[nodes] + np.outer(left + slot * types, [1, 0])
        heights = robots[types, nodes] / tallest * 1.1 * drawing.radius
        sizes = np.column_stack([np.full(len(nodes), slot), heights])
        name = theme.PLAYER_NAMES[player]
        if len(robots) > 1:
            name += f" ({drawing.types[0]} to {drawing.types[-1]})"
        bars = origins[:, None] + square * sizes[:, None]
        traces.append(filled(bars, theme.PLAYER_COLOURS[player], name=name))
        if len(robots) == 1 and drawing.radius >= 0.09:
            traces.append(
                _texts(
                    floor + np.array([left + slot / 2, -0.2 * drawing.radius]),
                    [text.number(float(amount), 2) for amount in robots[0]],
                    textfont={"size": 13 if drawing.radius >= 0.14 else 10},
                )
            )
        left += slot * len(robots)
    return traces


def _tints(drawing: _Drawing, outcomes: Floats) -> list[Trace]:
    circles, traces = drawing.circles(), []
    for player, lead in ((1, outcomes), (2, -outcomes)):
        colour = theme.PLAYER_COLOURS[player]
        for won, width in ((lead >= 1 - 1e-9, 5), ((lead > 1e-9) & (lead < 1 - 1e-9), 2.5)):
            line = {"color": colour, "width": width if drawing.radius > 0.03 else width / 3}
            traces.append(filled(circles[won], theme.rgba(colour, 0.04 * width), line=line))
    return traces


def _arrows(drawing: _Drawing, player: int, flows: Floats, bend: float) -> list[Trace]:
    """One arrow per edge that robots take: bent outward, or to its right in two-way traffic."""
    total = flows.sum(axis=0)
    np.fill_diagonal(total, 0)
    sources, targets = np.nonzero(total > 1e-7 * flows.sum())
    if len(sources) > _MOST_ARROWS:
        drawing.note += f" The {_MOST_ARROWS} largest of {len(sources):,} moves are drawn."
        largest = np.argsort(-total[sources, targets])[:_MOST_ARROWS]
        sources, targets = sources[largest], targets[largest]
    if not len(sources):
        return []
    tails, heads = drawing.centres[sources], drawing.centres[targets]
    aside = (heads - tails)[:, ::-1] * [1, -1]
    inward = ((drawing.centres.mean(axis=0) - tails) * aside).sum(axis=1) > 1e-9
    aside[inward & ~drawing.allowed[targets, sources]] *= -1
    bends = (tails + heads) / 2 + bend * aside
    arriving = _unit(heads - bends)
    tails = tails + drawing.radius * _unit(bends - tails)
    tips = heads - drawing.radius * arriving
    strength = np.ceil(4 * total[sources, targets] / total.max())
    sizes = min(0.06, drawing.radius) * (0.6 + 0.1 * strength[:, None])
    t = np.linspace(0, 1, 9)[:, None, None]
    curves = (1 - t) ** 2 * tails + 2 * t * (1 - t) * bends + t**2 * (tips - sizes * arriving)
    curves = curves.swapaxes(0, 1)

    colour = theme.PLAYER_COLOURS[player]
    thickness = float(np.clip(14 * drawing.radius, 0.7, 1.8))
    traces = [filled(_arrowheads(tips, arriving, sizes), colour, meta="arrowheads")]
    for level in np.unique(strength):
        x, y = joined(curves[strength == level])
        traces.append(_lines(x, y, {"color": colour, "width": level * thickness}))
    names = node_labels(drawing.scenario)
    moved = [_by_type(each, drawing.types, skip_none=True) for each in flows[:, sources, targets].T]
    if sum(map(len, moved)) <= _MOST_LINES:
        captions = ["<br>".join(loads) for loads in moved]
    else:
        few = len(sources) <= _MOST_NUMBERS
        captions = [text.number(amount, 2) if few else "" for amount in total[sources, targets]]
    sides = [
        f"{'top' if y > 0.4 else 'bottom' if y < -0.4 else 'middle'} "
        f"{'right' if x > 0.4 else 'left' if x < -0.4 else 'center'}"
        for x, y in _unit(aside)
    ]
    labels = _texts(
        curves[:, 4] + 0.015 * _unit(aside),
        captions,
        textposition=sides,
        textfont={"size": 14, "color": colour},
        hoverinfo="text",
        hovertext=[
            f"{theme.PLAYER_NAMES[player]}, {names[source]} → {names[target]}: {', '.join(loads)}"
            for source, target, loads in zip(sources, targets, moved, strict=True)
        ],
        meta="moves",
    )
    return [*traces, labels]


def _by_type(amounts: Floats, types: Sequence[str], *, skip_none: bool = False) -> list[str]:
    if len(amounts) == 1:
        return [text.number(float(amounts[0]), 3)]
    return [
        f"{text.number(float(amount), 3)} {types[index]}"
        for index, amount in enumerate(amounts)
        if amount > 1e-7 * amounts.sum() or not skip_none
    ]


def _arrowheads(tips: Floats, along: Floats, size: float | Floats) -> Floats:
    base, across = tips - size * along, 0.42 * size * along[:, ::-1] * [1, -1]
    return np.stack([tips, base + across, base - across], axis=1)


def _unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)


def _on_circle(turns: Floats) -> Floats:
    """Points of the unit circle, anticlockwise from the top."""
    return np.stack([-np.sin(2 * np.pi * turns), np.cos(2 * np.pi * turns)], axis=-1)


def _lines(x: Floats, y: Floats, line: Trace) -> Trace:
    plain = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return plain | {"x": packed(x), "y": packed(y), "line": line}


def _texts(places: Floats, labels: Sequence[str], **settings: object) -> Trace:
    plain = {"type": "scatter", "mode": "text", "hoverinfo": "skip", "showlegend": False}
    return plain | {"x": places[:, 0], "y": places[:, 1], "text": list(labels)} | settings
