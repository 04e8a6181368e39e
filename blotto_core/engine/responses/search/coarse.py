"""A wide mix in 16 bits, against which walks take half the time.

Rounding moves a payoff by about a ten-thousandth. That steers a walk well enough, and whatever a
walk finds is scored again in full.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from blotto_core.engine.runtime.compiled import Singles, aligned, assembled, inner
from blotto_core.engine.runtime.lanes import Lanes
from blotto_core.game.arrays import Floats

Shorts = NDArray[np.int16]

MOVES = 3  # The row after the g-values in a table of ticks. It is 0 for a walker that stands still.
SHIFT = 15  # A coarse tick is two to this power of the fine ones.
LEAST_LEAD = 100  # In coarse ticks.
_LARGEST = 2**15 - 1
_LANES = 32
_LEAST_WIDTH = 48


class Coarse(NamedTuple):
    terms: Shorts  # Nodes × (g1, g2, g3, probability) × strategies, in whole vectors.
    lead: int
    unit: float  # The outcome that a sum of 1 stands for.


NOT_COARSE = Coarse(np.zeros((0, 4, 0), np.int16), 1, 0.0)


def coarsened(scores: NDArray[np.int32], probabilities: Floats, lead: int) -> Coarse:
    """``scores`` (nodes × 3 × strategies) and ``lead`` are in fine ticks."""
    width, lead = len(probabilities), lead >> SHIFT
    if width < _LEAST_WIDTH or lead < LEAST_LEAD:
        return NOT_COARSE
    certain = min(_LARGEST / float(probabilities.max()), 2**30 / lead)
    terms = aligned((len(scores), 4, -(-width // _LANES) * _LANES), np.int16)
    terms[:, :, width:] = 0
    terms[:, :3, :width] = np.minimum(scores >> SHIFT, _LARGEST)
    terms[:, 3, :width] = np.rint(probabilities * certain)
    return Coarse(terms, lead, 1 / (certain * lead))


@assembled
def _weighted_sum(code: Any, address: Any, width: Any, *ticks: Any) -> Any:
    """Σ probability × outcome over a node's terms at an address. ``ticks`` are C and our g-values.

    The compiler by itself would use half the lanes, or add up in 16 bits.
    """
    lanes = Lanes(code, _LANES)
    won, *own = map(lanes.repeated, ticks)
    lost, total = code.neg(won), lanes.new_sum()
    with lanes.columns(address, 4, width) as (*theirs, chances):
        g1, g2, g3 = map(code.sub, own, theirs)
        median = lanes.larger(lanes.smaller(g1, g2), lanes.smaller(lanes.larger(g1, g2), g3))
        lanes.add_products(total, lanes.larger(lost, lanes.smaller(won, median)), chances)
    return lanes.total(total)


@inner
def add_coarse_payoffs(
    mix: Coarse, node: int, weight: float, ticks: NDArray[np.int32], payoffs: Singles
) -> None:
    """Add a node's payoff for each walker that moves. ``ticks`` are fine ones, 4 × walkers."""
    terms, worth = mix.terms[node], np.float32(weight * mix.unit)
    address = np.int64(terms.ctypes.data)
    for walker in range(len(payoffs)):
        if not ticks[MOVES, walker]:
            continue
        g1, g2, g3 = ticks[0, walker] >> SHIFT, ticks[1, walker] >> SHIFT, ticks[2, walker] >> SHIFT
        total = _weighted_sum((address, terms.shape[1], mix.lead, g1, g2, g3))
        payoffs[walker] += worth * np.float32(total)
