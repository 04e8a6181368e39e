"""A wide mix in 16 bits, against which walks take little more than half the time.

Rounding moves a payoff by a few ten-thousandths. That steers a walk well enough, and whatever a
walk finds is scored again in full.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blotto_core.engine.runtime.compiled import Singles, inner, shared
from blotto_core.game.arrays import Floats

Shorts = NDArray[np.int16]

SHIFT = 15  # A coarse tick is two to this power of the fine ones.
LEAST_LEAD = 100  # In coarse ticks.
_LARGEST = 2**15 - 1
_BATCH = 16  # So many terms add up within 16 bits,
_LIKELIEST = 4000  # if this stands for the largest probability.
_LEAST_WIDTH = 96


class Coarse(NamedTuple):
    terms: Shorts  # Nodes × strategies × (g1, g2, g3, probability), in whole batches.
    lead: int
    unit: float  # The outcome that a sum of 1 stands for.


NOT_COARSE = Coarse(np.zeros((0, 0, 4), np.int16), 1, 0.0)


def coarsened(scores: NDArray[np.int32], probabilities: Floats, lead: int) -> Coarse:
    """``scores`` (nodes × 3 × strategies) and ``lead`` are in fine ticks."""
    width, likeliest, lead = len(probabilities), float(probabilities.max()), lead >> SHIFT
    # Beside a very likely strategy, the others would be rounded away.
    if width < _LEAST_WIDTH or lead < LEAST_LEAD or likeliest * width**0.5 > 0.7:
        return NOT_COARSE
    terms = np.zeros((len(scores), -(-width // _BATCH) * _BATCH, 4), np.int16)
    terms[:, :width, :3] = np.minimum(scores >> SHIFT, _LARGEST).transpose(0, 2, 1)
    terms[:, :width, 3] = np.rint(probabilities * (_LIKELIEST / likeliest))
    return Coarse(terms, lead, likeliest * 2**16 / (_LIKELIEST * lead * (_LARGEST // lead)))


_Term = tuple[np.int16, np.int16, np.int16, np.int16]
_Three = tuple[np.int16, np.int16, np.int16]


@inner
def _term(terms: Shorts, k: int) -> _Term:
    return terms[k, 0], terms[k, 1], terms[k, 2], terms[k, 3]


@inner
def _weighted(own: _Three, term: _Term, ramp: _Three) -> np.int16:
    """``ramp`` is a lost lead, a won one, and the factor that makes them fill 16 bits."""
    g1, g2, g3 = np.int16(own[0] - term[0]), np.int16(own[1] - term[1]), np.int16(own[2] - term[2])
    outcome = max(ramp[0], min(ramp[1], max(min(g1, g2), min(max(g1, g2), g3))))
    return np.int16(np.int32(np.int32(np.int16(outcome * ramp[2])) * np.int32(term[3])) >> 16)


@shared
def add_coarse_payoffs(
    mix: Coarse, node: int, weight: float, ticks: NDArray[np.int32], room: Shorts, payoffs: Singles
) -> None:
    """Add a node's payoff for each walker's fine ``ticks``. ``room`` is 4 × walkers."""
    terms, worth = mix.terms[node], np.float32(weight * mix.unit)
    ramp = np.int16(-mix.lead), np.int16(mix.lead), np.int16(_LARGEST // mix.lead)
    for g in range(3):
        for walker in range(len(payoffs)):
            room[g, walker] = ticks[g, walker] >> SHIFT
    g1, g2, g3, sums = room[0], room[1], room[2], room[3]
    for batch in range(0, len(terms), _BATCH):
        for walker in range(len(payoffs)):
            sums[walker] = _BATCH // 2  # Each product is rounded down.
        for k in range(batch, batch + _BATCH, 4):
            a, b = _term(terms, k), _term(terms, k + 1)
            c, d = _term(terms, k + 2), _term(terms, k + 3)
            for walker in range(len(payoffs)):
                own = g1[walker], g2[walker], g3[walker]
                first_two = _weighted(own, a, ramp) + _weighted(own, b, ramp)
                sums[walker] += first_two + _weighted(own, c, ramp) + _weighted(own, d, ramp)
        for walker in range(len(payoffs)):
            payoffs[walker] += worth * np.float32(sums[walker])
