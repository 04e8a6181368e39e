import numpy as np
import pytest

from blotto_core import Mix, best_response, expected_utility
from blotto_core.engine.sides.side import Side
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


@pytest.fixture(scope="session")
def with_travel():
    """The game with seeded lengths, speeds, a horizon and closed edges."""

    def add(game, seed):
        rng = np.random.default_rng([seed, 1])
        closed = [
            {"edge": edge, "player": rng.choice([None, 1, 2]), "type": rng.choice([None, 1])}
            for edge in game.edges
            if rng.random() < 0.2
        ]
        speeds = rng.choice([0, 1, 1, 1, 2, 2, 3], (2, game.type_count))
        return game.replace(
            allow_stay=True,
            edge_lengths=rng.choice([0.5, 1, 1.5], len(game.edges)),
            speeds={"player1": speeds[0], "player2": speeds[1]},
            horizon=rng.choice([1, 1.5]),
            closed=closed,
        )

    return add


@pytest.fixture(scope="session")
def whole_game(random_game, with_travel):
    """Seeded games of a few whole robots, with every rule of format 2."""

    def make(seed, kind, size=3, robots=None):
        rng = np.random.default_rng([seed, 2])
        game = random_game(seed, kind, size=size + (kind == "homogeneous"))
        robots = robots or {"homogeneous": 6, "linear": 3, "cyclic": 2}[kind]
        shares = np.ones(len(game.nodes)) / len(game.nodes)
        first, second = rng.multinomial(robots, shares, (2, game.type_count))
        width = rng.choice([0.3, 1, 1.5, 2.7])
        whole = game.replace(player1=first, player2=second, C=width, whole_robots=True)
        return with_travel(whole, seed)

    return make


@pytest.fixture(scope="session")
def whole_mix():
    def make(game, player, count, seed):
        rng = np.random.default_rng(seed)
        return Mix(rng.dirichlet(np.ones(count)), Side(game, player).random_points(rng, count))

    return make
