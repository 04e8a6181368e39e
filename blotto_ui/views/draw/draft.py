"""A game while it is being edited, when it need not be a valid one."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import Kind, shown
from blotto_ui.figures.analysis.layout import node_positions

DEFAULT_RATIO = 2.0
_NAMES_IN_A_MESSAGE = 5


@dataclass(frozen=True, eq=False)
class Draft:
    """Never changed in place, so the undo history can share its arrays.

    ``links[i, j]`` is the edge from node i to node j. ``amounts`` is players × types × nodes.
    Types and ratios that the present kind of robot doesn't use are kept for its return.
    """

    name: str
    nodes: tuple[str, ...]
    positions: Floats
    links: NDArray[np.bool_]
    amounts: Floats
    weights: Floats
    kind: Kind
    linear_ratios: tuple[float, ...]
    cyclic_ratios: tuple[float, ...]
    C: float
    allow_stay: bool

    @classmethod
    def of(cls, scenario: Scenario) -> Draft:
        index = {node: position for position, node in enumerate(scenario.nodes)}
        links = np.zeros((len(index), len(index)), dtype=bool)
        for tail, head in scenario.edges:
            links[index[tail], index[head]] = True
        return cls(
            name=scenario.name,
            nodes=scenario.nodes,
            positions=drawing_of(scenario),
            links=links,
            amounts=np.stack([scenario.player1, scenario.player2]),
            weights=scenario.node_weights,
            kind=scenario.kind,
            linear_ratios=scenario.ratios if scenario.kind == "linear" else (DEFAULT_RATIO,),
            cyclic_ratios=scenario.ratios if scenario.kind == "cyclic" else (DEFAULT_RATIO,) * 3,
            C=scenario.C,
            allow_stay=scenario.allow_stay,
        )

    @property
    def ratios(self) -> tuple[float, ...]:
        return {"linear": self.linear_ratios, "cyclic": self.cyclic_ratios}.get(self.kind, ())

    @property
    def type_count(self) -> int:
        return 3 if self.kind == "cyclic" else len(self.ratios) + 1

    @property
    def robots(self) -> Floats:
        """The amounts of the types in play."""
        return self.amounts[:, : self.type_count]

    @property
    def edges(self) -> list[tuple[str, str]]:
        return [(self.nodes[i], self.nodes[j]) for i, j in np.argwhere(self.links).tolist()]

    @property
    def stranded(self) -> list[str]:
        """The nodes whose robots may neither stay nor leave."""
        if self.allow_stay:
            return []
        stuck = self.robots.any(axis=(0, 1)) & ~self.links.any(axis=1)
        return [self.nodes[node] for node in np.flatnonzero(stuck)]

    @property
    def problem(self) -> str | None:
        """Why this isn't a game yet. Every other fault is refused by the edit that makes it."""
        if not self.nodes:
            return "A game needs at least one node. Click the canvas to add one."
        if self.stranded:
            return (
                f"The robots on {listed(self.stranded)} have no way out, and staying is off. "
                "Draw an edge from there, or allow staying."
            )
        return None

    def to_scenario(self) -> Scenario:
        return Scenario(
            name=self.name,
            nodes=self.nodes,
            edges=self.edges,
            positions=self.positions.round(4).tolist(),
            kind=self.kind,
            ratios=self.ratios,
            player1=self.robots[0],
            player2=self.robots[1],
            C=self.C,
            allow_stay=self.allow_stay,
            node_weights=self.weights,
        )

    def same_as(self, other: Draft) -> bool:
        pairs = ((getattr(self, field.name), getattr(other, field.name)) for field in fields(self))
        return all(np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b for a, b in pairs)


def listed(nodes: list[str]) -> str:
    """Some nodes, as a message names them."""
    names = ", ".join(shown(node) for node in nodes[:_NAMES_IN_A_MESSAGE])
    rest = len(nodes) - _NAMES_IN_A_MESSAGE
    return f"node{'s' * (len(nodes) > 1)} {names}" + (f" and {rest} more" if rest > 0 else "")


def drawing_of(scenario: Scenario) -> Floats:
    """Positions that fit the canvas stay exactly where they were drawn."""
    if scenario.positions is not None:
        given = np.array(scenario.positions)
        apart = len(given) == 1 or np.ptp(given, axis=0).max() > 0
        if apart and given.min() >= 0 and given.max() <= 1:
            return given
    return node_positions(scenario)
