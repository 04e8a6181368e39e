"""A side's moves, as the kernels read them."""

from typing import NamedTuple

import numpy as np

from blotto_core.game.arrays import Ints


class Network(NamedTuple):
    """The allowed moves, laid out for the compiled code. Moves are sorted by source."""

    sources: Ints
    targets: Ints
    first_out: Ints  # Node n's moves are first_out[n] up to first_out[n + 1].
    moves_in: Ints  # The moves into node n are moves_in[first_in[n] : first_in[n + 1]].
    first_in: Ints
    move_between: Ints  # [source, target], or -1.


def lay_out(sources: Ints, targets: Ints, size: int) -> Network:
    moves_in = np.argsort(targets, kind="stable").astype(np.int64)
    between = np.full((size, size), -1, dtype=np.int64)
    between[sources, targets] = np.arange(len(sources))
    nodes = np.arange(size + 1)
    return Network(
        sources,
        targets,
        np.searchsorted(sources, nodes).astype(np.int64),
        moves_in,
        np.searchsorted(targets[moves_in], nodes).astype(np.int64),
        between,
    )
