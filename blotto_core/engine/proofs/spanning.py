"""A proof for one row of robots on a large sparse graph, by dynamic programming on a spanning tree.

Sources and nodes are the vertices, and moves the edges. Were that graph a tree, convolving curves
from its leaves up would give the best response. So each move outside a spanning tree is replaced
by a market: its source may sell robots at a price, and its node may buy as many as the source
has at the same price. Every real response is still possible, at no cost, so any prices give a
ceiling. Subgradient steps bring what is sold and what is bought together.
"""

import functools
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from blotto_core.engine.proofs.sharing import Sharing, TooManyCorners
from blotto_core.engine.responses.exact.one_row import Branching
from blotto_core.engine.runtime.clock import Clock, Interrupted, preparing
from blotto_core.engine.sides.curves import Curves, payoff_curves
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix

_STEPS_PER_SLICE = 12
_MOST_STEPS = 150
_STEPS_SAVED = 30  # By an earlier proof's prices, which then need shorter steps.


@dataclass
class Markets:
    """The tree, the moves outside it, and their prices. They also suit a side's next proof."""

    sharing: Sharing
    outside: Ints
    prices: Floats


class SpanningProver:
    def __init__(self, side: Side, opponent: Mix, clock: Clock, known: dict[Side, Markets]) -> None:
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        self._clock = clock
        network, curves = side.links, payoff_curves(side, opponent)
        self._margin = 2 * (side.rounding_margin + curves.error)
        self._ceiling = side.simple_ceiling(opponent)
        self._size = len(side.weights)
        self._moves = np.flatnonzero(np.diff(network.first_out)[network.sources] > 1)
        self._supplies = network.supply[network.sources[self._moves]]
        self._steps = _STEPS_SAVED * (side in known)
        self._markets = known[side] = known.get(side) or self._first_markets(curves)
        self._heading = np.zeros(len(self._markets.outside))
        # Robots that have no choice are left out, and the curves start from them.
        nodes = [curve - [[curve[0, 0]], [0]] for curve in curves.apart()]
        supplies = self._supplies[self._markets.outside]
        markets = [np.array([[0, supply], [0, 0]]) for supply in supplies]  # Priced at each step.
        self._takers = Curves.together([*nodes, *markets, *markets, np.zeros((2, 1))])

    def _first_markets(self, curves: Curves) -> Markets:
        side, network = self._side, self._side.links
        at_node = Branching(side, curves, most_work=1).begin()[0][network.targets]
        at_source = np.maximum.reduceat(at_node, network.first_out[:-1])[network.sources]
        # A market does least harm on a move that the envelopes' optimum is far from using.
        reluctance = (at_source - at_node)[self._moves] + at_node.mean() / 8
        harm = np.minimum(self._supplies, side.C) / np.maximum(reluctance, 1e-100)
        tree, outside = self._span(harm)
        prices = (at_source + at_node)[self._moves[outside]] / 2
        return Markets(self._sharing(tree, outside), outside, prices)

    def advance(self, found: float, goal: float) -> Findings:
        side, points = self._side, [self._side.no_findings().allocations]
        try:
            for _ in range(_STEPS_PER_SLICE):
                if self._ceiling > goal:
                    points.append(self._step(found, goal)[None, None])
        except TooManyCorners:
            self._steps = _MOST_STEPS
        except Interrupted:
            pass  # The ceiling so far stands.
        self.exhausted = self._steps >= _MOST_STEPS
        allocations = side.nearest_reachable(np.concatenate(points))
        return Findings(allocations, side.payoffs(allocations, self._opponent), self._ceiling)

    def _step(self, found: float, goal: float) -> Floats:
        """Bound the game at the present prices, and improve them. Returns the nodes' amounts."""
        self._steps += 1
        size, markets, takers = self._size, self._markets, self._takers
        supplies = self._supplies[markets.outside]
        takers.payoffs[takers.first[size] + 1 :: 2] = np.tile(supplies * markets.prices, 2)
        tolerance = max(goal - found, (self._ceiling - found) / 4) / (80 * size)
        earned, amounts = markets.sharing.optimum(takers, tolerance, self._clock)
        credit = float(supplies @ markets.prices)
        bound = earned - credit + 1e-14 * len(self._moves) * credit
        self._ceiling = min(self._ceiling, bound + self._margin)
        sold, not_bought = amounts[size:-1].reshape(2, -1)
        surplus = sold + not_bought - supplies
        self._heading = 0.5 * self._heading + surplus
        if surplus.any():
            length = 0.8 * (self._ceiling - found) / (surplus @ surplus) / (1 + self._steps / 40)
            markets.prices = np.clip(markets.prices - length * self._heading, 0, self._dearest)
        return self._side.low[0] + amounts[:size]

    @property
    def _dearest(self) -> float:
        """No robot earns more than this, and the margin covers rounding up to it."""
        return float(self._side.weights.max()) / self._side.C

    def _span(self, harm: Floats) -> tuple[list[tuple[int, int]], Ints]:
        """The tree of most harm, as (vertex, parent) from the leaves up, and the other moves.

        Nodes are vertices from 0, and sources follow. Roots are nodes, with a parent of -1.
        """
        with preparing():
            import networkx as nx

        network, size = self._side.links, self._size
        graph = nx.empty_graph(size)
        for index, move in enumerate(self._moves):
            ends = size + int(network.sources[move]), int(network.targets[move])
            graph.add_edge(*ends, weight=harm[index], index=index)
        forest = nx.maximum_spanning_tree(graph)
        used = [index for *_, index in forest.edges(data="index")]
        forest.add_edges_from([(-1, min(part)) for part in nx.connected_components(forest)])
        tree = [(vertex, parent) for parent, vertex in nx.bfs_edges(forest, -1)]
        return tree[::-1], np.setdiff1d(np.arange(len(self._moves)), used)

    def _sharing(self, tree: list[tuple[int, int]], outside: Ints) -> Sharing:
        """Its takers are the nodes, a market to sell and one to buy per move, and nobody.

        A source's curve is over the robots that it keeps from its parent. A node is handed all of
        its other sources' robots, and shares them with those sources.
        """
        network, size, sharing = self._side.links, self._size, Sharing()
        # Each vertex's groups, with the most robots that each can take.
        below: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for market, index in enumerate(outside.tolist(), size):
            move, supply = self._moves[index], self._supplies[index]
            below[size + network.sources[move]].append((sharing.taker(market), supply))
            below[network.targets[move]].append((sharing.taker(market + len(outside)), supply))
        for vertex, parent in tree:
            groups, in_hand = [group for group, _ in below[vertex]], 0.0
            most = network.supply[max(vertex, parent) - size] if max(vertex, parent) >= size else 0
            if vertex < size:
                in_hand = sum(robots for _, robots in below[vertex])
                groups.append(sharing.taker(vertex))
            join = functools.partial(sharing.joined, most=in_hand + most)
            together = functools.reduce(join, groups or [sharing.taker(size + 2 * len(outside))])
            below[parent].append((sharing.given(together, in_hand, most), most))
        return sharing
