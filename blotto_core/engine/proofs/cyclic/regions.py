"""Narrowing the nodes' regions to what reachable allocations can use.

Regions are 2 × places: low ends, then high ends, as shares of each type's total.
"""

import itertools
from typing import NamedTuple

import numpy as np

from blotto_core.engine.runtime.compiled import strict_shared
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

_MOST_NODES_FOR_ALL_GROUPS = 7
_DUST = 1e-13  # Covers the rounding of a sum of shares.


class Groups(NamedTuple):
    """Sets of one type's places, and the least and the most that each can hold in all."""

    first: Ints  # Group g's places are members[first[g] : first[g + 1]].
    members: Ints
    least: Floats
    most: Floats


def groups_of(network: Network, size: int) -> Groups:
    """On a small graph every set of nodes, which makes narrowing exact. Otherwise a few."""
    ways = network.move_between >= 0
    if size <= _MOST_NODES_FOR_ALL_GROUPS:
        sets = np.array(list(itertools.product([False, True], repeat=size)))
    else:
        near = np.asarray(ways.reshape(-1, 3, size).any(axis=1))
        sets = np.unique(np.vstack([near, near.T @ near, np.ones(size, dtype=bool)]), axis=0)
    inside = np.kron(np.eye(3), sets[sets.sum(axis=1) > 1]) > 0
    first = np.cumsum([0, *inside.sum(axis=1)], dtype=np.int64)
    least, most = ~(~inside @ ways.T) @ network.supply, (inside @ ways.T) @ network.supply
    return Groups(first, np.nonzero(inside)[1].astype(np.int64), least - _DUST, most + _DUST)


@strict_shared
def narrow(groups: Groups, regions: Floats) -> bool:
    """Take from each place what the rest of a group rules out. Returns False if nothing is left."""
    low, high = regions[0], regions[1]
    for group in range(len(groups.most)):
        room, surplus = groups.most[group], -groups.least[group]
        for slot in range(groups.first[group], groups.first[group + 1]):
            room -= low[groups.members[slot]]
            surplus += high[groups.members[slot]]
        if room < 0 or surplus < 0:
            return False
        for slot in range(groups.first[group], groups.first[group + 1]):
            place = groups.members[slot]
            least, most = high[place] - surplus, low[place] + room
            low[place] = least if least > low[place] else low[place]
            high[place] = most if most < high[place] else high[place]
            if low[place] > high[place]:
                return False
    return True
