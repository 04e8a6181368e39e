"""How the robots get from their start to a strategy's allocation."""

from collections.abc import Iterator

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario, travel


def strategy_flows(scenario: Scenario, player: int, allocation: Floats) -> Floats | None:
    """Types × from × to, with the fewest robots travelling; None if it cannot be reached."""
    flows = []
    for robot_type, amounts in enumerate(allocation):
        moved = scenario.reachable_set(player, robot_type).flows(amounts)
        if moved is None:
            return None
        flows.append(moved)
    return np.array(flows)


def along_edges(scenario: Scenario, player: int, flows: Floats) -> Floats:
    """The same moves as the traffic on each edge: a move counts on every edge of its path."""
    traffic = flows * np.eye(len(scenario.nodes))
    for robot_type, source, target in np.argwhere(flows > 0).tolist():
        way = travel(scenario, player, robot_type)
        if way.allowed[source, target]:
            path = way.path(source, target)
            traffic[robot_type, path[:-1], path[1:]] += flows[robot_type, source, target]
    return traffic


def flows_task(scenario: Scenario, player: int, allocation: Floats) -> Iterator[Floats | None]:
    """`strategy_flows` as a background job."""
    yield strategy_flows(scenario, player, allocation)


def move_rows(scenario: Scenario, flows: Floats) -> list[tuple[str, str, int, float]]:
    """From, to, robot type and amount for everything that travels, without rounding dust."""
    travelling = flows > 1e-7 * flows.sum(axis=(1, 2), keepdims=True)
    return [
        (scenario.nodes[tail], scenario.nodes[head], kind, float(flows[kind, tail, head]))
        for tail, head, kind in np.argwhere(travelling.transpose(1, 2, 0)).tolist()
        if tail != head
    ]
