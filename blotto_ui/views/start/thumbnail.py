"""A game as a picture small enough for a button."""

import numpy as np

from blotto_core import Scenario
from blotto_core.game.arrays import Floats
from blotto_ui.figures.analysis.layout import links, node_positions
from blotto_ui.style import theme

_MOST_NODES = 8


def thumbnail(scenario: Scenario) -> str:
    """SVG of the graph, or of its prizes if it has too many nodes to be made out."""
    shapes = _prizes(scenario) if len(scenario.nodes) > _MOST_NODES else _graph(scenario)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100" fill="{theme.NEUTRAL}" '
        f'stroke="{theme.NEUTRAL}" stroke-width="3">{"".join(shapes)}</svg>'
    )


def _prizes(scenario: Scenario) -> list[str]:
    """A bar per node, as high as its worth, in rows of up to 17."""
    worth = scenario.node_weights / scenario.node_weights.max()
    rows = np.array_split(np.sort(worth), -(-len(worth) // 17))
    step, room = 96 / len(rows[0]), 88 / len(rows)
    return [
        f'<rect x="{2 + step * place:.1f}" y="{6 + room * (row + 1) - height:.1f}" stroke="none" '
        f'width="{0.8 * step:.1f}" height="{height:.1f}" fill="{theme.TYPE_COLOURS[0]}"/>'
        for row, shares in enumerate(rows)
        for place, height in enumerate((room - 2) * shares ** (1 / len(rows)))
    ]


def _graph(scenario: Scenario) -> list[str]:
    """A node's size is its weight, and its rings are the robot types. Two-way roads are lines."""
    points, linked = 6 + 88 * node_positions(scenario), links(scenario)
    largest = 15 if len(points) <= 3 else 12
    radii = largest * np.sqrt(scenario.node_weights / scenario.node_weights.max())
    shapes = [
        _edge(points[tail], points[head], radii[head], one_way=not linked[head, tail])
        for tail, head in np.argwhere(linked)
        if tail != head
    ]
    types = scenario.type_count
    for (x, y), radius in zip(points, radii, strict=True):
        shapes += [
            f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius * (1 - index / types):.1f}" '
            f'stroke="none" fill="{theme.TYPE_COLOURS[index]}"/>'
            for index in range(types)
        ]
    return shapes


def _edge(tail: Floats, head: Floats, radius: float, one_way: bool) -> str:
    along = (head - tail) / np.linalg.norm(head - tail)
    tip, across = head - radius * along, 4.5 * along[::-1] * [-1, 1]
    barbs = (tip - 10 * along + across, tip - 10 * along - across, tip) if one_way else ()
    path = " ".join(f"{x:.0f},{y:.0f}" for x, y in (tail, tip, *barbs))
    return f'<polyline points="{path}"/>'
