"""Summaries of a mix that stay small however many strategies it has."""

from dataclasses import dataclass

import numpy as np

from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix


def likeliest_first(mix: Mix) -> Mix:
    """The same mix in the order in which its strategies are numbered for people, from 1."""
    order = np.argsort(-mix.probabilities, kind="stable")
    return Mix(mix.probabilities[order], mix.allocations[order])


def busiest_nodes(count: int, *mixes: Mix) -> list[int]:
    """The nodes on which the mixes' amounts vary most, then hold most, in the game's order."""
    spread = held = np.zeros(mixes[0].allocations.shape[2])
    for mix in mixes:
        mean = np.tensordot(mix.probabilities, mix.allocations, 1)
        spread = spread + np.tensordot(mix.probabilities, np.abs(mix.allocations - mean), 1).sum(0)
        held = held + mean.sum(axis=0)
    return sorted(np.argsort(-(spread + 1e-6 * held), kind="stable")[:count].tolist())


@dataclass(frozen=True, eq=False)
class Bands:
    """Groups of strategies: each one's total probability, mean amounts, size and likeliest."""

    probabilities: Floats
    amounts: Floats
    sizes: Ints
    likeliest: Ints


def bands(probabilities: Floats, amounts: Floats, most: int, *, by_likeness: bool) -> Bands:
    """At most ``most`` groups of neighbouring strategies (rows), in their order or by likeness."""
    order = np.flatnonzero(probabilities > 0)
    if by_likeness:
        order = order[_alike_together(amounts[order])]
    chances = probabilities[order]
    if len(order) <= most:
        firsts = np.arange(len(order))
    else:
        # Each row joins the slot that holds its middle, so a likely strategy stays alone.
        slots = np.minimum((np.cumsum(chances) - chances / 2) * most, most - 1).astype(int)
        firsts = np.flatnonzero(np.diff(slots, prepend=-1))
    totals = np.add.reduceat(chances, firsts)
    means = np.add.reduceat(chances[:, None] * amounts[order], firsts) / totals[:, None]
    sizes = np.diff(firsts, append=len(order))
    return Bands(totals, means, sizes, np.minimum.reduceat(order, firsts))


def _alike_together(rows: Floats) -> Ints:
    """An order from halving the rows again and again, along the column that varies most."""
    if len(rows) <= 4:
        return np.arange(len(rows))
    order = np.argsort(-rows[:, rows.var(axis=0).argmax()], kind="stable")
    halves = np.array_split(order, 2)
    return np.concatenate([half[_alike_together(rows[half])] for half in halves])


def amount_chances(probabilities: Floats, amounts: Floats, top: float, steps: int) -> Floats:
    """The chance that each node (column) holds about 0, top / steps, …, top robots (row)."""
    nodes = amounts.shape[1]
    rows = np.clip(np.rint(amounts / top * steps), 0, steps).astype(int)
    cells = (rows * nodes + np.arange(nodes)).ravel()
    chances = np.bincount(cells, np.repeat(probabilities, nodes), (steps + 1) * nodes)
    return chances.reshape(steps + 1, nodes).astype(np.float64)


def merged_points(probabilities: Floats, points: Floats) -> tuple[Floats, Floats, Ints, Ints]:
    """Points that coincide as one: places, summed probabilities, first indices and counts."""
    rounded = np.round(points / (np.abs(points).max() or 1.0), 7) + 0.0
    _, firsts, groups, counts = np.unique(
        rounded, axis=0, return_index=True, return_inverse=True, return_counts=True
    )
    chances = np.bincount(groups, probabilities).astype(np.float64)
    order = np.argsort(chances, kind="stable")  # The likeliest are drawn last, on top.
    return points[firsts[order]], chances[order], firsts[order], counts[order]
