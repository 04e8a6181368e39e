"""Whole robots of several types: tabulate each node's payoff, and try every allocation."""

import math
from collections.abc import Iterator

import numpy as np

from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix, merged
from blotto_core.game.payoff import lead
from blotto_core.game.scenario import Scenario

_MOST_LOOKUPS = 12_000_000  # Allocations × nodes, at four bytes each.
_MOST_CELLS = 30_000  # On all nodes together.
_BLOCK_SIZE = 1 << 16
_RESPONSES_KEPT = 48


def cell_count(side: Side) -> int:
    """A cell is one way for a node to be occupied: a whole amount of each type."""
    return sum(math.prod(map(int, column)) for column in (side.high - side.low + 1).T)


def node_tables(side: Side, opponent: Mix) -> Iterator[tuple[Floats, Floats]]:
    """For each node, its cells (cells × types) and what each earns against the mix."""
    for node, weight in enumerate(side.weights):
        shape = (side.high - side.low + 1)[:, node].astype(int)
        cells = np.indices(shape).reshape(len(shape), -1).T + side.low[:, node]
        chances, opposing = merged(opponent.probabilities, opponent.allocations[:, :, node])
        chances *= weight
        blocks = np.array_split(cells, 1 + len(cells) * len(opposing) // _BLOCK_SIZE)
        leads = (lead(side.scenario, block[:, None] - opposing) for block in blocks)
        outcomes = (np.clip(each / side.C, -1, 1) @ chances for each in leads)
        yield cells, np.concatenate(list(outcomes))


def every_allocation(scenario: Scenario, player: int, limit: int) -> list[Floats] | None:
    """Each type's whole allocations, unless their combinations number more than ``limit``."""
    rows = []
    for robot_type in range(scenario.type_count):
        points = scenario.reachable_set(player, robot_type).points(min(limit, 50_000))
        if points is None:
            return None
        rows.append(points)
        limit //= len(points)
    return rows


class Listing:
    """One side's every allocation, as the cell that it takes on each node."""

    def __init__(self, side: Side, rows: list[Floats]) -> None:
        self._side = side
        self._rows = rows
        self._cells = np.zeros((len(side.weights), 1), np.int32)
        for points, low, high in zip(rows, side.low, side.high, strict=True):
            radix = (high - low + 1).astype(np.int32)[:, None, None]
            digits = (points - low).T.astype(np.int32)[:, None]
            self._cells = (self._cells[:, :, None] * radix + digits).reshape(len(low), -1)

    @classmethod
    def of(cls, side: Side) -> "Listing | None":
        """None if there are too many allocations."""
        if cell_count(side) > _MOST_CELLS:
            return None
        rows = every_allocation(side.scenario, side.player, _MOST_LOOKUPS // len(side.weights))
        return None if rows is None else cls(side, rows)

    def respond(self, opponent: Mix) -> Findings:
        side = self._side
        payoffs = np.zeros(self._cells.shape[1])
        for cells, (_, table) in zip(self._cells, node_tables(side, opponent), strict=True):
            payoffs += table.take(cells)
        kept = min(_RESPONSES_KEPT, len(payoffs))
        best = np.argpartition(payoffs, -kept)[-kept:]
        choices = np.unravel_index(best, [len(points) for points in self._rows])
        allocations = [points[chosen] for points, chosen in zip(self._rows, choices, strict=True)]
        ceiling = float(payoffs.max()) + side.rounding_margin
        return Findings(np.stack(allocations, axis=1), payoffs[best], ceiling)
