"""Responses that win their nodes by as much as their spare robots allow.

An exact response leads by just C, and heaps what is left on one node. The opponent then needs only
a little more, and with a small C the two outbid each other for thousands of iterations.
"""

import numpy as np

from blotto_core.engine.responses.exact.lattice import on_lattice
from blotto_core.engine.sides.curves import payoff_curves
from blotto_core.engine.sides.flows import arriving, find_flows
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_FEWEST_LEADS = 200  # Robots over C. With fewer, outbidding soon ends by itself.
_DUST = 1e-13  # Of the total weight.


def spread(side: Side, opponent: Mix, responses: Floats) -> Floats:
    """One row's responses, each earning no less than before."""
    if side.most_robots <= _FEWEST_LEADS * side.C:
        return responses
    curves, dust = payoff_curves(side, opponent).apart(), _DUST * side.total_weight
    amounts = np.array(responses[:, 0])
    earned = _earned(curves, amounts)
    shared = _shared_out(side, amounts, np.minimum(amounts, _needed(curves, earned - dust)))
    is_no_worse = (_earned(curves, shared) - earned).sum(axis=1) >= -dust  # Rounding can cost.
    return np.where(is_no_worse[:, None], shared, amounts)[:, None]


def _earned(curves: list[Floats], amounts: Floats) -> Floats:
    """Here and below, arrays are responses × nodes."""
    by_node = zip(amounts.T, curves, strict=True)
    return np.column_stack([np.interp(column, *curve) for column, curve in by_node])


def _needed(curves: list[Floats], earned: Floats) -> Floats:
    """The first corners that earn so much."""
    by_node = zip(earned.T, curves, strict=True)
    return np.column_stack(
        [corners[(payoffs >= column[:, None]).argmax(1)] for column, (corners, payoffs) in by_node]
    )


def _shared_out(side: Side, amounts: Floats, needed: Floats) -> Floats:
    """Each source shares what is not needed evenly among the nodes that it contests, if any."""
    network = side.links
    flows, firsts = find_flows(network, amounts), network.first_out[:-1]
    kept = flows * (needed / np.where(amounts > 0, amounts, 1))[:, network.targets]
    claims = (needed > side.low[0])[:, network.targets] + 1e-6
    spare, claimed = np.add.reduceat([flows - kept, claims], firsts, axis=2)
    flows = kept + claims * (spare / claimed)[:, network.sources]
    # Whole robots stay whole, and a classic game stays on the lattice that makes it quick.
    return arriving(network, on_lattice(side, flows))
