import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from blotto_core import Scenario, preset, solve
from blotto_core.game.payoff import payoff_matrix

NOBODY = np.zeros((3, 3))


def lattice_allocations(game, player):
    size = len(game.nodes)
    points = {(0,) * size}
    for node, count in enumerate(game.start(player)[0].astype(int)):
        targets = {int(head) for tail, head in game.edges if int(tail) == node}
        targets |= {node} if game.allow_stay else set()
        for _ in range(count):
            points = {
                tuple(amount + (index == target) for index, amount in enumerate(point))
                for point, target in itertools.product(points, targets)
            }
    return np.array(sorted(points), dtype=float)[:, None]


@pytest.mark.parametrize("seed", range(20))
def test_lattice_games_match_the_full_matrix_game(seed, random_game):
    game = random_game(seed, "homogeneous", size=3 + seed % 3, whole=True)
    matrix = payoff_matrix(game, lattice_allocations(game, 1), lattice_allocations(game, 2))
    shift = 1 - matrix.min()
    rows, columns = matrix.shape
    value = -1 / linprog(-np.ones(columns), A_ub=matrix + shift, b_ub=np.ones(rows)).fun - shift
    result = solve(game, seed=seed)
    assert result.status == "proved"
    assert result.proved[0] - 1e-9 <= value <= result.proved[1] + 1e-9


@pytest.mark.parametrize("kind", ["homogeneous", "linear", "cyclic"])
@pytest.mark.parametrize("seed", range(3))
def test_swapping_negates_the_value_and_scaling_keeps_it(kind, seed, random_game):
    game = random_game(seed, kind, size=2 if kind == "cyclic" else 3)
    gap = 0.05 if kind == "cyclic" else 1e-6
    swapped = game.replace(player1=game.player2, player2=game.player1)
    scaled = game.replace(player1=game.player1 * 4e3, player2=game.player2 * 4e3, C=game.C * 4e3)
    results = [solve(each, gap=gap) for each in (game, swapped, scaled)]
    assert [result.status for result in results] == ["proved"] * 3
    (low, high), (swapped_low, swapped_high), (scaled_low, scaled_high) = (
        result.proved for result in results
    )
    assert max(low, -swapped_high, scaled_low) <= min(high, -swapped_low, scaled_high)


@pytest.mark.parametrize("seed", range(8))
def test_no_response_beats_the_proof_of_a_random_game(seed, random_game, assert_sound):
    game = random_game(100 + seed, scale=1000.0 if seed % 2 else 1.0)
    result = solve(game, gap=0.1 * game.node_weights.sum() + 1e-6, seed=seed, time_limit=600)
    assert result.status == "proved"
    assert_sound(result)


@pytest.mark.parametrize("method", ["auto", "milp", "paper"])
@pytest.mark.parametrize(
    ("game", "value"),
    [
        (Scenario(nodes=["a"], edges=[], player1=[2], player2=[1], C=4), 0.25),
        (preset("one-g2").replace(edges=[]), -0.4),
        (preset("one-g2").replace(node_weights=[0, 0, 0]), 0),
        (preset("one-g2").replace(player2=[0, 0, 0]), 3),
        (preset("cyclic-g2").replace(player1=NOBODY, player2=NOBODY), 0),
        (preset("cyclic-g2").replace(player1=NOBODY), -3),
        (preset("cyclic-g2").replace(node_weights=[0, 0, 0]), 0),
        (preset("cyclic-g2").replace(allow_stay=False), 0),
        (preset("linear-g2").replace(player1=NOBODY), -3),
    ],
)
def test_degenerate_games(game, value, method, assert_sound):
    result = solve(game, method=method)
    assert result.status == "proved"
    assert result.value == pytest.approx(value, abs=result.gap)
    assert_sound(result)
