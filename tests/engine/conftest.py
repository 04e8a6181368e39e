import numpy as np
import pytest

from blotto_core import best_response, expected_utility
from blotto_core.game.payoff import payoff_matrix


@pytest.fixture(scope="session")
def assert_sound(sample_allocations):
    """Check a result against the contract, and hunt for a response that its proof forbids."""

    def check(result):
        game = result.scenario
        total = game.node_weights.sum()
        (low, high), (found_low, found_high) = result.proved, result.found
        assert -total <= low <= found_low <= result.value <= found_high <= high <= total
        value = expected_utility(game, result.player1, result.player2)
        assert result.value == pytest.approx(value, abs=1e-6 * total)
        for player in (1, 2):
            for allocation in result.mix(player).allocations[:4]:
                for robot_type, amounts in enumerate(allocation):
                    assert game.reachable_set(player, robot_type).contains(amounts)
        first, second = result.player1, result.player2
        gains = payoff_matrix(game, sample_allocations(game, 1, 300), second.allocations)
        losses = payoff_matrix(game, first.allocations, sample_allocations(game, 2, 300))
        assert np.max(gains @ second.probabilities) <= high + 1e-12
        assert np.min(first.probabilities @ losses) >= low - 1e-12
        assert best_response(game, 1, second, seed=77, exact=False).utility <= high
        assert best_response(game, 2, first, seed=77, exact=False).utility >= low

    return check
