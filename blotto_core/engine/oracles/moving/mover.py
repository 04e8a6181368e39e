"""Gradient ascent on a mix's flows and probabilities, against a soft maximum of its rivals."""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.oracles.moving.gradients import INERTIA, MEMORY, project, pull, steer
from blotto_core.engine.oracles.moving.rivals import Rivals
from blotto_core.engine.responses.search.swarm import ROUGH_GAIN, Swarm
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.compiled import Singles
from blotto_core.engine.runtime.pairs import Pair
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix, even_draws

VERY_FEW = 4  # Strategies.
_MOST_MOVES = 3000
_AVERAGED_SHARE = 0.25  # The answer is the mean of the last steps, which cancels their jitter.
_STEPS_PER_REBIRTH = 5
_LEAST_SHARE = 0.15  # Of an even one. A strategy with less is put to use elsewhere.
_RARE = 0.007
# Pairs fall geometrically, from the first step's value to the last's.
_STRIDE = 0.05, 0.008  # Of a node's range, for a mix of one strategy.


class Manner(NamedTuple):
    nudge: float  # How far a copy of a strategy is set apart from it.
    reweighting: tuple[float, float]
    heat: tuple[float, float]  # Of the loss per node.
    sweeps: int  # With which the rivals follow each step.
    newcomers: int = 64  # To the rivals, from each search.
    softness: tuple[float, float] = 0.075, 0.022  # Of the largest score, for one strategy.


EXPLORING = Manner(0.03, (0.1, 0.015), (1.8, 0.7), 3)
# Against very few cyclic strategies, the best responses are narrow peaks on flat ground.
WARY = EXPLORING._replace(newcomers=256, softness=(0.15, 0.05))
# A wide mix that is nearly right is easily spoilt, and gains only as far as its rivals keep up.
REFINING = Manner(0.012, (0.05, 0.012), (2.2, 0.9), 6)


def can_move(sides: Pair[Side]) -> bool:
    own = sides[0]
    small = all(0 < len(side.places.sources) <= _MOST_MOVES for side in sides)
    return small and not (own.whole or own.swamped) and len(own.free_nodes) > 0


class Mover:
    def __init__(
        self,
        sides: Pair[Side],
        responses: Floats,
        active: int,
        rng: np.random.Generator,
        clock: Clock,
        manner: Manner = EXPLORING,
    ) -> None:
        """Moves mixes of ``sides[0]``. The other side starts from its known ``responses``."""
        self._own, self._other = (Swarm(side, rng, clock) for side in sides)
        self._rivals = Rivals(self._other, responses, active, manner.sweeps, manner.newcomers)
        self._manner = manner
        self._active = active
        self._clock = clock

    def step_work(self, width: int) -> float:
        """Roughly what a step costs for a mix of this width, in outcomes."""
        sweeps = self._manner.sweeps * self._active + 8 * self._manner.newcomers
        walks = sweeps * self._other.step_work(width)
        return 1e6 + self._own.size * (walks + 8 * self._active * width)

    def resampled(self, mix: Mix, width: int) -> Mix:
        """``width`` strategies, drawn evenly from the mix."""
        return self._copies(mix, self._drawn(mix, width), np.full(width, 1 / width))

    def scattered(self, width: int) -> Mix:
        return Mix(np.full(width, 1 / width), self._own.allocations(self._own.scattered(width)))

    def widened(self, mix: Mix, width: int) -> Mix:
        """The mix, with likely strategies split until it has ``width``."""
        drawn = np.sort(np.r_[np.arange(len(mix)), self._drawn(mix, max(0, width - len(mix)))])
        return self._copies(mix, drawn, (mix.probabilities / np.bincount(drawn))[drawn])

    def beware(self, responses: Floats) -> None:
        if len(responses):
            self._rivals.admit(self._other.flows(responses))

    def strongest_rivals(self, mix: Mix, count: int) -> tuple[Floats, float]:
        return self._rivals.strongest(self._other.facing(mix), count)

    def moved(self, mix: Mix, steps: int, loss: float, boldness: float = 1.0) -> Mix:
        """A mix as wide. ``loss`` is about how much of the value such a mix must give up."""
        own, width, manner = self._own, len(mix), self._manner
        plans = _Plans(own, mix)
        scale = max(loss, 1e-6 * own.side.total_weight) / own.size
        rough = loss >= ROUGH_GAIN * own.side.total_weight
        flows, chances, averaged = 0 * plans.flows, np.zeros(width), 0
        for step in range(steps):
            self._clock.check()
            progress = step / steps
            if step % _STEPS_PER_REBIRTH == 0 and progress < 0.7:
                plans.rebirth(manner.nudge)
            scores = own.scores(plans.flows)
            land = self._other.landscape(scores, plans.chances, rough)
            attack = self._rivals.attack(land, scale * _falling(manner.heat, progress))
            softness = (
                boldness * _falling(manner.softness, progress) * own.side.largest_score / width**0.5
            )
            sums = np.zeros((own.size, 4, width), np.float32)
            pull(scores, attack, max(softness, 1e-6), sums)
            pace = boldness * min(1, (step + 1) / 5)
            plans.shift(sums[:, :3], pace * _falling(_STRIDE, progress) / width ** (1 / 3))
            plans.reweigh(sums[:, 3].sum(axis=0), pace * _falling(manner.reweighting, progress))
            if step + 1 >= (1 - _AVERAGED_SHARE) * steps:
                flows, chances, averaged = (
                    flows + plans.flows,
                    chances + plans.chances,
                    averaged + 1,
                )
        return Mix(chances / averaged, own.allocations(flows / averaged))

    def _drawn(self, mix: Mix, count: int) -> Ints:
        return even_draws(mix, count, self._own.rng.random())

    def _copies(self, mix: Mix, drawn: Ints, chances: Floats) -> Mix:
        """Copies of one strategy would move alike, so they are nudged apart."""
        own = self._own
        flows = own.flows(mix.allocations[drawn])
        nudges = self._manner.nudge * (np.diff(drawn, prepend=-1) == 0)
        flows += nudges * (own.scattered(len(drawn)) - flows)
        return Mix(chances, own.allocations(flows))


class _Plans:
    """A mix on the move. As in Adam, steps have inertia, and a length that ignores the slope's."""

    def __init__(self, swarm: Swarm, mix: Mix) -> None:
        self.flows = swarm.flows(mix.allocations)
        self.chances = np.array(mix.probabilities)
        self._swarm = swarm
        self._rows = swarm.network.targets // swarm.size
        self._spans = swarm.spans.mean(axis=1, keepdims=True)
        self._headings = np.zeros_like(self.flows)
        self._slope_squares = np.zeros((len(swarm.spans), len(mix)))
        self._gains = np.zeros(len(mix))
        self._gain_square = 0.0
        self._remembered = 0.0  # The weight that the squares have gathered so far.

    def shift(self, g_slopes: Singles, stride: float) -> None:
        """A step up the slopes, which are nodes × g-values × strategies."""
        swarm = self._swarm
        slopes = (swarm.scoring.T @ g_slopes).transpose(1, 0, 2).reshape(-1, len(self.chances))
        self._remembered = MEMORY * self._remembered + 1 - MEMORY
        self._slope_squares *= MEMORY
        slopes = np.ascontiguousarray(slopes)
        steer(swarm.network, self.flows, slopes, self._headings, self._slope_squares)
        typical = np.sqrt(self._slope_squares / self._remembered) + 1e-9 * np.abs(slopes).max()
        lengths = stride * self._spans / (typical + 1e-100)
        self.flows += lengths[self._rows] * self._headings
        project(swarm.network, self.flows)

    def reweigh(self, payoffs: Floats, rate: float) -> None:
        gains = payoffs - payoffs @ self.chances
        self._gains = INERTIA * self._gains + (1 - INERTIA) * gains
        mean_square = float(gains @ gains) / len(gains)
        self._gain_square = MEMORY * self._gain_square + (1 - MEMORY) * mean_square
        typical = np.sqrt(self._gain_square / self._remembered) + 1e-100
        self.chances *= np.exp(rate * np.minimum(np.maximum(self._gains / typical, -10), 10))
        self.chances /= self.chances.sum()

    def rebirth(self, nudge: float) -> None:
        """Each strategy that is hardly played takes over half of the likeliest one."""
        chances = self.chances
        # Among very few strategies, a rare one is often what closes the others' hole.
        least = _LEAST_SHARE / len(chances) if len(chances) > VERY_FEW else _RARE
        faint = np.flatnonzero(chances < least)
        if not len(faint):
            return
        for k, elsewhere in zip(faint, self._swarm.scattered(len(faint)).T, strict=True):
            likeliest = chances.argmax()
            chances[k] = chances[likeliest] = (chances[k] + chances[likeliest]) / 2
            self.flows[:, k] = (1 - nudge) * self.flows[:, likeliest] + nudge * elsewhere
            self._gains[k] = self._gains[likeliest]
            self._slope_squares[:, k] = self._slope_squares[:, likeliest]


def _falling(ends: tuple[float, float], progress: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** progress)
