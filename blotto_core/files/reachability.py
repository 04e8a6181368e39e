"""Whether thousands of allocations are all reachable, without a linear program for each."""

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario, travel

_TOLERANCE = 1e-5  # Of the total amount: wider than any solver's own.
_UNITS = 2**29  # SciPy's maximum flow takes 32-bit whole numbers.
_ARCS_PER_BATCH = 200_000


def first_unreachable(
    scenario: Scenario, player: int, robot_type: int, allocations: Floats
) -> int | None:
    """The index of the first row of ``allocations`` that those robots cannot reach."""
    start = scenario.start(player)[robot_type]
    total = start.sum()
    wrong = np.abs(allocations.sum(axis=1) - total) > _TOLERANCE * total
    if scenario.whole_robots:
        wrong |= (allocations % 1).any(axis=1)
    if total > 0 and not wrong.any():
        allowed = travel(scenario, player, robot_type).allowed
        # Sources with the same ways out act as one, which makes a complete graph cheap.
        ways, group = np.unique(allowed[start > 0], axis=0, return_inverse=True)
        supply = np.bincount(group.ravel(), start[start > 0]) / total
        size = max(1, _ARCS_PER_BATCH // (int(ways.sum()) + 2 * len(start)))
        for first in range(0, len(allocations), size):
            batch = slice(first, first + size)
            wrong[batch] = _delivered(ways, supply, allocations[batch] / total) < 1 - 2 * _TOLERANCE
    return int(wrong.argmax()) if wrong.any() else None


def _delivered(ways: np.ndarray, supply: Floats, demands: Floats) -> Floats:
    """The share of the supply that can meet each row of demands, from one flow for all rows."""
    # SciPy takes long to import, and scenario files never come here.
    from scipy.sparse import csgraph, csr_array

    (sources, targets), count = ways.shape, len(demands)
    source, sink = 0, 1
    first = 2 + (sources + targets) * np.arange(count)[:, None]
    senders, receivers = first + np.arange(sources), first + sources + np.arange(targets)
    tails, heads = np.nonzero(ways)
    arcs = [
        np.broadcast_arrays(source, senders, supply),
        np.broadcast_arrays(senders[:, tails], receivers[:, heads], 1.0),
        np.broadcast_arrays(receivers, sink, demands),
    ]
    rows, columns, shares = (
        np.concatenate([part.ravel() for part in parts]) for parts in zip(*arcs, strict=True)
    )
    network = csr_array(
        (np.ceil(shares * _UNITS).astype(np.int32), (rows, columns)),
        shape=(receivers.max() + 1,) * 2,
    )
    sent = csgraph.maximum_flow(network, source, sink).flow[[source]].toarray()[0]
    return sent[senders].sum(axis=1) / _UNITS
