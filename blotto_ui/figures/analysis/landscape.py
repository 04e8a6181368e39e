"""The payoff of every way to rearrange one strategy's robots on up to three nodes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.reachable import ReachableSet
from blotto_core.game.scenario import Scenario, moves
from blotto_ui.figures.analysis.payoffs import payoffs_against
from blotto_ui.figures.analysis.shapes import faces, fan, lattice, nearest_whole

_CELLS = 1800
_LINE_POINTS = 241


@dataclass(frozen=True, eq=False)
class Landscape:
    """Player 1's expected utility at ``points``, whose columns are amounts on the chosen nodes.

    ``outline`` holds the corners of the legal rearrangements. If they span an area, ``cells``
    tiles it with a triangle around each point; otherwise it is empty, and the points run along it.
    With whole robots, each point is the nearest whole one.
    """

    outline: Floats
    cells: Floats
    points: Floats
    payoffs: Floats


def landscape(
    scenario: Scenario,
    player: int,
    opponent: Mix,
    flows: Floats,
    robot_type: int,
    nodes: Sequence[int],
) -> Landscape:
    """Send the robots of one type that ``flows`` brings to ``nodes`` to any of them instead.

    All other robots move as in ``flows`` (types × from × to). With one type and at most three
    nodes in the game, this is every response that the player has.
    """
    nodes = list(nodes)
    sources, targets = moves(scenario, player, robot_type)
    inside = np.isin(targets, nodes)
    movable = ReachableSet(
        flows[robot_type][:, nodes].sum(axis=1), sources[inside], targets[inside]
    )
    corners = np.pad(movable.projection(nodes), ((0, 0), (0, 3 - len(nodes))))
    outline = max(faces(corners), key=len)[:, : len(nodes)]
    cells = np.empty((0, 3, len(nodes)))
    if len(outline) >= 3:
        triangles = fan(outline)
        areas = np.linalg.norm(
            np.cross(*(triangles[:, 1:] - triangles[:, :1]).swapaxes(0, 1)), axis=1
        )
        parts = np.ceil(np.sqrt(_CELLS * areas / areas.sum())).astype(int).clip(1)
        cells = np.concatenate(
            [lattice(n) @ part for n, part in zip(parts, triangles, strict=True)]
        )
        points = cells.mean(axis=1)
    else:
        points = np.linspace(outline[0], outline[-1], _LINE_POINTS if len(outline) == 2 else 1)
    if scenario.whole_robots:
        points = nearest_whole(points)

    # Utility is a sum over nodes, so each node is fought once for each amount that it takes.
    allocation = flows.sum(axis=1)
    others = [node for node in range(len(scenario.nodes)) if node not in nodes]
    rest = payoffs_against(scenario, player, allocation[None][:, :, others], opponent, others)
    payoffs = np.repeat(rest, len(points))
    for node, amounts in zip(nodes, points.T, strict=True):
        rounded = np.round(amounts / (outline.max() or 1.0), 12)
        _, firsts, places = np.unique(rounded, return_index=True, return_inverse=True)
        trials = np.repeat(allocation[None][:, :, [node]], len(firsts), axis=0)
        trials[:, robot_type, 0] = amounts[firsts]
        payoffs += payoffs_against(scenario, player, trials, opponent, [node])[places]
    return Landscape(outline, cells, points, payoffs)
