"""The responses that a moving mix must stand up to."""

import numpy as np

from blotto_core.engine.responses.search.annealing import Landscape
from blotto_core.engine.responses.search.swarm import Swarm
from blotto_core.game.arrays import Floats

_STEPS_PER_DRAFT = 5
_STEPS_PER_SEARCH = 10
_SEARCH_SWEEPS = 80
_STRIDE = 0.15
_WALKING_HEAT = 0.15  # Of the heat at which the rivals are weighted.
_KEPT_PER_ACTIVE = 8


class Rivals:
    """A pool of responses, whose best ones follow their peaks as the mix moves.

    None is ever copied: copies would crowd out the narrow peaks, which are hard to find again.
    """

    def __init__(
        self, swarm: Swarm, known: Floats, active: int, sweeps: int, newcomers: int
    ) -> None:
        """``known`` are allocations to begin with, and ``active`` of the pool walk at a time."""
        self._swarm = swarm
        self._active_count = active
        self._sweeps, self._newcomers = sweeps, newcomers
        self._flows = swarm.scattered(_KEPT_PER_ACTIVE * active)
        count = self._flows.shape[1]
        known = known[-count:]
        self._flows[:, : len(known)] = swarm.flows(known)
        self._last_drafted = swarm.rng.random(count) - (np.arange(count) >= len(known))
        self._standing = np.zeros(count)  # Rises while a rival stays ahead, so it is not outvoted.
        self._drafted = np.arange(active)
        self._walkers = self._flows[:, :active].copy()
        self._steps = 0

    def attack(self, land: Landscape, heat: float) -> Landscape:
        """The mix of responses that a soft maximum at this ``heat`` plays against ``land``."""
        swarm = self._swarm
        if self._steps % _STEPS_PER_DRAFT == 0:
            self._flows[:, self._drafted] = self._walkers
            if self._steps % _STEPS_PER_SEARCH == 0:
                self._search(land, heat)
            self._draft(land, heat)
        self._steps += 1
        steps = self._sweeps * len(swarm.side.free_nodes)
        schedule = np.full((steps, 2), (_WALKING_HEAT * heat, _STRIDE))
        merits = swarm.walk(land, self._walkers, schedule) / heat
        votes = merits + self._standing[self._drafted]
        chances = np.exp(votes - votes.max())
        chances /= chances.sum()
        ahead = merits - chances @ merits
        self._standing[self._drafted] += 0.05 * np.minimum(np.maximum(ahead, -2), 2)
        used = chances > 0.05 / len(chances)
        return swarm.landscape(swarm.scores(self._walkers[:, used]), chances[used])

    def strongest(self, land: Landscape, count: int) -> tuple[Floats, float]:
        """The allocations of the best ``count`` rivals, and the best one's payoff."""
        self._flows[:, self._drafted] = self._walkers
        payoffs = self._swarm.payoffs(land, self._flows)
        best = np.argsort(-payoffs, kind="stable")[:count]
        return self._swarm.allocations(self._flows[:, best]), float(payoffs.max())

    def admit(self, flows: Floats) -> None:
        """New rivals replace those that have sat out longest."""
        idle = np.argsort(self._last_drafted)[: flows.shape[1]]
        self._flows[:, idle], self._standing[idle] = flows, 0
        recently = self._steps - 3 * _STEPS_PER_DRAFT
        self._last_drafted[idle] = recently + self._swarm.rng.random(len(idle))

    def _search(self, land: Landscape, heat: float) -> None:
        """Long walks from new points."""
        swarm, half = self._swarm, self._newcomers // 2
        flows = np.hstack([swarm.crossed(self._walkers, half), swarm.scattered(half)])
        swarm.cool(land, flows, _SEARCH_SWEEPS, (2 * heat, _WALKING_HEAT * heat), _STRIDE)
        self.admit(flows)

    def _draft(self, land: Landscape, heat: float) -> None:
        rng, count = self._swarm.rng, self._active_count
        merits = self._swarm.payoffs(land, self._flows) / heat + self._standing
        self._drafted = np.argsort(-merits - 2 * rng.gumbel(size=len(merits)))[:count]
        self._last_drafted[self._drafted] = self._steps + rng.random(count)
        self._walkers = np.ascontiguousarray(self._flows[:, self._drafted])
        self._standing *= 0.9
