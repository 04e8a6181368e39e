"""One row of robots and their moves, as the kernels read them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.travel import as_moves


class Network(NamedTuple):
    """A source is all the robots that have the same choice of nodes. Moves are sorted by source."""

    supply: Floats
    sources: Ints
    targets: Ints
    first_out: Ints  # Source s's moves are first_out[s] up to first_out[s + 1].
    moves_in: Ints  # The moves into node n are moves_in[first_in[n] : first_in[n + 1]].
    first_in: Ints
    move_between: Ints  # [source, node], or -1.


def lay_out(amounts: Floats, ways: NDArray[np.bool_]) -> tuple[Network, Ints]:
    """The network of groups of robots, of which group g can reach the nodes marked in ``ways[g]``.

    Also returns each group's source, or -1 for an empty group.
    """
    numbers: dict[bytes, int] = {}
    origins = np.full(len(amounts), -1, dtype=np.int64)
    present = np.flatnonzero(amounts > 0)
    for group in present:
        origins[group] = numbers.setdefault(ways[group].tobytes(), len(numbers))
    distinct = np.zeros((len(numbers), ways.shape[1]), dtype=bool)
    distinct[origins[present]] = ways[present]
    sources, targets = as_moves(distinct)
    moves_in = np.argsort(targets, kind="stable").astype(np.int64)
    between = np.full(distinct.shape, -1, dtype=np.int64)
    between[sources, targets] = np.arange(len(sources))
    network = Network(
        np.bincount(origins[present], amounts[present], len(numbers)).astype(np.float64),
        sources,
        targets,
        np.searchsorted(sources, np.arange(len(numbers) + 1)).astype(np.int64),
        moves_in,
        np.searchsorted(targets[moves_in], np.arange(ways.shape[1] + 1)).astype(np.int64),
        between,
    )
    return network, origins


def deliver(network: Network, flow: Floats) -> Floats:
    """The amounts that an approximate flow brings to the nodes, once it is made to add up."""
    sources, size = network.sources, network.move_between.shape[1]
    flow = np.maximum(flow, 0)
    flow = np.where(np.bincount(sources, flow)[sources] > 0, flow, 1.0)
    shares = flow / np.bincount(sources, flow)[sources]
    return np.bincount(network.targets, shares * network.supply[sources], size).astype(np.float64)


def dearest_vertex(network: Network, prices: Floats) -> Floats:
    """The reachable amounts that are worth most at these prices per node."""
    best = np.where(network.move_between >= 0, prices, -np.inf).argmax(axis=1)
    return np.bincount(best, network.supply, len(prices)).astype(np.float64)
