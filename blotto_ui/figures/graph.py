"""The digraph, with robots, moves or chances of winning drawn on it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import arrow
from blotto_ui.figures.analysis.layout import LEGIBLE_RADIUS, is_open_field
from blotto_ui.figures.analysis.moves import along_edges
from blotto_ui.figures.drawing import MOST_NAMES, MOST_NUMBERS, Drawing, boxes, on_circle, texts
from blotto_ui.figures.parts import Figure, Trace, brief, filled, node_labels, percent, type_labels
from blotto_ui.figures.tiles import Tiles
from blotto_ui.style import text, theme

_MOST_ARROWS = 400
_MOST_LABELLED = 16

# The columns of `analysis.payoffs.NodeChances.shares`. Only the first and last need a legend.
_ENDINGS: tuple[tuple[str, Trace], ...] = (
    (theme.PLAYER_COLOURS[1], {"name": "Player 1 wins"}),
    (theme.rgba(theme.PLAYER_COLOURS[1], 0.5), {}),
    (theme.rgba(theme.NEUTRAL, 0.5), {"name": "Tie"}),
    (theme.rgba(theme.PLAYER_COLOURS[2], 0.5), {}),
    (theme.PLAYER_COLOURS[2], {"name": "Player 2 wins"}),
)


class _Series(NamedTuple):
    """One bar in each node. ``legend`` is empty where an earlier series has the entry."""

    amounts: Floats
    colour: str
    legend: Trace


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
    node for its winner, from -1 (player 2) to 1 (player 1). With one player in the picture,
    colours stand for the types. An open field (see `is_open_field`) is tiles without arrows.
    """
    if amounts is None:
        amounts = {1: scenario.player1, 2: scenario.player2}
    flows, types = flows or {}, type_labels(scenario)
    hover = [
        "<br>".join(
            f"{theme.PLAYER_NAMES[player]}: {', '.join(_by_type(robots[:, node], types))}"
            for player, robots in amounts.items()
        )
        for node in range(len(scenario.nodes))
    ]
    if outcomes is not None:
        hover = [
            f"{lines}<br>Result for player 1: {text.number(float(outcome), 3)}"
            for lines, outcome in zip(hover, outcomes, strict=True)
        ]
    by_type = len(types) > 1 and len({*amounts, *flows}) == 1
    series = _series(scenario, amounts, by_type)
    if is_open_field(scenario):
        tiles = Tiles(scenario)
        traces = [tiles.backgrounds(), *_tints(tiles.outlines(), outcomes, 0.5)]
        return tiles.figure(traces + _tile_bars(tiles, series), hover, height)

    drawing = Drawing(scenario)
    traces = [*drawing.edges(faint=bool(flows)), drawing.discs()]
    traces += _tints(drawing.circles(), outcomes, 1 if drawing.radius > 0.03 else 1 / 3)
    traces += _bars(drawing, series, len(series) // max(1, len(amounts)), by_type)
    for lane, (player, moved) in enumerate(flows.items()):
        traffic = along_edges(scenario, player, moved)
        traces += _moves(drawing, player, traffic, 0.16 + 0.26 * lane, by_type)
    return drawing.figure(traces, hover, height)


def chances_figure(scenario: Scenario, shares: Floats, *, height: int = 420) -> Figure:
    """The graph with each node divided by how often each player wins it.

    ``shares`` has a row per node: player 1 wins by C or more, by less, a tie, player 2 wins by
    less than C, and by C or more.
    """
    first, second = shares[:, :2].sum(axis=1), shares[:, 3:].sum(axis=1)
    hover = [
        f"Player 1 wins: {percent(one)} (by C or more: {percent(row[0])})<br>"
        f"Player 2 wins: {percent(two)} (by C or more: {percent(row[4])})<br>"
        f"Tie: {percent(row[2])}"
        for one, two, row in zip(first, second, shares, strict=True)
    ]
    starts = np.cumsum(shares, axis=1) - shares
    picture = Tiles(scenario) if is_open_field(scenario) else Drawing(scenario)
    has_room = isinstance(picture, Tiles) or picture.radius >= LEGIBLE_RADIUS
    numbered = has_room and len(scenario.nodes) <= MOST_NUMBERS
    traces = [picture.backgrounds()] if isinstance(picture, Tiles) else picture.edges()
    for start, share, (colour, legend) in zip(starts.T, shares.T, _ENDINGS, strict=True):
        if isinstance(picture, Tiles):
            thickness = picture.body * (0.35 if numbered else 1)
            shapes = boxes(picture.at(start, 0), share * picture.width, thickness)
        else:
            rim = on_circle(np.linspace(start, start + share, picture.corners).T) * picture.radius
            inside = 0.66 * rim[:, ::-1] if numbered else 0 * rim[:, :1]
            shapes = picture.centres[:, None] + np.concatenate([rim, inside], axis=1)
        if (shown := share > 1e-4).any():
            traces.append(filled(shapes[shown], colour, **legend))
    if numbered:
        labels = [
            f'<span style="color:{theme.PLAYER_COLOURS[1]}"><b>{one:.0%}</b></span><br>'
            f'<span style="color:{theme.PLAYER_COLOURS[2]}"><b>{two:.0%}</b></span>'
            for one, two in zip(first, second, strict=True)
        ]
        if isinstance(picture, Tiles):
            traces.append(texts(picture.at(0.5, 0.68), labels, textfont={"size": 16}))
        else:
            font = {"size": picture.font_size(height)}
            traces.append(texts(picture.centres, labels, textfont=font))
    return picture.figure(traces, hover, height)


def chances_caption(exact: bool) -> str:
    """What to look at in `chances_figure`."""
    caption = "How often each player wins each node. Pale is a narrow win, by less than C."
    return caption if exact else f"{caption} From a sample."


def _series(scenario: Scenario, amounts: Mapping[int, Floats], by_type: bool) -> list[_Series]:
    series = []
    crowded = len(scenario.nodes) > (MOST_NUMBERS if is_open_field(scenario) else MOST_NAMES)
    for player, robots in amounts.items():
        if by_type:
            rows = zip(robots, theme.TYPE_COLOURS, type_labels(scenario), strict=False)
            series += [_Series(row, colour, {"name": name}) for row, colour, name in rows]
            continue
        legend: Trace = {"name": theme.PLAYER_NAMES[player]}
        for row in robots.sum(axis=0, keepdims=True) if crowded else robots:
            series.append(_Series(row, theme.PLAYER_COLOURS[player], legend))
            legend = {}
    return series


def _bars(drawing: Drawing, series: Sequence[_Series], types: int, by_type: bool) -> list[Trace]:
    radius = drawing.radius
    tallest = max((each.amounts.max() for each in series), default=0.0) or 1.0
    slot = 1.3 * radius / max(2, len(series))
    traces, feet = [], []
    for index, (amounts, colour, legend) in enumerate(series):
        left = slot * (index - len(series) / 2 + 0.08)
        floor = drawing.centres + np.array([left, -0.42 * radius])
        bars = boxes(floor, 0.84 * slot, amounts / tallest * 1.1 * radius)
        traces.append(filled(bars[amounts > 0], colour, **legend))
        feet.append(boxes(floor - [0, 0.2 * radius], 0.84 * slot, 0.15 * radius))
        if types == 1 and radius >= 0.09:
            traces.append(
                texts(
                    floor + np.array([0.42 * slot, -0.2 * radius]),
                    [brief(float(amount), 2) for amount in amounts],
                    textfont={"size": 13 if radius >= 0.14 and tallest < 1000 else 10},
                )
            )
    if types > 1 and not by_type:
        # The bars have the players' colours, so a foot under each gives its type.
        for row, name in enumerate(type_labels(drawing.scenario)):
            shapes = np.concatenate(feet[row::types])
            traces.append(filled(shapes, theme.TYPE_COLOURS[row], name=name))
    return traces


def _tile_bars(tiles: Tiles, series: Sequence[_Series]) -> list[Trace]:
    tallest = max((each.amounts.max() for each in series), default=0.0) or 1.0
    numbered = tiles.few and len(series) <= 2
    traces = []
    for index, (amounts, colour, legend) in enumerate(series):
        slot, shares = 0.9 / max(2, len(series)), amounts / tallest
        if tiles.few:
            left, floor = 0.5 + slot * (index - len(series) / 2), 0.22 * numbered
            heights = shares * (0.95 - floor) * tiles.body
            bars = boxes(tiles.at(left + 0.08 * slot, floor), 0.84 * slot * tiles.width, heights)
            if numbered:
                numbers = [brief(float(amount), 2) for amount in amounts]
                traces.append(texts(tiles.at(left + slot / 2, 0.11), numbers))
        else:
            corners = tiles.at(0, 0.95 - slot * (index + 1))
            bars = boxes(corners, shares * tiles.width, 0.9 * slot * tiles.body)
        traces.append(filled(bars[amounts > 0], colour, **legend))
    return traces


def _tints(shapes: Floats, outcomes: Floats | None, thickness: float) -> list[Trace]:
    traces = []
    for player, lead in () if outcomes is None else ((1, outcomes), (2, -outcomes)):
        colour = theme.PLAYER_COLOURS[player]
        for won, width in ((lead >= 1 - 1e-9, 5), ((lead > 1e-9) & (lead < 1 - 1e-9), 2.5)):
            line = {"color": colour, "width": width * thickness}
            traces.append(filled(shapes[won], theme.rgba(colour, 0.04 * width), line=line))
    return traces


def _moves(drawing: Drawing, player: int, flows: Floats, bend: float, by_type: bool) -> list[Trace]:
    """An arrow per edge that robots take, or with ``by_type`` one for each type that takes it."""
    flows = flows * (flows > 1e-7 * flows.sum(axis=(1, 2), keepdims=True))
    total = flows.sum(axis=0)
    np.fill_diagonal(total, 0)
    sources, targets = np.nonzero(total)
    if len(sources) > _MOST_ARROWS:
        drawing.note += f" The {_MOST_ARROWS} largest of {len(sources):,} moves are drawn."
        largest = np.argsort(-total[sources, targets])[:_MOST_ARROWS]
        sources, targets = sources[largest], targets[largest]
    if not len(sources):
        return []

    loads = flows[:, sources, targets]
    lanes = loads if by_type else loads.sum(axis=0, keepdims=True)
    colours = theme.TYPE_COLOURS if by_type else (theme.PLAYER_COLOURS[player],)
    spacing = min(0.14, 0.42 / len(lanes))
    bends = bend + spacing * (np.cumsum(lanes > 0, axis=0) - 1)
    strengths = np.ceil(4 * lanes / lanes.max())
    thickness = float(np.clip(14 * drawing.radius, 0.7, 1.4 if by_type else 1.8))
    traces = []
    for strength, bent, colour in zip(strengths, bends, colours, strict=False):
        if (used := strength > 0).any():
            arrows = drawing.arrows(sources[used], targets[used], bent[used], strength[used] / 4)
            traces += arrows.traces(colour, strength[used] * thickness)

    names, types = node_labels(drawing.scenario), type_labels(drawing.scenario)
    moved = [_by_type(load, types, skip_none=True) for load in loads.T]
    labels = drawing.arrows(sources, targets, bends[-1], np.ones(len(sources))).labels(
        ["<br>".join(lines) * (len(sources) <= _MOST_LABELLED) for lines in moved],
        textfont={"size": 14 if sum(map(len, moved)) <= 8 else 12}
        | ({} if by_type else {"color": colours[0]}),
        hoverinfo="text",
        hovertext=[
            f"{theme.PLAYER_NAMES[player]}, {arrow(names[source], names[target])}: "
            + ", ".join(lines)
            for source, target, lines in zip(sources, targets, moved, strict=True)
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
        if amount > 0 or not skip_none
    ]
