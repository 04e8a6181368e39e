"""Branch and bound for one row of robots, with no linear program.

A box gives each node a range of its curve's corners. On that range the curve is replaced by its
concave envelope. The reachable amounts form a polymatroid, so the envelopes' best sum is found
greedily: take their segments in order of slope, each as far as robots can still be routed to it
(Federgruen and Groenevelt's greedy method). That sum bounds the box, and its point is a real
response. The highest box is split at the deepest dip under the envelope that is furthest off.
"""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.runtime.compiled import strict_inner, strict_kernel
from blotto_core.engine.sides.curves import Curves
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

# A box's last two entries, after two corners per node: where it is to be split.
SPLIT_NODE, SPLIT_CORNER = -2, -1
# Entries of `Tree.counts` and `Tree.levels`.
OPEN, STORED, WORK_LEFT = range(3)
BEST, SET_ASIDE = range(2)
SPARE_ROWS = 2  # Room for the halves of a box.


class Tree(NamedTuple):
    """The boxes that are still open, as a heap with the highest bound first."""

    boxes: Ints  # [box, 2 × nodes + 2]: each node's first and last corner, then the split.
    heap: Ints  # The first OPEN entries are open boxes; up to STORED, rows that are free again.
    bounds: Floats  # [box]
    counts: Ints
    levels: Floats  # The best payoff met, and the highest bound of a box that was dropped.
    responses: Floats  # [kept, node]: the best points met.
    payoffs: Floats  # [kept]


class Workspace(NamedTuple):
    hull: Ints  # Node n's envelope is the corners hull[first[n]] up to hull[ends[n]], inclusive.
    ends: Ints
    hull_range: Ints  # [2 × nodes]: the range that each envelope was made for.
    place: Ints  # [node]: how far along its envelope the greedy method has come.
    slopes: Floats  # [node]: of the next segment, or 0 once the node can take no more.
    prices: Floats  # [node]: the slope at which its sources ran out, or 0.
    amounts: Floats  # [node]
    flow: Floats  # [move]
    spare: Floats  # [source]: robots not yet sent.
    trail: Ints  # [4, nodes or sources], for `_send`.


def new_tree(curves: Curves, capacity: int, kept: int) -> Tree:
    size = len(curves.first) - 1
    boxes = np.empty((capacity, 2 * size + 2), np.int64)
    boxes[0, :-2:2], boxes[0, 1:-2:2] = curves.first[:-1], curves.first[1:] - 1
    boxes[0, -2:] = 0  # A split at the very first corner: its upper half is the whole game.
    heap, bounds = np.empty(capacity, np.int64), np.empty(capacity)
    heap[0], bounds[0] = 0, np.inf
    return Tree(
        boxes,
        heap,
        bounds,
        np.array([1, 1, 0], np.int64),
        np.full(2, -np.inf),
        np.zeros((kept, size)),
        np.full(kept, -np.inf),
    )


def new_workspace(network: Network, curves: Curves) -> Workspace:
    size = len(curves.first) - 1
    return Workspace(
        np.zeros(len(curves.amounts), np.int64),
        np.zeros(size, np.int64),
        np.full(2 * size, -1, np.int64),
        np.zeros(size, np.int64),
        np.zeros(size),
        np.zeros(size),
        np.zeros(size),
        np.zeros(len(network.sources)),
        np.zeros(len(network.supply)),
        np.zeros((4, max(network.move_between.shape)), np.int64),
    )


@strict_inner
def _send(
    network: Network, flow: Floats, spare: Floats, trail: Ints, node: int, amount: float
) -> float:
    """Bring up to ``amount`` more robots to a node, no other node losing any. Returns what lacks.

    Each round searches backwards, breadth first, for a source with robots to spare. ``trail``
    rows: the move that a node gives up, the move that gains for it, the queue, sources seen.
    """
    for slot in range(network.first_in[node], network.first_in[node + 1]):
        move = network.moves_in[slot]
        part = min(amount, spare[network.sources[move]])
        spare[network.sources[move]] -= part
        flow[move] += part
        amount -= part
    while amount > 0:
        for index in range(trail.shape[1]):
            trail[0, index], trail[3, index] = -1, 0
        trail[0, node], trail[2, 0] = 0, node
        head, tail, opening = 0, 1, -1
        while head < tail and opening < 0:
            needy = trail[2, head]
            head += 1
            for slot in range(network.first_in[needy], network.first_in[needy + 1]):
                move = network.moves_in[slot]
                source = network.sources[move]
                if spare[source] > 0:
                    opening = move
                    break
                if trail[3, source]:
                    continue
                trail[3, source] = 1
                for rival in range(network.first_out[source], network.first_out[source + 1]):
                    other = network.targets[rival]
                    if flow[rival] > 0 and trail[0, other] < 0:
                        trail[0, other], trail[1, other], trail[2, tail] = rival, move, other
                        tail += 1
        if opening < 0:
            break
        part, at = min(amount, spare[network.sources[opening]]), network.targets[opening]
        while at != node:
            part = min(part, flow[trail[0, at]])
            at = network.targets[trail[1, at]]
        spare[network.sources[opening]] -= part
        flow[opening] += part
        amount -= part
        at = network.targets[opening]
        while at != node:
            flow[trail[0, at]] -= part
            flow[trail[1, at]] += part
            at = network.targets[trail[1, at]]
    return amount


@strict_inner
def _slope(xs: Floats, ys: Floats, left: int, right: int) -> float:
    return (ys[right] - ys[left]) / (xs[right] - xs[left])


@strict_inner
def _wrap(xs: Floats, ys: Floats, hull: Ints, begin: int, low: int, high: int) -> int:
    """Write the envelope of corners ``low`` to ``high`` from ``begin`` on. Returns its end."""
    end = begin - 1
    for corner in range(low, high + 1):
        while end > begin and _slope(xs, ys, hull[end - 1], hull[end]) <= _slope(
            xs, ys, hull[end], corner
        ):
            end -= 1
        end += 1
        hull[end] = corner
    return end


@strict_inner
def _fill(network: Network, curves: Curves, work: Workspace, box: Ints) -> int:
    """The greedy point of a box. Returns the steps taken, negated if the box can't be reached."""
    xs, ys, hull = curves.amounts, curves.payoffs, work.hull
    flow, spare, trail, slopes, place = work.flow, work.spare, work.trail, work.slopes, work.place
    size, steps, dust = len(slopes), 20 + len(flow), 0.0
    for move in range(len(flow)):
        flow[move] = 0.0
    for source in range(len(spare)):
        spare[source] = network.supply[source]
        dust += 1e-13 * spare[source]
    for node in range(size):
        low, high, begin = box[2 * node], box[2 * node + 1], curves.first[node]
        if _send(network, flow, spare, trail, node, xs[low]) > dust:
            return -steps
        if work.hull_range[2 * node] != low or work.hull_range[2 * node + 1] != high:
            work.hull_range[2 * node], work.hull_range[2 * node + 1] = low, high
            work.ends[node] = _wrap(xs, ys, hull, begin, low, high)
            steps += 2 * (high - low)
        place[node], work.amounts[node], work.prices[node] = begin, xs[low], 0.0
        slopes[node] = _slope(xs, ys, low, hull[begin + 1]) if high > low else 0.0
    while True:
        steps += 8 + size // 2
        node = 0
        for other in range(1, size):
            if slopes[other] > slopes[node]:
                node = other
        if slopes[node] <= 0:
            return steps
        corner, price = hull[place[node] + 1], slopes[node]
        lacking = _send(network, flow, spare, trail, node, xs[corner] - work.amounts[node])
        work.amounts[node], slopes[node] = xs[corner] - lacking, 0.0
        if lacking > 0:
            # The nodes that the failed search passed draw on the same, spent, sources.
            for other in range(size):
                if trail[0, other] >= 0:
                    slopes[other], work.prices[other] = 0.0, max(work.prices[other], price)
        else:
            place[node] += 1
            if place[node] < work.ends[node]:
                slopes[node] = _slope(xs, ys, corner, hull[place[node] + 1])


@strict_inner
def _measure(curves: Curves, work: Workspace, box: Ints) -> tuple[float, float]:
    """The envelopes' and the curves' sums at the greedy point. Notes in the box where to split."""
    xs, ys = curves.amounts, curves.payoffs
    bound, payoff, widest = 0.0, 0.0, 0.0
    box[SPLIT_NODE] = -1
    for node in range(len(work.amounts)):
        amount, left = work.amounts[node], work.hull[work.place[node]]
        above = on = ys[left]
        if amount > xs[left]:
            right = work.hull[work.place[node] + 1]
            slope = _slope(xs, ys, left, right)
            above += slope * (amount - xs[left])
            under, deepest, depth = left, -1, 0.0
            for corner in range(left + 1, right):
                if xs[corner] <= amount:
                    under = corner
                dip = ys[left] + slope * (xs[corner] - xs[left]) - ys[corner]
                if dip > depth:
                    deepest, depth = corner, dip
            on = ys[under] + _slope(xs, ys, under, under + 1) * (amount - xs[under])
            if deepest >= 0 and above - on > widest:
                box[SPLIT_NODE], box[SPLIT_CORNER], widest = node, deepest, above - on
        bound += above
        payoff += on
    return bound, payoff


@strict_inner
def _keep(network: Network, work: Workspace, tree: Tree, payoff: float) -> None:
    """Let the greedy point replace the worst response kept. Spare robots go wherever they can."""
    worst = 0
    for index in range(len(tree.payoffs)):
        if tree.payoffs[index] == payoff:
            return
        if tree.payoffs[index] < tree.payoffs[worst]:
            worst = index
    if payoff < tree.payoffs[worst]:
        return
    tree.payoffs[worst] = payoff
    for node in range(len(work.amounts)):
        tree.responses[worst, node] = 0.0
    for move in range(len(work.flow)):
        tree.responses[worst, network.targets[move]] += max(work.flow[move], 0.0)
    for source in range(len(work.spare)):
        first, end = network.first_out[source], network.first_out[source + 1]
        tree.responses[worst, network.targets[first + worst % (end - first)]] += work.spare[source]


@strict_inner
def _push(heap: Ints, bounds: Floats, count: int) -> None:
    """Take ``heap[count]`` into the heap of the ``count`` entries before it."""
    row, at = heap[count], count
    while at > 0 and bounds[heap[(at - 1) // 2]] <= bounds[row]:
        heap[at] = heap[(at - 1) // 2]
        at = (at - 1) // 2
    heap[at] = row


@strict_inner
def _pop(heap: Ints, bounds: Floats, count: int) -> None:
    """Move the highest of ``count + 1`` entries to ``heap[count]``, the rest staying a heap."""
    top, row, at = heap[0], heap[count], 0
    while 2 * at + 1 < count:
        child = 2 * at + 1
        if child + 1 < count and bounds[heap[child + 1]] > bounds[heap[child]]:
            child += 1
        if bounds[heap[child]] <= bounds[row]:
            break
        heap[at], at = heap[child], child
    heap[at] = row
    heap[count] = top


@strict_inner
def _evaluate(network: Network, curves: Curves, work: Workspace, tree: Tree, row: int) -> None:
    """Bound a box. One that needs no splitting is set aside, with a bound of -inf."""
    box, levels = tree.boxes[row], tree.levels
    steps = _fill(network, curves, work, box)
    tree.counts[WORK_LEFT] -= abs(steps)
    tree.bounds[row] = -np.inf
    if steps > 0:
        bound, payoff = _measure(curves, work, box)
        _keep(network, work, tree, payoff)
        levels[BEST] = max(levels[BEST], payoff)
        if box[SPLIT_NODE] < 0 or bound <= levels[BEST]:
            levels[SET_ASIDE] = max(levels[SET_ASIDE], bound)
        else:
            tree.bounds[row] = bound


@strict_kernel
def branch(
    network: Network, curves: Curves, work: Workspace, tree: Tree, slack: float, dive_every: int
) -> None:
    """Split boxes until none is ``slack`` above the best response, or work or room runs out.

    The highest box is split first. Now and then a dive follows, always into the higher half, as
    responses lie at the bottom.
    The box to be split is the one just past the heap, and its halves go there and next to it.
    """
    counts, levels, heap, bounds = tree.counts, tree.levels, tree.heap, tree.bounds
    boxes, most_open, diving = tree.boxes, len(heap) - SPARE_ROWS, False
    pops = 0
    while diving or (counts[OPEN] < most_open and counts[OPEN] > 0 and counts[WORK_LEFT] > 0):
        if not diving:
            if bounds[heap[0]] <= levels[BEST] + slack:
                return
            counts[OPEN] -= 1
            _pop(heap, bounds, counts[OPEN])
            diving = pops % dive_every == 0
            pops += 1
        if counts[OPEN] + 1 == counts[STORED]:
            heap[counts[STORED]] = counts[STORED]
            counts[STORED] += 1
        lower, higher = heap[counts[OPEN]], heap[counts[OPEN] + 1]
        for entry in range(boxes.shape[1]):
            boxes[higher, entry] = boxes[lower, entry]
        node, corner = boxes[lower, SPLIT_NODE], boxes[lower, SPLIT_CORNER]
        boxes[lower, 2 * node + 1], boxes[higher, 2 * node] = corner, corner
        for half in range(2):
            _evaluate(network, curves, work, tree, heap[counts[OPEN] + half])
        if bounds[lower] > bounds[higher]:
            lower, higher = higher, lower
        heap[counts[OPEN]], heap[counts[OPEN] + 1] = higher, lower
        if bounds[lower] > -np.inf:
            heap[counts[OPEN]], heap[counts[OPEN] + 1] = lower, higher
            _push(heap, bounds, counts[OPEN])
            counts[OPEN] += 1
        diving &= (
            bounds[higher] > levels[BEST] + slack
            and counts[WORK_LEFT] > 0
            and counts[OPEN] < most_open
        )
        if bounds[higher] > -np.inf and not diving:
            _push(heap, bounds, counts[OPEN])
            counts[OPEN] += 1
