"""Which way each strategy of a mix should move, and a step that way that keeps it reachable."""

import numpy as np

from blotto_core.engine.responses.search.annealing import Landscape, Ticks, median
from blotto_core.engine.runtime.compiled import Singles, kernel
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats

INERTIA = 0.85
MEMORY = 0.95  # Of the mean square of the slopes, which sets the length of a step.
_NONE = np.float32(0)


@kernel
def pull(scores: Ticks, attack: Landscape, softness: float, sums: Singles) -> None:
    """Add up, against the ``attack``, each strategy's slopes in g1, g2 and g3, and its payoff.

    ``scores`` is nodes × 3 × strategies, and ``sums`` nodes × 4 × strategies. For the slopes, the
    ramp's corners are rounded off over ``softness`` times C each way, so that a strategy also
    feels the responses that it nearly beats or nearly loses to.
    """
    won, lost = np.int32(attack.lead), np.int32(-attack.lead)
    reach = np.float32(attack.lead * (1 + softness))
    steepest = np.float32(attack.lead * 2 * min(softness, 1.0))
    for node in range(len(scores)):
        own1, own2, own3 = scores[node, 0], scores[node, 1], scores[node, 2]
        slope1, slope2, slope3, payoff = sums[node, 0], sums[node, 1], sums[node, 2], sums[node, 3]
        for rival in range(len(attack.probabilities)):
            opposing = attack.scores[node]
            their1, their2, their3 = opposing[0, rival], opposing[1, rival], opposing[2, rival]
            worth = np.float32(attack.probabilities[rival] * attack.weights[node] / attack.lead)
            rate = np.float32(worth / (2 * softness))
            for k in range(len(payoff)):
                g1, g2 = np.int32(own1[k] - their1), np.int32(own2[k] - their2)
                score = median(g1, g2, np.int32(own3[k] - their3))
                slope = rate * max(_NONE, min(steepest, reach - abs(np.float32(score))))
                slope1[k] += slope if score == g1 else _NONE
                slope2[k] += slope if (score != g1) & (score == g2) else _NONE
                slope3[k] += slope if (score != g1) & (score != g2) else _NONE
                payoff[k] += worth * np.float32(max(lost, min(won, score)))


@kernel
def steer(
    network: Network, flows: Floats, slopes: Floats, headings: Floats, squares: Floats
) -> None:
    """Turn ``headings`` towards the part of ``slopes`` (places × strategies) that flows can follow.

    ``flows`` and ``headings`` are moves × strategies. The squares of that part are added to
    ``squares`` (rows × strategies).
    """
    size, width = len(slopes) // len(squares), flows.shape[1]
    usual, total, count = np.empty(width), np.empty(width), np.empty(width)
    for source in range(len(network.supply)):
        first, end = network.first_out[source], network.first_out[source + 1]
        square, per_robot = squares[network.targets[first] // size], 1 / network.supply[source]
        for k in range(width):
            usual[k] = total[k] = count[k] = 0.0
        for move in range(first, end):
            slope, flow = slopes[network.targets[move]], flows[move]
            for k in range(width):
                usual[k] += slope[k] * flow[k] * per_robot
        # An unused move that is worse than the used ones stays unused.
        for move in range(first, end):
            slope, flow = slopes[network.targets[move]], flows[move]
            for k in range(width):
                is_free = 1.0 if (flow[k] > 0) | (slope[k] > usual[k]) else 0.0
                total[k] += is_free * slope[k]
                count[k] += is_free
        for move in range(first, end):
            slope, flow, heading = slopes[network.targets[move]], flows[move], headings[move]
            for k in range(width):
                is_free = 1.0 if (flow[k] > 0) | (slope[k] > usual[k]) else 0.0
                part = is_free * (slope[k] - total[k] / max(count[k], 1.0))
                heading[k] = INERTIA * heading[k] + (1 - INERTIA) * part
                square[k] += (1 - MEMORY) * part * part


@kernel
def project(network: Network, flows: Floats) -> None:
    """Make ``flows`` (moves × strategies) the nearest that send each source's supply.

    This is Michelot's method: lower all by a level, which rises until the positive ones add up.
    """
    width = flows.shape[1]
    level, total, count = np.empty(width), np.empty(width), np.empty(width)
    for source in range(len(network.supply)):
        first, end = network.first_out[source], network.first_out[source + 1]
        supply, before = network.supply[source], 0.0
        # Measured from the largest flow, even a supply that is far below the steps adds up.
        for k in range(width):
            total[k], level[k] = flows[first, k], -supply
        for move in range(first + 1, end):
            for k in range(width):
                total[k] = max(total[k], flows[move, k])
        for move in range(first, end):
            for k in range(width):
                flows[move, k] -= total[k]
        for _ in range(first, end):
            for k in range(width):
                total[k], count[k] = -supply, 0.0
            for move in range(first, end):
                for k in range(width):
                    is_above = 1.0 if flows[move, k] > level[k] else 0.0
                    total[k] += is_above * flows[move, k]
                    count[k] += is_above
            positive = 0.0
            for k in range(width):
                level[k] = total[k] / count[k]
                positive += count[k]
            if positive == before:
                break
            before = positive
        for move in range(first, end):
            for k in range(width):
                flows[move, k] = max(0.0, flows[move, k] - level[k])
