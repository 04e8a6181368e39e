"""How the robots get from their start to a strategy's allocation."""

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario


def strategy_flows(scenario: Scenario, player: int, allocation: Floats) -> Floats | None:
    """Types × from × to, with the fewest robots travelling; None if it cannot be reached."""
    flows = []
    for robot_type, amounts in enumerate(allocation):
        moved = scenario.reachable_set(player, robot_type).flows(amounts)
        if moved is None:
            return None
        flows.append(moved)
    return np.array(flows)
