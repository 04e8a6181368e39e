"""One player's view of the game, as the solver works with it.

Swapping the players negates every score, so each side simply maximises its own payoff, and one
set of oracles serves both. Allocations have a row per type, but divisible linear types are merged
into one row.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blotto_core.engine.sides.network import Network, dearest_vertex, deliver, lay_out
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import (
    g_matrix,
    payoff_matrix,
    type_values,
    winning_lead,
)
from blotto_core.game.scenario import Scenario, travel

# Double precision resolves a lead of C to six digits while the robots are at most this many C.
_MOST_STEPS = 1e10


@dataclass(frozen=True)
class Findings:
    """Responses to one mix, their payoffs, and a proved ceiling on any response's payoff."""

    allocations: Floats
    payoffs: Floats
    ceiling: float = np.inf
    thorough: bool = False  # Whether the search was as deep as an estimate needs.

    def closed(self, side: "Side") -> bool:
        """Whether the best response here meets the ceiling, and so is a best response."""
        return side.meets(self.payoffs.max(initial=-np.inf), self.ceiling)


def joined(*parts: Findings) -> Findings:
    """All that several searches found out about one mix."""
    return Findings(
        np.concatenate([part.allocations for part in parts]),
        np.concatenate([part.payoffs for part in parts]),
        min(part.ceiling for part in parts),
    )


def merges(scenario: Scenario) -> bool:
    return scenario.kind == "linear" and not scenario.whole_robots


def rounding_swamps(scenario: Scenario) -> bool:
    """Whether C is so small beside the amounts that a lead of C is lost in their rounding."""
    if scenario.whole_robots:
        return False
    game = _merged(scenario) if merges(scenario) else scenario
    return max(game.start(player).sum(axis=1).max() for player in (1, 2)) > _MOST_STEPS * game.C


def _merged(scenario: Scenario) -> Scenario:
    """A game with the same payoffs and linear types converted to the first. It has no moves."""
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
        self.cyclic = scenario.kind == "cyclic"
        self.whole = scenario.whole_robots
        self.swamped = rounding_swamps(scenario)
        self._merges = merges(scenario)
        self.game = _merged(scenario) if self._merges else scenario  # For payoffs only.
        self.start = np.array(self.game.start(player))
        self.weights = np.array(scenario.node_weights)
        self.total_weight = float(self.weights.sum())
        # Rows of coefficients that turn a node's amounts into g1, g2, g3 (or the one score), / C.
        ratios, self.C = self.game.ratios, winning_lead(scenario)
        self.scoring = (g_matrix(ratios) if self.cyclic else type_values(ratios)[None]) / self.C
        self._lay_out()
        self.free_nodes = np.flatnonzero((self.high > self.low).any(axis=0))
        most = np.maximum(self.game.player1.sum(axis=1), self.game.player2.sum(axis=1))
        self.most_robots = float(most.max())
        self.largest_score = float((self.scoring @ most).max())
        # Allocations closer than this, per row, differ only by rounding.
        self.resolution = np.where(most > 0, 1e-13 * most, 1e-300)[:, None]

    def _lay_out(self) -> None:
        scenario, size = self.scenario, len(self.weights)
        amounts = np.array(scenario.start(self.player))
        ways = np.array([travel(scenario, self.player, t).allowed for t in range(len(amounts))])
        if self._merges:
            amounts *= type_values(scenario.ratios)[:, None]
        # Every type's moves together, and the source there of each type on each node.
        self.links, origins = lay_out(amounts.ravel(), ways.reshape(-1, size))
        self._origins = origins.reshape(amounts.shape)
        self.networks = (
            (self.links,)
            if len(self.start) == 1
            else tuple(lay_out(*row)[0] for row in zip(amounts, ways, strict=True))
        )
        allowed = [(network.supply, network.move_between >= 0) for network in self.networks]
        self.high = np.array([supply @ way for supply, way in allowed])
        self.low = np.array([(supply * (way.sum(axis=1) == 1)) @ way for supply, way in allowed])

    @property
    def ramp_width(self) -> float:
        """The lead that one row's responses aim for, to win a node outright."""
        return max(self.C, self.most_robots / _MOST_STEPS)

    @cached_property
    def places(self) -> Network:
        """All rows' networks as one, whose nodes are numbered ``row * nodes + node``."""
        size, rows = len(self.weights), len(self.networks)
        ways = [
            np.pad(network.move_between >= 0, ((0, 0), (row * size, (rows - 1 - row) * size)))
            for row, network in enumerate(self.networks)
        ]
        supplies = [network.supply for network in self.networks]
        return lay_out(np.concatenate(supplies), np.vstack(ways))[0]

    @cached_property
    def relaxed(self) -> "Side":
        return Side(self.scenario.replace(whole_robots=False, C=self.C), self.player)

    @property
    def rounding_margin(self) -> float:
        """What every proved ceiling is raised by, to cover double-precision rounding."""
        return self.total_weight * (1e-11 + 1e-14 * self.largest_score)

    def meets(self, payoff: float, ceiling: float) -> bool:
        """Whether a response with this payoff is, by this ceiling, a best one."""
        return bool(ceiling - payoff <= 1e-7 * self.total_weight)

    def no_findings(self, ceiling: float = np.inf) -> Findings:
        return Findings(np.empty((0, *self.start.shape)), np.empty(0), ceiling)

    def payoffs(self, allocations: Floats, opponent: Mix) -> Floats:
        return payoff_matrix(self.game, allocations, opponent.allocations) @ opponent.probabilities

    def simple_ceiling(self, opponent: Mix) -> float:
        """More robots never hurt, so no response beats having the most on every node at once."""
        # For the same reason, a few more robots cover the rounding of leads, however small C is.
        ample = self.high + (0 if self.whole else 0.1 * self.resolution)
        margin = self.rounding_margin if self.whole else 1e-11 * self.total_weight
        return min(float(self.payoffs(ample[None], opponent)[0]) + margin, self.total_weight)

    def scores(self, allocations: Floats) -> Floats:
        """Each allocation's g-values over C, as nodes × g-values × allocations."""
        count, rows, size = allocations.shape
        by_row = allocations.transpose(1, 2, 0).reshape(rows, size * count)
        by_g = (self.scoring @ by_row).reshape(len(self.scoring), size, count)
        return np.ascontiguousarray(by_g.transpose(1, 0, 2))

    def random_vertex(self, rng: np.random.Generator) -> Floats:
        size = len(self.weights)
        return np.array([dearest_vertex(network, rng.random(size)) for network in self.networks])

    def random_points(self, rng: np.random.Generator, count: int) -> Floats:
        types = range(self.scenario.type_count)
        reachable = [self.scenario.reachable_set(self.player, row) for row in types]
        return self.merge(np.stack([reach.sample(rng, count) for reach in reachable], axis=1))

    def arrivals(self, flows: list[Floats]) -> Floats:
        """The allocation that approximate flows, one per row, give."""
        rounded = [np.rint(flow) for flow in flows] if self.whole else flows
        amounts = np.array([deliver(*row) for row in zip(self.networks, rounded, strict=True)])
        return np.rint(amounts) if self.whole else amounts

    def merge(self, allocations: Floats) -> Floats:
        """Allocations of the scenario's types, in this side's rows."""
        if not self._merges:
            return np.array(allocations)
        return (type_values(self.scenario.ratios) @ allocations)[:, None]

    def unmerge(self, allocations: Floats) -> Floats:
        """Allocations in the scenario's types: all types in a source split in the same shares."""
        if not self._merges:
            return allocations
        from blotto_core.engine.sides.flows import arriving, find_flows

        network, start = self.links, self.scenario.start(self.player)
        shares = find_flows(network, np.array(allocations[:, 0])) / network.supply[network.sources]
        supplies = np.array(
            [
                np.bincount(origins[row > 0], row[row > 0], len(network.supply))
                for origins, row in zip(self._origins, start, strict=True)
            ]
        )
        return arriving(network, shares[:, None] * supplies[:, network.sources])

    def nearest_reachable(self, allocations: Floats) -> Floats:
        """Each allocation if it is reachable, and otherwise one that delivers most of it."""
        from blotto_core.engine.sides.flows import make_reachable

        wanted = np.rint(allocations) if self.whole else allocations
        rows = [
            make_reachable(network, np.array(wanted[:, row]))
            for row, network in enumerate(self.networks)
        ]
        return np.stack(rows, axis=1)


def divisible(side: Side, opponent: Mix) -> tuple[Side, Mix]:
    """The same side and opposing mix in the game whose robots may divide."""
    return side.relaxed, Mix(opponent.probabilities, side.relaxed.merge(opponent.allocations))
