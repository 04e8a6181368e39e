"""How hard, and from where, the compiled searches look for responses."""

import numpy as np

from blotto_core.engine.responses.search.walks import walker
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.compiled import random_state
from blotto_core.engine.sides.scoring import fast_payoffs
from blotto_core.engine.sides.side import Findings, Side, joined
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_REMEMBERED = 3000
_BLOCK = 200_000
_STEPS_PER_CALL = 60_000  # The clock is read between calls.
_LONGEST_WALK = 300_000


class Searcher:
    """One side's search. It remembers its latest responses, to start from and to test mixes on."""

    def __init__(self, side: Side, rng: np.random.Generator, clock: Clock) -> None:
        self.side = side
        self.memory = side.random_vertex(rng)[None]
        self._rng = rng
        self._clock = clock

    def quick(self, opponent: Mix, own: Mix | None, gap: float) -> Findings:
        """A varied batch of good responses. ``gap`` is the size of the gains that matter."""
        count = 32
        starts = self._draw(own, count // 2)
        return self._search(opponent, starts, count, gap, effort=1.0)

    def deep(self, opponent: Mix, gap: float) -> Findings:
        """The best response that a long search finds, among many others."""
        known = self.score(self.memory, opponent)
        self._clock.check()
        first = self._search(opponent, best_of(known, 32), 64, gap, effort=2.0)
        self._clock.check()
        second = self._search(opponent, best_of(first, 8).repeat(2, 0), 16, gap, effort=6.0)
        leaders = best_of(joined(known, first, second), 4)
        self._clock.check()
        last = self._search(opponent, leaders, len(leaders), gap / 30, effort=2.0)
        self._clock.check()
        return joined(self.score(best_of(known, 1), opponent), first, second, last)

    def broad(self, opponent: Mix, own: Mix, gap: float) -> Findings:
        """A second opinion from thousands of short walks, for peaks too narrow for `deep`."""
        size = len(self.side.free_nodes)
        walks = max(256, min(3000, 12_000 // max(size, 1)))
        starts = self._unlikely_starts(opponent, own, walks)
        memory = self.memory
        first = self._search(opponent, starts, walks, gap, effort=0.12)
        self.memory = memory  # So many poor walks would push out the good responses.
        self._clock.check()
        second = self._search(opponent, best_of(first, 48), 48, gap, effort=1.0)
        leaders = best_of(joined(first, second), 8)
        self._clock.check()
        last = self._search(opponent, leaders, len(leaders), gap / 30, effort=2.0)
        self._clock.check()
        return joined(self.score(leaders, opponent), last)

    def score(self, allocations: Floats, opponent: Mix) -> Findings:
        # In blocks, whose tables stay in the processor's cache.
        payoffs, rows = np.empty(len(allocations)), max(64, _BLOCK // len(opponent))
        for first in range(0, len(allocations), rows):
            block = slice(first, first + rows)
            matrix = fast_payoffs(self.side, allocations[block], opponent.allocations)
            payoffs[block] = matrix @ opponent.probabilities
        return Findings(allocations, payoffs)

    def remember(self, allocations: Floats) -> None:
        self.memory = np.concatenate([self.memory, allocations])[-_REMEMBERED:]

    def _draw(self, mix: Mix | None, count: int) -> Floats:
        if mix is None:
            return self.memory[self._rng.integers(len(self.memory), size=count)]
        return mix.allocations[self._rng.choice(len(mix), count, p=mix.probabilities)]

    def _unlikely_starts(self, opponent: Mix, own: Mix, walks: int) -> Floats:
        """Types move independently, so the rows of reachable allocations can be recombined."""
        parents = np.concatenate([own.allocations, self.memory[-len(own) :]])
        rows = np.arange(parents.shape[1])
        crossed = parents[self._rng.integers(len(parents), size=(2 * walks, len(rows))), rows]
        plain = own.allocations[self._rng.integers(len(own), size=walks // 3)]
        likely = best_of(self.score(crossed, opponent), walks // 4)
        return np.concatenate([likely, crossed[: walks // 4], plain])

    def _search(
        self, opponent: Mix, starts: Floats, count: int, gap: float, effort: float
    ) -> Findings:
        """``count`` walks: one from each of ``starts``, and the rest from random points."""
        side = self.side
        free = len(side.free_nodes)
        if not free:
            return self.score(side.high[None], opponent)
        allocations = np.zeros((count, *side.start.shape))
        allocations[: len(starts)] = starts
        crowding = 1 + len(side.links.sources) // (10 * free)  # Steps cost more on dense graphs.
        steps = min(
            int(effort * free * (200 if len(side.networks) > 1 else 20)), _LONGEST_WALK // crowding
        )
        gap_per_node = max(gap, 1e-9 * side.total_weight, 1e-300) / free
        walk = walker(side, opponent, steps, gap_per_node)
        batch = max(1, _STEPS_PER_CALL // (steps * crowding))
        for first in range(0, count, batch):
            walk(allocations[first : first + batch], len(starts) - first, random_state(self._rng))
            if self._clock.expired:
                allocations = allocations[: first + batch]
                break
        self.remember(allocations)
        return self.score(allocations, opponent)


def best_of(findings: Findings, count: int) -> Floats:
    return findings.allocations[np.argsort(-findings.payoffs, kind="stable")[:count]]
