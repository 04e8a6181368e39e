"""The six ways of leaving an equilibrium mix (An and Zhou, section V)."""

import itertools
import math
from typing import Literal

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario

RANDOM_SHARES = {1: 0.2, 2: 0.4, 3: 0.8, 4: 1.0}
ONE_VERTEX, ALL_VERTICES = 5, 6
BASELINE_NAMES = {
    **{baseline: f"{share:.0%} random" for baseline, share in RANDOM_SHARES.items()},
    ONE_VERTEX: "one vertex",
    ALL_VERTICES: "all vertices",
}

MAX_MIXED_VERTICES = 256  # A response takes time in proportion to the mix that it answers.
_MAX_LISTED_VERTICES = 2000  # Per robot type.
_ROUNDING = 1e-12

# Where a trial's vertices came from: the whole list, a uniform sample of it, or, when there are
# too many to list, random rankings of the nodes, which favour some vertices over others.
VertexSource = Literal["listed", "sampled", "ranked"]


class Deviations:
    """Draws one player's altered mixes."""

    def __init__(self, scenario: Scenario, player: int, equilibrium: Mix) -> None:
        self._equilibrium = equilibrium
        self._sets = [scenario.reachable_set(player, row) for row in range(scenario.type_count)]
        self._vertices = [reachable.vertices(_MAX_LISTED_VERTICES) for reachable in self._sets]
        self._listed = [vertices for vertices in self._vertices if vertices is not None]

    @property
    def vertex_count(self) -> int | None:
        """The ways to choose a vertex for each type, or None if there are too many to list."""
        if len(self._listed) < len(self._sets):
            return None
        return math.prod(map(len, self._listed))

    def vertex_source(self, baseline: int) -> VertexSource | None:
        if baseline in RANDOM_SHARES:
            return None
        if self.vertex_count is None:
            return "ranked"
        too_many = baseline == ALL_VERTICES and self.vertex_count > MAX_MIXED_VERTICES
        return "sampled" if too_many else "listed"

    def draw(self, baseline: int, rng: np.random.Generator) -> Mix:
        if baseline in RANDOM_SHARES:
            return self._partly_random(RANDOM_SHARES[baseline], rng)
        if baseline == ONE_VERTEX:
            vertices = self._random_vertices(1, rng)
        elif self.vertex_source(baseline) == "listed":
            vertices = np.array(list(itertools.product(*self._listed)))
        else:
            vertices = self._random_vertices(MAX_MIXED_VERTICES, rng)
        return Mix(np.full(len(vertices), 1 / len(vertices)), vertices)

    def _partly_random(self, share: float, rng: np.random.Generator) -> Mix:
        """Replace strategies, in random order, until ``share`` of the probability has moved.

        The last one is split, so that 20% means 20% even for a mix of one or two strategies.
        """
        order = rng.permutation(len(self._equilibrium))
        chances = self._equilibrium.probabilities[order]
        moved = np.clip(share * chances.sum() - (np.cumsum(chances) - chances), 0, chances)
        random = np.stack([reachable.sample(rng, len(order)) for reachable in self._sets], axis=1)
        probabilities = np.concatenate([chances - moved, moved])
        allocations = np.concatenate([self._equilibrium.allocations[order], random])
        played = probabilities > _ROUNDING
        return Mix(probabilities[played] / probabilities[played].sum(), allocations[played])

    def _random_vertices(self, count: int, rng: np.random.Generator) -> Floats:
        per_type = [
            np.array([reachable.maximise(rng.random(len(reachable.start))) for _ in range(count)])
            if vertices is None
            else vertices[rng.integers(len(vertices), size=count)]
            for reachable, vertices in zip(self._sets, self._vertices, strict=True)
        ]
        return np.stack(per_type, axis=1)
