"""A proof for one row of robots on a large sparse graph, by dynamic programming on a spanning tree.

Were the moves a tree, convolving curves from its leaves up would give the best response. So each
move outside a spanning tree is replaced by a market: its source may sell robots, and its node may
buy as many as the source has, both by one tariff. Every real response is still possible, at no
cost, so any tariffs give a ceiling. Subgradient steps bring what is sold and bought together.
"""

from dataclasses import dataclass, field

import numpy as np

from blotto_core.engine.proofs.move_tree import MoveTree
from blotto_core.engine.proofs.sharing import TooManyCorners
from blotto_core.engine.responses.exact.one_row import Branching
from blotto_core.engine.responses.search.searcher import best_of
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.sides.curves import payoff_curves
from blotto_core.engine.sides.flows import find_flows
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_STEPS_PER_SLICE = 12
_MOST_STEPS = 150
_STEPS_SAVED = 30  # By an earlier proof's prices, which then need shorter steps.
_TIERS = 12  # Of a tariff: equal parts of the supply, each with its own price.
_MENDINGS_PER_SLICE, _MENDING_TREES = 4, 8


@dataclass
class Markets:
    """The tree and its tariffs, and trees to mend along. They also suit a side's next proof."""

    tree: MoveTree
    prices: Floats  # Outside moves × tiers.
    other_trees: list[MoveTree] = field(default_factory=list)


class SpanningProver:
    def __init__(self, side: Side, opponent: Mix, clock: Clock, known: dict[Side, Markets]) -> None:
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        self._clock = clock
        self._curves = payoff_curves(side, opponent)
        self._margin = 2 * (side.rounding_margin + self._curves.error)
        self._ceiling = side.simple_ceiling(opponent)
        # No robot earns more than this, and the margin covers rounding up to it.
        self._dearest = float(side.weights.max()) / side.C
        self._steps, self._mendings = _STEPS_SAVED * (side in known), 0
        self._markets = known[side] = known.get(side) or self._first_markets()
        self._heading = np.zeros_like(self._markets.prices)

    def _first_markets(self) -> Markets:
        side, network = self._side, self._side.links
        at_node = Branching(side, self._curves, most_work=1).begin()[0][network.targets]
        at_source = np.maximum.reduceat(at_node, network.first_out[:-1])[network.sources]
        # A market does least harm on a move that the envelopes' optimum is far from using.
        reluctance = np.maximum(at_source - at_node + at_node.mean() / 8, 1e-100)
        tree = MoveTree(side, np.minimum(network.supply[network.sources], side.C) / reluctance)
        return Markets(tree, np.outer((at_source + at_node)[tree.outside] / 2, np.ones(_TIERS)))

    def advance(self, found: float, goal: float) -> Findings:
        points = [self._side.low[0]]
        try:
            for _ in range(_STEPS_PER_SLICE):
                if self._ceiling > goal:
                    points.append(self._step(found, self._tolerance(found, goal)))
            if self._ceiling > goal:
                points.append(best_of(self._scored(points), 1)[0, 0])
                for _ in range(_MENDINGS_PER_SLICE):
                    points.append(self._mended(points[-1], self._tolerance(found, goal)))
        except TooManyCorners:
            self._steps = _MOST_STEPS
        except Interrupted:
            pass  # The ceiling so far stands.
        self.exhausted = self._steps >= _MOST_STEPS
        return self._scored(points)

    def _scored(self, points: list[Floats]) -> Findings:
        allocations = self._side.nearest_reachable(np.array(points)[:, None])
        return Findings(allocations, self._side.payoffs(allocations, self._opponent), self._ceiling)

    def _tolerance(self, found: float, goal: float) -> float:
        return max(goal - found, (self._ceiling - found) / 4) / (80 * len(self._side.weights))

    def _step(self, found: float, tolerance: float) -> Floats:
        """Bound the game at the present prices, and improve them. Returns the nodes' amounts."""
        self._steps += 1
        markets, tree = self._markets, self._markets.tree
        ends = np.outer(tree.supplies, np.linspace(0, 1, _TIERS + 1))
        charges = np.zeros((2, *ends.shape))
        charges[..., 1:] = np.cumsum([markets.prices, markets.prices[:, ::-1]], 2) * ends[:, 1:2]
        sellers, keepers = (np.array([ends, each]) for each in charges)
        earned, amounts, sold, bought = tree.optimum(
            self._curves, sellers, keepers, tolerance, self._clock
        )
        credit = float(charges[0, :, -1].sum())
        bound = earned - credit + 1e-14 * len(self._side.links.sources) * credit
        self._ceiling = min(self._ceiling, bound + self._margin)
        tiers = ends[:, :-1], ends[:, 1:]
        surplus = sold[:, None].clip(*tiers) - bought[:, None].clip(*tiers)
        # A market's tiers mostly move together.
        change = surplus + 2 * surplus.mean(axis=1, keepdims=True)
        self._heading = 0.5 * self._heading + change
        if surplus.any():
            share = 1.3 / (1 + self._steps / 18)
            length = share * (self._ceiling - found) / np.vdot(surplus, change)
            markets.prices = np.clip(markets.prices - length * self._heading, 0, self._dearest)
        return amounts

    def _mended(self, amounts: Floats, tolerance: float) -> Floats:
        """The best response with the same flows as these amounts outside a random tree.

        From the markets' optimum, this reaches peaks that climbing does not.
        """
        network, trees = self._side.links, self._markets.other_trees
        if self._mendings == len(trees) < _MENDING_TREES:
            merit = np.random.default_rng(len(trees)).random(len(network.sources))
            trees.append(MoveTree(self._side, merit))
        tree = trees[self._mendings % _MENDING_TREES]
        self._mendings += 1
        flows = find_flows(network, amounts[None])[0, tree.outside]
        sellers, keepers = (self._wanting(each, tree) for each in (flows, tree.supplies - flows))
        return tree.optimum(self._curves, sellers, keepers, tolerance, self._clock)[1]

    def _wanting(self, robots: Floats, tree: MoveTree) -> Floats:
        """Curves that outbid every node for just so many robots."""
        robots = np.clip(robots, 1e-9 * tree.supplies, (1 - 1e-9) * tree.supplies)
        worth = 2 * self._dearest * robots
        return np.array([np.c_[0 * robots, robots, tree.supplies], np.c_[0 * worth, worth, worth]])
