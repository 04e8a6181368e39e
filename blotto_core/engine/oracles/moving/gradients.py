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
    size = len(slopes) // len(squares)
    for source in range(len(network.supply)):
        first, end = network.first_out[source], network.first_out[source + 1]
        row = network.targets[first] // size
        for k in range(flows.shape[1]):
            usual, total, count = 0.0, 0.0, 0
            for move in range(first, end):
                usual += slopes[network.targets[move], k] * flows[move, k] / network.supply[source]
            # An unused move that is worse than the used ones stays unused.
            for move in range(first, end):
                if flows[move, k] > 0 or slopes[network.targets[move], k] > usual:
                    total += slopes[network.targets[move], k]
                    count += 1
            for move in range(first, end):
                slope = slopes[network.targets[move], k]
                slope = slope - total / count if flows[move, k] > 0 or slope > usual else 0.0
                headings[move, k] = INERTIA * headings[move, k] + (1 - INERTIA) * slope
                squares[row, k] += (1 - MEMORY) * slope * slope


@kernel
def project(network: Network, flows: Floats) -> None:
    """Make ``flows`` (moves × strategies) the nearest that send each source's supply.

    This is Michelot's method: lower all by a level, which rises until the positive ones add up.
    """
    for source in range(len(network.supply)):
        first, end = network.first_out[source], network.first_out[source + 1]
        for k in range(flows.shape[1]):
            # Measured from the largest flow, even a supply that is far below the steps adds up.
            largest = -np.inf
            for move in range(first, end):
                largest = max(largest, flows[move, k])
            level, before = -np.inf, 0
            for _ in range(first, end):
                total, count = -network.supply[source], 0
                for move in range(first, end):
                    if flows[move, k] - largest > level:
                        total += flows[move, k] - largest
                        count += 1
                if count == before:
                    break
                level, before = total / count, count
            for move in range(first, end):
                flows[move, k] = max(0.0, flows[move, k] - largest - level)
