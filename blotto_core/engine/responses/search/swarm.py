"""Many allocations of one side's divisible robots, held as flows: moves × walkers."""

import functools

import numpy as np

from blotto_core.engine.responses.search import annealing
from blotto_core.engine.responses.search.annealing import Landscape, Ticks, anneal, arrivals
from blotto_core.engine.responses.search.coarse import LEAST_LEAD, NOT_COARSE, SHIFT, coarsened
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.compiled import random_state
from blotto_core.engine.sides.flows import find_flows
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

ROUGH_GAIN = 5e-4  # Of the total weight. Smaller gains are not sought in a rough landscape.
_MOST_TICKS = 2.0**30  # So that differences fit in 32 bits.
_WALKERS_PER_CALL = 256  # So many fit the processor's first cache.
_WORK_PER_CALL = 2e8  # In outcomes; a few hundredths of a second. The clock is read between calls.
_WORK_PER_STEP = 200  # What a walker's step costs besides its outcomes.


class Swarm:
    def __init__(self, side: Side, rng: np.random.Generator, clock: Clock) -> None:
        self.side = side
        self.network = side.places
        self.rng = rng
        self.size = len(side.weights)
        self.spans = side.high - side.low
        ticks_per_lead = _MOST_TICKS / max(side.largest_score, 2)
        coarse_lead = int(0.999 * ticks_per_lead) >> SHIFT
        if coarse_lead >= LEAST_LEAD:
            ticks_per_lead = coarse_lead << SHIFT
        self.lead = max(1, int(ticks_per_lead))
        self.scoring = side.scoring[np.arange(3) % len(side.scoring)] * ticks_per_lead
        self._clock = clock

    def flows(self, allocations: Floats) -> Floats:
        flows = find_flows(self.network, np.array(allocations).reshape(-1, self.spans.size))
        return np.ascontiguousarray(flows.T)

    def allocations(self, flows: Floats) -> Floats:
        amounts = arrivals(self.network, np.ascontiguousarray(flows))
        return np.ascontiguousarray(amounts.T).reshape(-1, *self.spans.shape)

    def scattered(self, count: int) -> Floats:
        """Random flows, of which half lie near a vertex."""
        network, rng = self.network, self.rng
        shares = rng.random((len(network.sources), count))
        shares = shares ** np.where(rng.random(count) < 0.5, 3, 20) + 1e-30
        sums = np.add.reduceat(shares, network.first_out[:-1]) if len(shares) else shares
        return shares * (network.supply[:, None] / sums)[network.sources]

    def crossed(self, flows: Floats, count: int) -> Floats:
        """Types move independently, so each row can be taken from another of ``flows``."""
        parents = self.rng.integers(flows.shape[1], size=(len(self.spans), count))
        return np.take_along_axis(flows, parents[self.network.targets // self.size], axis=1)

    def scores(self, flows: Floats) -> Ticks:
        return self._ticks(arrivals(self.network, np.ascontiguousarray(flows)))

    def landscape(self, scores: Ticks, probabilities: Floats, rough: bool = False) -> Landscape:
        """A ``rough`` one may give up some precision for speed."""
        coarse = coarsened(scores, probabilities, self.lead) if rough else NOT_COARSE
        if len(probabilities) % 2:
            scores = np.concatenate([scores, scores[:, :, :1]], axis=2)
            probabilities = np.append(probabilities, 0)
        chances = probabilities.astype(np.float32)
        return Landscape(self.scoring, self.lead, self.side.weights, scores, chances, coarse)

    def facing(self, opponent: Mix, rough: bool = False) -> Landscape:
        amounts = opponent.allocations.reshape(len(opponent), -1).T
        return self.landscape(self._ticks(amounts), opponent.probabilities, rough)

    def step_work(self, opposing: int) -> float:
        """What one walker's step costs against so many strategies, in outcomes."""
        crowding = len(self.network.sources) / (10 * self.spans.size)
        return 2 * opposing + _WORK_PER_STEP * (1 + crowding)

    def payoffs(self, land: Landscape, flows: Floats) -> Floats:
        return self.walk(land, flows, np.empty((0, 2)))

    def cool(
        self,
        land: Landscape,
        flows: Floats,
        sweeps: float,
        heats: tuple[float, float],
        stride: float,
    ) -> Floats:
        """Walk ``sweeps`` steps a node, as the heat falls and the stride shrinks to ``stride``."""
        progress = np.linspace(0, 1, int(sweeps * len(self.side.free_nodes)))
        heat = heats[0] * (heats[1] / heats[0]) ** progress
        return self.walk(land, flows, np.column_stack([heat, stride**progress]))

    def walk(self, land: Landscape, flows: Floats, schedule: Floats) -> Floats:
        """Change ``flows`` in place, by a step per heat and stride. Returns their payoffs."""
        side, payoffs = self.side, []
        game = self.network, side.links, side.free_nodes, self.spans, land
        for first in range(0, flows.shape[1], _WALKERS_PER_CALL):
            block = np.ascontiguousarray(flows[:, first : first + _WALKERS_PER_CALL])
            amounts = arrivals(self.network, block)
            earned = np.empty((self.size, block.shape[1]), np.float32)
            work = self.step_work(len(land.probabilities)) * block.shape[1]
            steps = 1 + int(_WORK_PER_CALL / work)
            for step in range(0, max(1, len(schedule)), steps):
                part = schedule[step : step + steps * (not self._clock.expired)]
                anneal(*game, block, amounts, earned, part, _noise(), random_state(self.rng))
                if not len(part):
                    break
            flows[:, first : first + _WALKERS_PER_CALL] = block
            payoffs.append(earned.sum(axis=0, dtype=np.float64))
        return np.concatenate(payoffs)

    def _ticks(self, amounts: Floats) -> Ticks:
        scores = (self.scoring @ amounts.reshape(len(self.spans), -1)).reshape(3, self.size, -1)
        # A mix that a caller made up may hold more robots than the game does.
        scores = np.minimum(scores, 1.9 * _MOST_TICKS)
        return np.ascontiguousarray(scores.transpose(1, 0, 2), dtype=np.int32)


@functools.cache
def _noise() -> Floats:
    """Mostly short steps, with a few of any length, to cross flat ground and to reach walls."""
    rng, count = np.random.default_rng(0), 4096
    noise = np.empty((4, count))
    noise[annealing.LENGTH] = rng.random(count)
    noise[annealing.LEAP] = 1.5 * rng.random(count) ** 2 * (rng.random(count) < 0.15)
    noise[annealing.DIRECTION] = rng.uniform(-1, 1, count) * (rng.random(count) < 0.65)
    noise[annealing.LUCK] = np.log(rng.random(count))
    return noise
