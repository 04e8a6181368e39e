"""The games of the paper's evaluation that are not presets, and other readings of its inputs."""

import numpy as np

from blotto_core.game.presets import preset
from blotto_core.game.scenario import Scenario


def other_readings(printed: Scenario) -> dict[str, Scenario]:
    """Games that the printed inputs of a three-node cyclic game could be mistaken for.

    With equal ratios, exchanging robot types 2 and 3 turns g's matrix into its transpose.
    """
    exchanged = [0, 2, 1]
    return {
        "Edges reversed": printed.replace(edges=[edge[::-1] for edge in printed.edges]),
        "Starts transposed": printed.replace(player1=printed.player1.T, player2=printed.player2.T),
        "g transposed": printed.replace(
            player1=printed.player1[exchanged], player2=printed.player2[exchanged]
        ),
        "No staying": printed.replace(allow_stay=False),
    }


def random_starts(count: int, seed: int) -> list[Scenario]:
    """One-type games on G2, each player's start drawn uniformly from the simplex."""
    game = preset("one-g2")
    starts = np.random.default_rng(seed).dirichlet(np.ones(len(game.nodes)), (count, 2))
    return [game.replace(player1=first, player2=second) for first, second in starts]


def asymmetry(scenario: Scenario) -> float:
    """How far apart the two players' reachable sets are; at 0 the game's value is 0.

    It is the largest difference in any amount between a vertex of one set and the nearest
    vertex of the other, so the graph must be small enough to list them.
    """
    largest = 0.0
    for row in range(scenario.type_count):
        first, second = (scenario.reachable_set(player, row).vertices() for player in (1, 2))
        assert first is not None and second is not None
        distances = np.abs(first[:, None] - second[None]).max(axis=2)
        largest = max(largest, distances.min(axis=0).max(), distances.min(axis=1).max())
    return float(largest)
