"""A spanning tree of one row's moves, along which its best response is a chain of convolutions.

Sources and nodes are the vertices, and moves the edges. Each move outside the tree is cut in two:
a *seller* takes robots from its source, and its node gets those that a *keeper* leaves of a supply
as large as the source's. Their curves say what the robots that they take are worth.
"""

import functools
from collections import defaultdict

import numpy as np

from blotto_core.engine.proofs.sharing import Sharing
from blotto_core.engine.runtime.clock import Clock, preparing
from blotto_core.engine.sides.curves import Curves
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats


class MoveTree:
    def __init__(self, side: Side, merit: Floats) -> None:
        """The tree whose moves have most ``merit``."""
        self._side, self._size, network = side, len(side.weights), side.links
        choices = np.flatnonzero(np.diff(network.first_out)[network.sources] > 1).tolist()
        branches, inside = self._span({move: float(merit[move]) for move in choices})
        self.outside = np.array(sorted(set(choices) - inside), np.int64)
        self.supplies = network.supply[network.sources[self.outside]]
        self._sharing = self._order_of_sharing(branches)

    def optimum(
        self, nodes: Curves, sellers: Floats, keepers: Floats, tolerance: float, clock: Clock
    ) -> tuple[float, Floats, Floats, Floats]:
        """A ceiling on what all earn together, the nodes' amounts, and what is sold and bought.

        ``sellers`` and ``keepers`` are (amounts, payoffs) × outside moves × corners.
        """
        markets, size = np.concatenate([sellers, keepers], axis=1), self._size
        # Robots that have no choice are left out, and the curves start from them.
        least = nodes.amounts[nodes.first[:-1]]
        ends = nodes.first[-1] + markets.shape[2] * np.arange(1, markets.shape[1] + 1)
        takers = nodes._replace(
            first=np.r_[nodes.first, ends, nodes.first[-1] + markets[0].size + 1],
            amounts=np.r_[
                nodes.amounts - least.repeat(np.diff(nodes.first)), markets[0].ravel(), 0
            ],
            payoffs=np.r_[nodes.payoffs, markets[1].ravel(), 0],
        )
        earned, amounts = self._sharing.optimum(takers, tolerance, clock)
        sold, kept = amounts[size:-1].reshape(2, -1)
        return earned, self._side.low[0] + amounts[:size], sold, self.supplies - kept

    def _span(self, merits: dict[int, float]) -> tuple[list[tuple[int, int]], set[int]]:
        """The tree as (vertex, parent) from the leaves up, and its moves.

        Nodes are vertices from 0, and sources follow. Roots are nodes, with a parent of -1.
        """
        with preparing():
            import networkx as nx

        network, size = self._side.links, self._size
        graph = nx.empty_graph(size)
        for move, merit in merits.items():
            ends = size + int(network.sources[move]), int(network.targets[move])
            graph.add_edge(*ends, weight=merit, move=move)
        forest = nx.maximum_spanning_tree(graph)
        inside = {move for *_, move in forest.edges(data="move")}
        forest.add_edges_from([(-1, min(part)) for part in nx.connected_components(forest)])
        return [(vertex, parent) for parent, vertex in nx.bfs_edges(forest, -1)][::-1], inside

    def _order_of_sharing(self, branches: list[tuple[int, int]]) -> Sharing:
        """Its takers are the nodes, the sellers, the keepers, and nobody.

        A source's curve is over the robots that it keeps from its parent. A node is handed all of
        its other sources' robots, and shares them with those sources.
        """
        network, size, sharing, markets = self._side.links, self._size, Sharing(), len(self.outside)
        # Each vertex's groups, with the most robots that each can take.
        below: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for seller, (move, supply) in enumerate(
            zip(self.outside, self.supplies, strict=True), size
        ):
            below[size + network.sources[move]].append((sharing.taker(seller), supply))
            below[network.targets[move]].append((sharing.taker(seller + markets), supply))
        for vertex, parent in branches:
            groups, in_hand = [group for group, _ in below[vertex]], 0.0
            most = network.supply[max(vertex, parent) - size] if max(vertex, parent) >= size else 0
            if vertex < size:
                in_hand = sum(robots for _, robots in below[vertex])
                groups.append(sharing.taker(vertex))
            join = functools.partial(sharing.joined, most=in_hand + most)
            together = functools.reduce(join, groups or [sharing.taker(size + 2 * markets)])
            below[parent].append((sharing.given(together, in_hand, most), most))
        return sharing
