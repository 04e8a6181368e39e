"""How hard, and from where, annealing looks for the responses of divisible cyclic robots."""

import numpy as np

from blotto_core.engine.responses.search.searcher import Searcher, best_of
from blotto_core.engine.responses.search.swarm import ROUGH_GAIN, Swarm
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Findings, Side, joined
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

CLIFFS = 3000  # Where a score can be so many times C, the ramps are as good as steps.
STEEP = 300  # From so many, one deep search often misses a peak.
_EXTRA_DRAWS = 10, 3  # Against a narrow mix, and against a wide one.
_TIMES_AMONG_CLIFFS = 3  # A wide mix's highest peak is then met by few draws.
_LONG_WALK_HEATS = 2, 4  # Times the gap.
_LANES = 16  # Walkers come in multiples of a vector.
_MOST_FLOWS = 4_000_000  # Numbers that one search may hold.
_LONGEST_WALK = 100_000


class CyclicSearcher(Searcher):
    def __init__(self, side: Side, rng: np.random.Generator, clock: Clock) -> None:
        super().__init__(side, rng, clock)
        self._swarm = Swarm(side, rng, clock)
        self._free = max(1, len(side.free_nodes))
        # A small graph has many peaks that are easy to climb, and a large one few that are hard.
        self._sweeps = min(200, max(80, 16 * self._free))

    def quick(self, opponent: Mix, own: Mix | None, gap: float) -> Findings:
        # A wide mix has many holes, and its subgame is slow, so it pays to find more at once.
        # While the gap is large they are all one hole, and many responses only widen the mixes.
        holes = min(len(opponent) / 4, 1.5 * self.side.total_weight / max(gap, 1e-300))
        count = int(max(32, min(holes, 192, 1200 / self._free)))
        starts = self._draw(own, count // 2)
        if own is not None and self.side.largest_score > CLIFFS:
            # Walks seldom meet the narrow peaks among cliffs, but recombined strategies do.
            unlikely = self._unlikely_starts(opponent, own, 16 * count)
            starts[::2] = best_of(self.score(unlikely, opponent), len(starts[::2]))
        return self._anneal(opponent, starts, count, gap, 1.0)

    def deep(self, opponent: Mix, gap: float) -> Findings:
        count = max(64, min(384, 2000 // self._free))
        known = self.score(self.memory, opponent)
        self._clock.check()
        first = self._anneal(opponent, best_of(known, count // 2), count, 2 * gap, 1.0)
        return joined(first, self._polish(opponent, joined(known, first), gap))

    def broad(self, opponent: Mix, own: Mix, gap: float) -> Findings:
        count = max(256, min(2048, 10_000 // self._free))
        starts = self._unlikely_starts(opponent, own, count)
        memory = self.memory
        first = self._anneal(opponent, starts, count, gap, 0.25)
        is_wide = len(opponent) > 100
        draws: list[tuple[int, int, float, float]] = []  # Unlikely starts, walks, heat, effort.
        if self.side.largest_score > STEEP:
            # Large ratios make rare, narrow peaks, which longer walks meet more often.
            draws += [(count // 4, count // 4, 2, 1.0)] * _EXTRA_DRAWS[is_wide]
        if is_wide and self._free >= 5:
            # Short walks seldom fit so many nodes together, so moving leaves such peaks standing.
            walks = max(64, min(512, 750_000 // (len(opponent) * self._free)))
            draws += [(walks // 2, walks, heat, 4.0) for heat in _LONG_WALK_HEATS]
        if is_wide and self.side.largest_score > CLIFFS:
            draws *= _TIMES_AMONG_CLIFFS
        for unlikely, walks, heat, effort in draws:
            self._clock.check()
            starts = self._unlikely_starts(opponent, own, unlikely)
            first = joined(first, self._anneal(opponent, starts, walks, heat * gap, effort))
        self.memory = memory  # So many poor walks would push out the good responses.
        return self._polish(opponent, first, gap)

    def _polish(self, opponent: Mix, known: Findings, gap: float) -> Findings:
        """Longer walks from the best responses, and then cold ones with ever shorter steps."""
        count = 64 if self._free <= 16 else 16
        self._clock.check()
        longer = self._anneal(opponent, best_of(known, count), count, gap, 1.5, stride=0.03)
        self._clock.check()
        leaders = best_of(joined(known, longer), _LANES)
        last = self._anneal(opponent, leaders, _LANES, gap / 30, 1.5, stride=0.002)
        self._clock.check()
        return joined(self.score(leaders, opponent), longer, last)

    def _anneal(
        self,
        opponent: Mix,
        starts: Floats,
        count: int,
        gap: float,
        effort: float,
        stride: float = 0.07,
    ) -> Findings:
        """About ``count`` walks: one from each of ``starts``, and the rest from random points."""
        side, swarm = self.side, self._swarm
        if not len(side.free_nodes):
            return self.score(side.high[None], opponent)
        most = max(2, _MOST_FLOWS // len(swarm.network.sources))
        count = min(round(count / _LANES) * _LANES, most)
        flows = swarm.scattered(count)
        flows[:, : len(starts)] = swarm.flows(starts[:count])
        scale = max(gap, 1e-9 * side.total_weight, 1e-300) / self._free
        sweeps = min(effort * self._sweeps, _LONGEST_WALK / self._free)
        # Large ratios make cliffs, whose peaks only very short steps reach.
        stride = min(stride, max(0.002, 30 / max(side.largest_score, 1)))
        land = swarm.facing(opponent, gap >= ROUGH_GAIN * side.total_weight)
        swarm.cool(land, flows, sweeps, (0.5 * scale, 0.004 * scale), stride)
        allocations = swarm.allocations(flows)
        self.remember(allocations)
        return self.score(allocations, opponent)
