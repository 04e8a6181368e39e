"""Standard graphs to play on. networkx is imported on use, since most visits generate none."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from blotto_core.game.validation import MAX_NODES, ScenarioError, check_number, shown

Point = tuple[float, float]
Edge = tuple[int, int]

_MARGIN = 0.1
_LARGEST_CLIQUE_DRAWN = 24  # More nodes would crowd a circle.


@dataclass(frozen=True)
class Graph:
    """Nodes 0 to ``size`` − 1, with a drawing in the unit square if the shape suggests one."""

    size: int
    edges: tuple[Edge, ...]
    positions: tuple[Point, ...] | None

    def named(self) -> dict[str, Any]:
        """The graph as arguments of `Scenario`, with nodes "1", "2", ...

        >>> path(2).named()["edges"]
        [('1', '2')]
        """
        names = [str(number) for number in range(1, self.size + 1)]
        edges = [(names[tail], names[head]) for tail, head in self.edges]
        return {"nodes": names, "edges": edges, "positions": self.positions}


def ring(size: int, two_way: bool = False) -> Graph:
    """Each node leads to the next, and the last to the first."""
    import networkx as nx

    _check_size("nodes", size)
    return _graph(size, nx.cycle_graph(size, nx.DiGraph).edges, two_way, _circle(size))


def path(size: int, two_way: bool = False) -> Graph:
    """Each node leads to the next. A long path is drawn in winding rows."""
    import networkx as nx

    _check_size("nodes", size)
    columns = min(size, max(4, math.ceil(math.sqrt(size))))
    rows = math.ceil(size / columns)
    positions = []
    for node in range(size):
        row, column = divmod(node, columns)
        positions.append(
            (_spread(columns - 1 - column if row % 2 else column, columns), _spread(row, rows))
        )
    return _graph(size, nx.path_graph(size).edges, two_way, positions)


def star(size: int, two_way: bool = False) -> Graph:
    """The first node leads to every other."""
    import networkx as nx

    _check_size("nodes", size)
    return _graph(size, nx.star_graph(range(size)).edges, two_way, [(0.5, 0.5), *_circle(size - 1)])


def grid(rows: int, columns: int, two_way: bool = False) -> Graph:
    """Each node leads to the one on its right and the one below it."""
    import networkx as nx

    _check_size("rows", rows)
    _check_size("columns", columns)
    _check_size("nodes", rows * columns)
    lattice = nx.grid_2d_graph(rows, columns)
    positions = [(_spread(column, columns), _spread(row, rows)) for row, column in lattice]
    edges = nx.convert_node_labels_to_integers(lattice).edges
    return _graph(len(lattice), edges, two_way, positions)


def complete(size: int) -> Graph:
    """Each node leads to every other, as in the classic Colonel Blotto game."""
    _check_size("nodes", size)
    edges = tuple(itertools.permutations(range(size), 2))
    return Graph(size, edges, tuple(_circle(size)) if size <= _LARGEST_CLIQUE_DRAWN else None)


def random_graph(size: int, out_degree: float = 2, seed: int = 0, two_way: bool = False) -> Graph:
    """A strongly connected graph with ``out_degree`` edges out of a node on average.

    It is a ring through the nodes in random order, which is the least that it can have, and
    further edges drawn uniformly.
    """
    _check_size("nodes", size)
    if check_number("out_degree", out_degree) < 1:
        raise ScenarioError(f"out_degree: must be at least 1, got {out_degree:g}.")
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise ScenarioError(f"seed: expected a whole number from 0, got {shown(seed)}.")
    rng = np.random.default_rng(seed)
    order = rng.permutation(size)
    linked = np.zeros((size, size), dtype=bool)
    linked[order, np.roll(order, -1)] = size > 1
    if two_way:
        linked |= linked.T
    free = ~linked & ~np.eye(size, dtype=bool)
    candidates = np.flatnonzero(np.triu(free) if two_way else free)
    missing = max(0, round(out_degree * size) - int(linked.sum())) // (2 if two_way else 1)
    linked.flat[rng.choice(candidates, min(missing, len(candidates)), replace=False)] = True
    return _graph(size, [(a, b) for a, b in np.argwhere(linked).tolist()], two_way, None)


def _graph(size: int, edges: Iterable[Edge], two_way: bool, positions: list[Point] | None) -> Graph:
    found = {(tail, head) for tail, head in edges if tail != head}
    if two_way:
        found |= {(head, tail) for tail, head in found}
    return Graph(size, tuple(sorted(found)), None if positions is None else tuple(positions))


def _check_size(field: str, size: object) -> None:
    if isinstance(size, bool) or not isinstance(size, int | np.integer) or size < 1:
        raise ScenarioError(f"{field}: expected a whole number from 1, got {shown(size)}.")
    if size > MAX_NODES:
        raise ScenarioError(f"{field}: there would be {size}, and the limit is {MAX_NODES}.")


def _circle(count: int) -> list[Point]:
    """Clockwise from the top."""
    radius = 0.5 - _MARGIN
    angles = (2 * math.pi * index / count for index in range(count))
    return [
        (round(0.5 + radius * math.sin(angle), 4), round(0.5 - radius * math.cos(angle), 4))
        for angle in angles
    ]


def _spread(index: int, count: int) -> float:
    return 0.5 if count == 1 else round(_MARGIN + (1 - 2 * _MARGIN) * index / (count - 1), 4)
