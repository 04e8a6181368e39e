"""One player's view of the game, as the solver works with it.

Swapping the players negates every score, so each side simply maximises its own payoff, and one
set of oracles serves both. Linear types are merged into one, leaving one or three rows.
"""

from dataclasses import dataclass

import numpy as np

from blotto_core.engine.sides.network import lay_out
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import g_matrix, node_outcomes, payoff_matrix, type_values
from blotto_core.game.reachable import ReachableSet
from blotto_core.game.scenario import Scenario, moves


@dataclass(frozen=True)
class Findings:
    """Responses to one mix, their payoffs, and a proved ceiling on any response's payoff."""

    allocations: Floats
    payoffs: Floats
    ceiling: float = np.inf

    def closed(self, side: "Side") -> bool:
        """Whether the best response here meets the ceiling, and so is a best response."""
        room = 1e-7 * side.total_weight + 2 * side.rounding_margin
        return bool(self.ceiling - self.payoffs.max(initial=-np.inf) <= room)


def merged(scenario: Scenario) -> Scenario:
    """The same game with linear types converted to the first; any other game as it is."""
    if scenario.kind != "linear":
        return scenario
    values = type_values(scenario.ratios)
    # The merged amounts may pass the limits on input, so they skip validation.
    game = object.__new__(Scenario)
    vars(game).update(
        vars(scenario),
        kind="homogeneous",
        ratios=(),
        player1=(values @ scenario.player1)[None],
        player2=(values @ scenario.player2)[None],
    )
    return game


class Side:
    def __init__(self, scenario: Scenario, player: int) -> None:
        self.scenario = scenario
        self.player = player
        self.game = merged(scenario)
        self.cyclic = scenario.kind == "cyclic"
        self.start = np.array(self.game.start(player))
        self.weights = np.array(scenario.node_weights)
        self.total_weight = float(self.weights.sum())
        # Rows of coefficients that turn a node's amounts into g1, g2, g3 (or the one score), / C.
        self.scoring = (g_matrix(scenario.ratios) if self.cyclic else np.ones((1, 1))) / scenario.C
        sources, targets = moves(scenario)
        occupied = self.start.sum(axis=0)[sources] > 0
        self.network = lay_out(sources[occupied], targets[occupied], len(scenario.nodes))
        self.reachable = [ReachableSet(row, sources, targets) for row in self.start]
        self.low = np.array([reach.low for reach in self.reachable])
        self.high = np.array([reach.high for reach in self.reachable])
        self.free_nodes = np.flatnonzero((self.high > self.low).any(axis=0))
        most = np.maximum(self.game.player1.sum(axis=1), self.game.player2.sum(axis=1))
        self.largest_score = float((self.scoring @ most).max())
        # Allocations closer than this, per row, differ only by rounding.
        self.resolution = np.where(most > 0, 1e-13 * most, 1.0)[:, None]

    @property
    def rounding_margin(self) -> float:
        """What every proved ceiling is raised by, to cover double-precision rounding."""
        return self.total_weight * (1e-11 + 1e-14 * self.largest_score)

    def payoffs(self, allocations: Floats, opponent: Mix) -> Floats:
        return payoff_matrix(self.game, allocations, opponent.allocations) @ opponent.probabilities

    def node_payoffs(self, allocation: Floats, opponent: Mix) -> Floats:
        outcomes = node_outcomes(self.game, allocation, opponent.allocations)
        return self.weights * (opponent.probabilities @ outcomes)

    def simple_ceiling(self, opponent: Mix) -> float:
        """More robots never hurt, so no response beats having the most on every node at once."""
        most = float(self.payoffs(self.high[None], opponent)[0])
        return min(most + self.rounding_margin, self.total_weight)

    def scores(self, allocations: Floats) -> Floats:
        """Each allocation's g-values over C, as nodes × rows × allocations."""
        return np.ascontiguousarray((self.scoring @ allocations).transpose(2, 1, 0))

    def random_vertex(self, rng: np.random.Generator) -> Floats:
        return np.array([reach.maximise(rng.random(len(self.weights))) for reach in self.reachable])

    def arrivals(self, flows: Floats) -> Floats:
        """The allocation that approximate flows (rows × moves) give, once made to add up."""
        sources, targets = self.network.sources, self.network.targets
        size = len(self.weights)
        rows = []
        for flow, start in zip(np.maximum(flows, 0), self.start, strict=True):
            flow = np.where(np.bincount(sources, flow, size)[sources] > 0, flow, 1.0)
            share = flow / np.bincount(sources, flow, size)[sources]
            rows.append(np.bincount(targets, share * start[sources], size))
        return np.array(rows, dtype=np.float64)

    def merge(self, allocations: Floats) -> Floats:
        """Allocations of the scenario's types, in this side's rows."""
        if self.scenario.kind != "linear":
            return np.array(allocations)
        return (type_values(self.scenario.ratios) @ allocations)[:, None]

    def unmerge(self, allocations: Floats) -> Floats:
        """Allocations in the scenario's types: all types on a node split in the same shares."""
        if self.scenario.kind != "linear":
            return allocations
        from blotto_core.engine.sides.flows import move_alike

        start = np.array(self.scenario.start(self.player))
        return move_alike(self.network, self.start[0], np.array(allocations[:, 0]), start)

    def nearest_reachable(self, allocations: Floats) -> Floats:
        """Each allocation if it is reachable, and otherwise one that delivers most of it."""
        from blotto_core.engine.sides.flows import make_reachable

        return make_reachable(self.network, self.start, np.array(allocations))
