"""Where to draw a game's nodes."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from blotto_core.game.arrays import Floats, frozen
from blotto_core.game.scenario import Scenario, travel

_MARGIN = 0.1
_LARGEST_CIRCLE = 6  # Up to this many nodes, a circle reads best whatever the edges.
_ROUNDS = 60
LEGIBLE_RADIUS = 0.06  # A smaller node has no room for numbers.
_BENDING_GAIN = 1.3
_ARCH = 1.5 * np.pi


def links(scenario: Scenario) -> NDArray[np.bool_]:
    """Entry [i, j] says whether the graph has an edge from node i to node j, open or closed."""
    index = {node: position for position, node in enumerate(scenario.nodes)}
    ends = np.array([index[end] for edge in scenario.edges for end in edge], dtype=int)
    linked = np.zeros((len(index), len(index)), dtype=bool)
    linked[ends[::2], ends[1::2]] = True
    return linked


def is_complete(scenario: Scenario) -> bool:
    """Whether every node has an edge to every other, and they are too many to draw."""
    size = len(scenario.nodes)
    enough = size > _LARGEST_CIRCLE and len(scenario.edges) >= size * (size - 1)
    return enough and _joins_all(links(scenario))


def is_open_field(scenario: Scenario) -> bool:
    """Whether the graph is complete and every robot can go anywhere, so places mean nothing."""
    ways = (travel(scenario, side, row) for side in (1, 2) for row in range(scenario.type_count))
    return is_complete(scenario) and all(_joins_all(way.allowed) for way in ways)


def _joins_all(pairs: NDArray[np.bool_]) -> bool:
    return bool((pairs | np.eye(len(pairs), dtype=bool)).all())


def node_radius(centres: Floats) -> float:
    """A radius at which most of the nodes at `node_positions` stay well apart."""
    return float(np.clip(0.3 * np.quantile(_gaps(centres), 0.3), 0.008, 0.16))


def _gaps(centres: Floats) -> Floats:
    """From each node to its nearest."""
    x, y = centres.T
    distances = np.hypot(x[:, None] - x, y[:, None] - y)
    np.fill_diagonal(distances, 1.0)
    return distances.min(axis=1)


def node_positions(scenario: Scenario) -> Floats:
    """An [x, y] row per node, inside the unit square with a margin, y downward.

    The scenario's own drawing keeps its proportions. Without one, the layout depends on the
    edges alone, so it is the same on every page and visit.
    """
    if scenario.positions is not None:
        given = np.array(scenario.positions)
        if np.ptp(given, axis=0).max() > 0:
            return _fitted(given)
    linked = links(scenario)
    np.fill_diagonal(linked, False)
    return _automatic(len(linked), np.packbits(linked | linked.T).tobytes())


def _fitted(points: Floats) -> Floats:
    low, high = points.min(axis=0), points.max(axis=0)
    extent = (high - low).max() or 1.0
    return frozen(0.5 + (points - (low + high) / 2) / extent * (1 - 2 * _MARGIN))


@lru_cache(maxsize=64)
def _automatic(size: int, packed_links: bytes) -> Floats:
    linked = np.unpackbits(np.frombuffer(packed_links, np.uint8), count=size * size)
    if size <= _LARGEST_CIRCLE:
        return _fitted(_circle(size))
    if not linked.any() or linked.mean() > 0.5:
        return _fitted(_circle(size) if size <= 24 else grid(size, int(np.ceil(np.sqrt(size)))))
    straight = _fitted(_by_distance(linked.reshape(size, size)))
    return straight if node_radius(straight) >= LEGIBLE_RADIUS else _bent_if_roomier(straight)


def _bent_if_roomier(straight: Floats) -> Floats:
    """A long, thin drawing goes round in an arch, where its nodes can be larger."""
    along, across = straight[:, 0] - 0.5, straight[:, 1] - np.median(straight[:, 1])
    bend = _ARCH / np.ptp(along)
    radii = 1 / bend - across
    if radii.min() <= 0:  # It would fold over itself.
        return straight
    bent = _fitted(radii[:, None] * np.column_stack([np.sin(bend * along), -np.cos(bend * along)]))
    gains = np.quantile(_gaps(bent), [0, 0.3]) / np.quantile(_gaps(straight), [0, 0.3]).clip(1e-9)
    return bent if gains[0] > 1 and gains[1] > _BENDING_GAIN else straight


def _circle(size: int) -> Floats:
    if size == 2:
        return np.array([[0.0, 0.0], [1.0, 0.0]])
    angles = 2 * np.pi * np.arange(size) / size
    return np.column_stack([np.sin(angles), -np.cos(angles)])


def grid(size: int, across: int) -> Floats:
    """A [column, row] per node, in reading order."""
    rows, columns = np.divmod(np.arange(size), across)
    return np.column_stack([columns, rows]).astype(float)


def _by_distance(linked: np.ndarray) -> Floats:
    """Stress majorisation: distances on the page follow the number of steps in the graph.

    networkx's Kamada–Kawai layout has the same aim, but takes seconds on the largest graphs and
    shrinks the parts of a disconnected one.
    """
    from scipy.sparse.csgraph import shortest_path  # Slow to import, and small games skip it.

    size = len(linked)
    steps = shortest_path(linked, method="D", unweighted=True)
    apart = np.isinf(steps)
    steps[apart] = max(2.0, 0.7 * steps[~apart].max() + 1)

    # Classical scaling gives the overall shape; the noise parts nodes with equal neighbours.
    squares = steps**2
    centred = squares.mean(axis=0) + squares.mean(axis=1, keepdims=True) - squares - squares.mean()
    rng = np.random.default_rng(0)
    axes = rng.normal(size=(size, 2))
    for _ in range(_ROUNDS):
        axes, stretch = np.linalg.qr(centred @ axes)
    points = axes * np.sqrt(np.abs(stretch.diagonal()) / 2) + rng.normal(0, 0.1, (size, 2))

    np.fill_diagonal(steps, np.inf)
    pull, weights = (1 / steps).astype(np.float32), (1 / steps**2).astype(np.float32)
    total_weight = weights.sum(axis=1, keepdims=True)
    points = points.astype(np.float32)
    for _ in range(_ROUNDS):
        x, y = points.T
        push = pull / np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + 1e-6)
        points = ((weights - push) @ points + push.sum(axis=1)[:, None] * points) / total_weight

    # Screens are wide, so the longest direction goes across.
    points -= points.mean(axis=0)
    return (points @ np.linalg.svd(points, full_matrices=False).Vh.T).astype(float)
