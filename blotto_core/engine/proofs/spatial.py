"""Spatial branch and bound, for cyclic games in which at most three nodes' amounts can vary.

A state is one box per node. On three nodes the reachable set is a box with a fixed sum, so the
most that the boxes' planes reach on it is found greedily, type by type.
"""

import math

import numpy as np

from blotto_core.engine.proofs.box_tree import (
    BASE,
    CHILDREN,
    COLUMNS,
    HIGH,
    LOOSENESS,
    LOW,
    SLOPE,
    fit_plane,
    refit_to_halves,
    split,
)
from blotto_core.engine.proofs.planes import Terms, node_payoff, terms_of
from blotto_core.engine.runtime.compiled import inner, kernel
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix

MOST_FREE_NODES = 3
_MOST_BOXES = 1_000_000  # 96 MB
_DEEPEST = 400
_WORK_PER_SLICE = 2_000_000  # In states; about a tenth of a second.
_FIRST_NARROWING = 2.5  # What each sweep divides the slack by.
_MOST_GROWTH = 8  # In work, from one sweep to the next.
# Places in the counters that a sweep keeps between slices.
_DEPTH, _BOX_COUNT = 0, 1
_BEST, _HIGHEST_SET_ASIDE = 0, 1


class SpatialProver:
    """Sweeps the states depth first, each sweep with less slack than the last."""

    def __init__(self, side: Side, opponent: Mix) -> None:
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        free = side.free_nodes
        fixed = np.setdiff1d(np.arange(len(side.weights)), free)
        terms = terms_of(side, opponent)
        # Nodes without robots or weight make up the three.
        spare = MOST_FREE_NODES - len(free)
        self._terms = terms._replace(
            weights=np.pad(terms.weights[free], (0, spare)),
            scores=np.pad(terms.scores[free], ((0, spare), (0, 0), (0, 0))),
        )
        self._constant = float(side.node_payoffs(side.low, opponent)[fixed].sum())
        self._totals = side.start.sum(axis=1) - side.low[:, fixed].sum(axis=1)
        self._boxes = np.zeros((_MOST_BOXES, COLUMNS))
        self._boxes[: len(free), LOW : LOW + 3] = side.low[:, free].T
        self._boxes[: len(free), HIGH : HIGH + 3] = side.high[:, free].T
        for node in range(3):
            fit_plane(self._terms, node, self._boxes, node)
        self._stack = np.zeros((_DEEPEST, 4), dtype=np.int64)
        self._counts = np.array([0, 3], dtype=np.int64)
        self._levels = np.zeros(2)
        self._slack = 0.75 * side.total_weight
        self._narrowing = _FIRST_NARROWING
        self._sweep_work = [0, 0]  # Of the sweep before the present one, and of this one.

    def advance(self, found: float, goal: float) -> Findings:
        side = self._side
        self._levels[_BEST] = found - self._constant
        point, ceiling, work = np.zeros((3, 3)), np.inf, _WORK_PER_SLICE
        wanted = goal - found - side.rounding_margin
        if wanted < side.rounding_margin:
            self.exhausted = True
        while work > 0 and ceiling > goal and not self.exhausted:
            if self._counts[_DEPTH] == 0:
                self._begin_sweep(wanted)
            if self._counts[_BOX_COUNT] + 2 > _MOST_BOXES:
                self._free_boxes()
            self._sweep_work[1] += work
            work = _sweep(
                self._terms,
                self._totals,
                self._boxes,
                self._stack,
                self._counts,
                self._levels,
                point,
                max(self._slack, wanted),
                work,
            )
            self._sweep_work[1] -= work
            if self._counts[_DEPTH] == 0:
                highest = self._levels[_HIGHEST_SET_ASIDE] + self._constant
                ceiling = min(ceiling, highest + side.rounding_margin)
                if self._slack <= wanted:
                    break
        responses = np.empty((0, *side.start.shape))
        if self._levels[_BEST] > found - self._constant:
            responses = side.low[None].copy()
            responses[0][:, side.free_nodes] = point[:, : len(side.free_nodes)]
            responses = side.nearest_reachable(responses)
        return Findings(responses, side.payoffs(responses, self._opponent), ceiling)

    def _begin_sweep(self, wanted: float) -> None:
        """Where sweeps grow steeply, less slack is taken off, so that each still ends soon."""
        earlier, latest = self._sweep_work
        growth = latest / max(earlier, _WORK_PER_SLICE / 10)
        if growth > _MOST_GROWTH:
            self._narrowing = max(1.15, self._narrowing ** math.log(_MOST_GROWTH / 2, growth))
        self._sweep_work = [latest, 0]
        self._slack /= self._narrowing
        if self._slack < wanted * math.sqrt(self._narrowing):
            self._slack = wanted
        self._stack[0] = 0, 1, 2, -1
        self._counts[_DEPTH] = 1
        self._levels[_HIGHEST_SET_ASIDE] = -np.inf

    def _free_boxes(self) -> None:
        """Keep only the three whole boxes and those in waiting states, and forget their halves."""
        waiting = self._stack[: self._counts[_DEPTH]]
        kept = np.union1d([0, 1, 2], waiting[:, :3])
        waiting[:, :3] = np.searchsorted(kept, waiting[:, :3])
        self._boxes[: len(kept)] = self._boxes[kept]
        self._boxes[: len(kept), CHILDREN] = 0
        self._counts[_BOX_COUNT] = len(kept)


@inner
def _shares(
    boxes: Floats, a: int, b: int, c: int, kind: int, left: float
) -> tuple[float, float, float]:
    """What each box takes of ``left`` above its low end, the steepest being filled first."""
    slope_a, slope_b, slope_c = (
        boxes[a, SLOPE + kind],
        boxes[b, SLOPE + kind],
        boxes[c, SLOPE + kind],
    )
    room_a = boxes[a, HIGH + kind] - boxes[a, LOW + kind]
    room_b = boxes[b, HIGH + kind] - boxes[b, LOW + kind]
    room_c = boxes[c, HIGH + kind] - boxes[c, LOW + kind]
    ab, ac, bc = slope_a >= slope_b, slope_a >= slope_c, slope_b >= slope_c
    before_a = (0.0 if ab else room_b) + (0.0 if ac else room_c)
    before_b = (room_a if ab else 0.0) + (0.0 if bc else room_c)
    before_c = (room_a if ac else 0.0) + (room_b if bc else 0.0)
    return (
        max(0.0, min(room_a, left - before_a)),
        max(0.0, min(room_b, left - before_b)),
        max(0.0, min(room_c, left - before_c)),
    )


@inner
def _bound(boxes: Floats, a: int, b: int, c: int, totals: Floats) -> float:
    bound = boxes[a, BASE] + boxes[b, BASE] + boxes[c, BASE]
    empty = False
    for kind in range(3):
        left = totals[kind] - boxes[a, LOW + kind] - boxes[b, LOW + kind] - boxes[c, LOW + kind]
        most = boxes[a, HIGH + kind] + boxes[b, HIGH + kind] + boxes[c, HIGH + kind]
        dust = 1e-12 * totals[kind]
        empty |= (left < -dust) | (most < totals[kind] - dust)
        in_a, in_b, in_c = _shares(boxes, a, b, c, kind, left)
        bound += in_a * boxes[a, SLOPE + kind] + in_b * boxes[b, SLOPE + kind]
        bound += in_c * boxes[c, SLOPE + kind]
    return -np.inf if empty else bound


@inner
def _try_point(
    terms: Terms,
    totals: Floats,
    boxes: Floats,
    state: Ints,
    levels: Floats,
    trial: Floats,
    point: Floats,
) -> None:
    """Where the planes are highest there is a better response, or a box looser than it seemed."""
    a, b, c = state[0], state[1], state[2]
    for kind in range(3):
        left = totals[kind] - boxes[a, LOW + kind] - boxes[b, LOW + kind] - boxes[c, LOW + kind]
        shares = _shares(boxes, a, b, c, kind, left)
        for node in range(3):
            trial[kind, node] = boxes[state[node], LOW + kind] + shares[node]
    payoff = 0.0
    for node in range(3):
        box = boxes[state[node]]
        earned = node_payoff(terms, node, trial[0, node], trial[1, node], trial[2, node])
        excess = box[BASE] - earned
        for kind in range(3):
            excess += box[SLOPE + kind] * (trial[kind, node] - box[LOW + kind])
        box[LOOSENESS] = max(box[LOOSENESS], excess)
        payoff += earned
    if payoff > levels[_BEST]:
        levels[_BEST] = payoff
        for kind in range(3):
            for node in range(3):
                point[kind, node] = trial[kind, node]


@inner
def _loosest(boxes: Floats, a: int, b: int, c: int) -> tuple[int, float]:
    """The node with the loosest box, and the three boxes' looseness together."""
    first, second, third = boxes[a, LOOSENESS], boxes[b, LOOSENESS], boxes[c, LOOSENESS]
    node = 0 if first >= max(second, third) else 1 if second >= third else 2
    return node, first + second + third


@kernel
def _sweep(
    terms: Terms,
    totals: Floats,
    boxes: Floats,
    stack: Ints,
    counts: Ints,
    levels: Floats,
    point: Floats,
    slack: float,
    work: int,
) -> int:
    """Set aside states whose bound is within ``slack`` of the best response; split the others.

    Returns the work left. A row of ``stack`` is a state, and then either -1 or the node whose
    box was split, to be tightened now that both halves are done.
    """
    trial = np.empty((3, 3))
    depth = counts[_DEPTH]
    box_work = 10 + len(terms.probabilities) // 4
    while depth > 0 and work > 0 and counts[_BOX_COUNT] + 2 <= len(boxes):
        work -= 1
        state = stack[depth - 1]
        a, b, c, node = state[0], state[1], state[2], state[3]
        if node >= 0:
            if boxes[state[node], CHILDREN] > 0:
                refit_to_halves(boxes, state[node])
            depth -= 1
            continue
        bound = _bound(boxes, a, b, c, totals)
        if bound <= levels[_BEST] + slack or depth + 2 > len(stack):
            levels[_HIGHEST_SET_ASIDE] = max(levels[_HIGHEST_SET_ASIDE], bound)
            depth -= 1
            continue
        node, looseness = _loosest(boxes, a, b, c)
        if boxes[state[node], CHILDREN] == 0 and bound - looseness > levels[_BEST] + slack / 2:
            _try_point(terms, totals, boxes, state, levels, trial, point)
            node, _ = _loosest(boxes, a, b, c)
            work -= box_work // 4
        row = state[node]
        if boxes[row, CHILDREN] == 0:
            split(terms, node, boxes, row, counts[_BOX_COUNT])
            counts[_BOX_COUNT] += 2
            work -= box_work
        state[3] = node
        for half in range(2):
            stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3] = a, b, c, -1
            stack[depth, node] = int(boxes[row, CHILDREN]) + half
            depth += 1
    counts[_DEPTH] = depth
    return work
