"""Boxes of one node's three amounts, each with a plane above its payoff, split on demand."""

from blotto_core.engine.proofs.planes import Terms, node_payoff, plane_above
from blotto_core.engine.runtime.compiled import inner, kernel
from blotto_core.game.arrays import Floats

# A box is a row of numbers. The first three names start a column per robot type.
LOW, HIGH, SLOPE = 0, 3, 6
BASE = 9  # The plane's height in the lowest corner.
LOOSENESS = 10  # Roughly how far the plane is above the payoff. It only guides splitting.
CHILDREN = 11  # The row of the first half, the second being next; 0 if not split.
COLUMNS = 12


@kernel
def fit_plane(terms: Terms, node: int, boxes: Floats, row: int) -> None:
    box = boxes[row]
    u, v, w = (box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2
    du, dv, dw = (box[3] - box[0]) / 2, (box[4] - box[1]) / 2, (box[5] - box[2]) / 2
    height, su, sv, sw = plane_above(terms, node, (u, v, w), (du, dv, dw))
    box[SLOPE], box[SLOPE + 1], box[SLOPE + 2] = su, sv, sw
    box[BASE] = height - su * du - sv * dv - sw * dw
    # The centre alone misses kinks that bend the payoff down.
    mean = 0.0
    for sample in range(4):
        a = du if sample < 2 else -du
        b = dv if sample % 2 == 0 else -dv
        c = dw if sample % 3 == 0 else -dw
        mean += node_payoff(terms, node, u + a, v + b, w + c) / 8
    mean += node_payoff(terms, node, u, v, w) / 2
    box[LOOSENESS] = max(height - mean, 0.0)
    box[CHILDREN] = 0


@inner
def split(terms: Terms, node: int, boxes: Floats, row: int, free_row: int) -> None:
    """Halve a box across the robot type that matters most, into two rows from `free_row`."""
    box = boxes[row]
    top = node_payoff(terms, node, box[HIGH], box[HIGH + 1], box[HIGH + 2])
    across, most = 0, -1.0
    for kind in range(3):
        effect = terms.scoring[0, kind] + terms.scoring[1, kind] + terms.scoring[2, kind]
        width = effect * (box[HIGH + kind] - box[LOW + kind])
        u = box[LOW if kind == 0 else HIGH]
        v = box[1 + (LOW if kind == 1 else HIGH)]
        w = box[2 + (LOW if kind == 2 else HIGH)]
        # Large ratios make cliffs, which only thin boxes resolve. Width gives the rest a turn too.
        fall = top - node_payoff(terms, node, u, v, w)
        urgency = width**0.25 * (max(fall, 0.0) + 0.1 * box[LOOSENESS] + 1e-12)
        if urgency > most:
            across, most = kind, urgency
    for column in range(6):
        boxes[free_row, column] = boxes[free_row + 1, column] = boxes[row, column]
    middle = (boxes[row, LOW + across] + boxes[row, HIGH + across]) / 2
    boxes[free_row, HIGH + across] = boxes[free_row + 1, LOW + across] = middle
    for half in range(free_row, free_row + 2):
        fit_plane(terms, node, boxes, half)
    boxes[row, CHILDREN] = free_row


@inner
def refit_to_halves(boxes: Floats, row: int) -> None:
    """Replace a box's plane by one resting on its halves' planes, if that is lower on average."""
    first = int(boxes[row, CHILDREN])
    second = first + 1
    heights = _centre_height(boxes, first), _centre_height(boxes, second)
    # Across the cut the new plane joins the halves' centres, and along it takes their mean slope.
    lift = 0.0
    for kind in range(3):
        slope = _joint_slope(boxes, first, kind, heights)
        half_width = (boxes[first, HIGH + kind] - boxes[first, LOW + kind]) / 2
        lift += abs(boxes[first, SLOPE + kind] - slope) * half_width
    other_lift = 0.0
    for kind in range(3):
        slope = _joint_slope(boxes, first, kind, heights)
        half_width = (boxes[second, HIGH + kind] - boxes[second, LOW + kind]) / 2
        other_lift += abs(boxes[second, SLOPE + kind] - slope) * half_width
    height = (heights[0] + heights[1]) / 2 + max(lift, other_lift)
    drop = _centre_height(boxes, row) - height
    if drop > 0:
        for kind in range(3):
            slope = boxes[row, SLOPE + kind] = _joint_slope(boxes, first, kind, heights)
            height -= slope * (boxes[row, HIGH + kind] - boxes[row, LOW + kind]) / 2
        boxes[row, BASE] = height
        boxes[row, LOOSENESS] = (
            max(lift, other_lift) + (boxes[first, LOOSENESS] + boxes[second, LOOSENESS]) / 2
        )


@inner
def _centre_height(boxes: Floats, row: int) -> float:
    height = boxes[row, BASE]
    for kind in range(3):
        height += boxes[row, SLOPE + kind] * (boxes[row, HIGH + kind] - boxes[row, LOW + kind]) / 2
    return height


@inner
def _joint_slope(boxes: Floats, first: int, kind: int, heights: tuple[float, float]) -> float:
    apart = boxes[first + 1, LOW + kind] - boxes[first, LOW + kind]
    if apart > 0:
        return (heights[1] - heights[0]) / apart
    return (boxes[first, SLOPE + kind] + boxes[first + 1, SLOPE + kind]) / 2
