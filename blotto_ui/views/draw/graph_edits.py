"""Edits to a draft's graph. Whatever remains keeps its robots, weight, length and closures."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count, islice

import numpy as np
from numpy.typing import NDArray

from blotto_core.game import validation
from blotto_core.game.generators import Graph
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, shown
from blotto_ui.figures.analysis.layout import node_positions
from blotto_ui.views.draw.draft import Draft

_MOST_NODES_SLOTTED_IN = 3  # With more new nodes than this, the whole graph is laid out afresh.


def add_node(draft: Draft, name: str, x: float, y: float) -> Draft:
    return move_node(_with_nodes(draft, validation.check_nodes([*draft.nodes, name])), name, x, y)


def move_node(draft: Draft, name: str, x: float, y: float) -> Draft:
    positions = draft.positions.copy()
    point = [validation.check_number("position", value) for value in (x, y)]
    positions[index_of(draft, name)] = np.clip(point, 0, 1)
    return replace(draft, positions=positions)


def rename_node(draft: Draft, name: str, new_name: str) -> Draft:
    names = list(draft.nodes)
    names[index_of(draft, name)] = new_name.strip()
    return replace(draft, nodes=validation.check_nodes(names))


def delete_node(draft: Draft, name: str) -> Draft:
    return _with_nodes(draft, [node for node in draft.nodes if node != name])


def clear(draft: Draft) -> Draft:
    return _with_nodes(draft, [])


def connect(draft: Draft, tail: str, head: str, two_way: bool = False) -> Draft:
    links = draft.links.copy()
    source, target = index_of(draft, tail), index_of(draft, head)
    links[source, target] = True
    links[target, source] |= two_way
    return replace(draft, links=links)


def disconnect(draft: Draft, tail: str, head: str) -> Draft:
    links = draft.links.copy()
    links[index_of(draft, tail), index_of(draft, head)] = False
    return _relinked(draft, links)


def tidy(draft: Draft) -> Draft:
    """Lay the graph out automatically."""
    if not draft.nodes:
        return draft
    empty = np.zeros(len(draft.nodes))
    bare = Scenario(nodes=draft.nodes, edges=draft.edges, player1=empty, player2=empty, C=1)
    return replace(draft, positions=node_positions(bare))


def use_generated(draft: Draft, graph: Graph) -> Draft:
    """Give the graph a new shape, whose first nodes are the present ones in their order."""
    kept = draft.nodes[: graph.size]
    shaped = _with_nodes(draft, [*kept, *_fresh_names(kept, graph.size - len(kept))])
    shaped = _with_links(shaped, graph.edges)
    if graph.positions is None:
        return tidy(shaped)
    return replace(shaped, positions=np.array(graph.positions))


def use_typed(draft: Draft, nodes: Sequence[str], edges: Sequence[tuple[str, str]]) -> Draft:
    """Make the graph the typed one, matching nodes by name."""
    typed = set(validation.check_nodes(nodes))
    kept = [node for node in draft.nodes if node in typed]
    new = [node for node in nodes if node not in draft.nodes]
    index = {node: position for position, node in enumerate([*kept, *new])}
    result = _with_links(_with_nodes(draft, list(index)), [(index[a], index[b]) for a, b in edges])
    if len(new) > min(_MOST_NODES_SLOTTED_IN, len(kept)):
        return tidy(result)
    for name in new:
        result = move_node(result, name, *_emptiest_spot(result.positions[: index[name]]))
    return result


def index_of(draft: Draft, name: str) -> int:
    if name not in draft.nodes:
        raise ScenarioError(f"There is no node {shown(name)} any more.")
    return draft.nodes.index(name)


def _with_nodes(draft: Draft, names: Sequence[str]) -> Draft:
    """These nodes in this order. New ones have no robots and no edges, and weight 1."""
    # A new node takes its values from one blank entry appended after the last.
    old = {node: position for position, node in enumerate(draft.nodes)}
    picks = np.array([old.get(name, len(old)) for name in names], dtype=int)
    new = {pick: position for position, pick in enumerate(picks.tolist())}
    return replace(
        draft,
        nodes=tuple(names),
        positions=np.vstack([draft.positions, [0.5, 0.5]])[picks],
        links=np.pad(draft.links, (0, 1))[np.ix_(picks, picks)],
        roads={
            (new[tail], new[head]): road
            for (tail, head), road in draft.roads.items()
            if tail in new and head in new
        },
        amounts=np.pad(draft.amounts, ((0, 0), (0, 0), (0, 1)))[:, :, picks],
        weights=np.append(draft.weights, 1.0)[picks],
    )


def _with_links(draft: Draft, edges: Sequence[tuple[int, int]]) -> Draft:
    links = np.zeros_like(draft.links)
    tails, heads = np.array(edges, dtype=int).reshape(-1, 2).T
    links[tails, heads] = True
    return _relinked(draft, links)


def _relinked(draft: Draft, links: NDArray[np.bool_]) -> Draft:
    roads = {ends: road for ends, road in draft.roads.items() if links[ends]}
    return replace(draft, links=links, roads=roads)


def _fresh_names(taken: Collection[str], wanted: int) -> list[str]:
    numbers = map(str, count(len(taken) + 1))
    return list(islice((name for name in numbers if name not in taken), wanted))


def _emptiest_spot(taken: np.ndarray) -> tuple[float, float]:
    steps = np.linspace(0.1, 0.9, 17)
    spots = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    room = np.linalg.norm(spots[:, None] - taken, axis=-1).min(axis=1)
    x, y = spots[room.argmax()]
    return float(x), float(y)
