"""Edits to how far a draft's robots get: lengths, closed edges, speeds and the horizon."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from blotto_core.files.numbers import parse_number
from blotto_core.game import validation
from blotto_core.game.validation import ScenarioError, shown
from blotto_ui.views.draw.draft import Draft
from blotto_ui.views.draw.graph_edits import index_of
from blotto_ui.widgets.board.graph import Road, forces

_SHORTEST_MEASURED = 0.01  # Of the longest edge, for nodes that lie on each other.


def set_length(draft: Draft, tail: str, head: str, two_way: bool, typed: str) -> Draft:
    try:
        number = parse_number(typed, "point") if typed.strip() else 1.0
    except ScenarioError as error:
        raise ScenarioError(f"Length: {error}") from None
    length = validation.check_positive("Length", number)
    return _changed(draft, tail, head, two_way, lambda road: road._replace(length=length))


def set_closed(
    draft: Draft,
    tail: str,
    head: str,
    two_way: bool,
    closed: bool,
    player: int | None = None,
    robot_type: int | None = None,
) -> Draft:
    """Close the edge, or open it, to one player and type, or to all of either."""
    whom = forces(player, robot_type)

    def change(road: Road) -> Road:
        return road._replace(closed=road.closed | whom if closed else road.closed - whom)

    return _changed(draft, tail, head, two_way, change)


def measure(draft: Draft, aspect: float) -> Draft:
    """Lengths as on a canvas that is ``aspect`` times as wide as high. The longest is as before."""
    tails, heads = np.nonzero(draft.links & ~np.eye(len(draft.nodes), dtype=bool))
    points = draft.positions * [validation.check_positive("Canvas", aspect), 1]
    drawn = np.linalg.norm(points[tails] - points[heads], axis=1)
    if not drawn.any():
        raise ScenarioError("There is nothing to measure: no edge joins two nodes that lie apart.")
    longest = draft.lengths[tails, heads].max()
    lengths = np.maximum(drawn / drawn.max(), _SHORTEST_MEASURED) * longest
    roads = dict(draft.roads)
    for tail, head, length in zip(tails.tolist(), heads.tolist(), lengths, strict=True):
        tidy = longest if length == longest else min(longest, float(f"{length:.2g}"))
        road = roads.get((tail, head), Road())
        roads[tail, head] = road._replace(length=validation.check_positive("Length", tidy))
    return _with_roads(draft, roads)


def reset_lengths(draft: Draft) -> Draft:
    roads = {ends: Road(closed=road.closed) for ends, road in draft.roads.items()}
    return _with_roads(draft, roads)


def open_all(draft: Draft) -> Draft:
    return _with_roads(draft, {ends: Road(road.length) for ends, road in draft.roads.items()})


def set_horizon(draft: Draft, horizon: float) -> Draft:
    return replace(draft, horizon=validation.check_positive("horizon", horizon))


def set_speed(draft: Draft, speed: float, *, player: int, robot_type: int) -> Draft:
    if validation.check_number("speed", speed) < 0:
        raise ScenarioError(f"speed: must not be negative, got {speed:g}.")
    speeds = draft.speeds.copy()
    speeds[player - 1, robot_type : robot_type + 1] = speed
    return replace(draft, speeds=speeds)


def _changed(
    draft: Draft, tail: str, head: str, two_way: bool, change: Callable[[Road], Road]
) -> Draft:
    edge = index_of(draft, tail), index_of(draft, head)
    if not draft.links[edge]:
        raise ScenarioError(f"There is no edge from {shown(tail)} to {shown(head)} any more.")
    edges = [edge, edge[::-1]] if two_way and draft.links[edge[::-1]] else [edge]
    changed = {ends: change(draft.roads.get(ends, Road())) for ends in edges}
    return _with_roads(draft, {**draft.roads, **changed})


def _with_roads(draft: Draft, roads: Mapping[tuple[int, int], Road]) -> Draft:
    return replace(draft, roads={ends: road for ends, road in roads.items() if road != Road()})
