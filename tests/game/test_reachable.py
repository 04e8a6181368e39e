import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from blotto_core import Scenario, preset
from blotto_core.game.linear_program import LinearProgram


def extreme_images(game):
    """The start under every extreme transition matrix, as the paper defines the set."""
    size = len(game.nodes)
    options = [
        {int(head) for tail, head in game.edges if int(tail) == node}
        | ({node} if game.allow_stay else set())
        for node in range(size)
    ]
    images = [np.bincount(to, game.player1[0], size) for to in itertools.product(*options)]
    return np.unique(np.round(images, 12), axis=0)


def in_hull(points, point):
    if not len(points):
        return False
    equations = np.vstack([points.T, np.ones(len(points))])
    return linprog(np.zeros(len(points)), A_eq=equations, b_eq=[*point, 1]).status == 0


@pytest.mark.parametrize("seed", range(12))
def test_flows_and_extreme_transition_matrices_give_the_same_set(seed, random_game):
    game = random_game(seed, "homogeneous")
    reach, images = game.reachable_set(1), extreme_images(game)
    rng = np.random.default_rng(seed)
    anywhere = rng.dirichlet(np.ones(len(game.nodes)), 8) * reach.start.sum()
    for point in [*anywhere, *reach.sample(rng, 3), *images[:4]]:
        assert reach.contains(point) == in_hull(images, point)
    corners = [p for i, p in enumerate(images) if not in_hull(np.delete(images, i, axis=0), p)]
    assert sorted(np.round(reach.vertices(), 9).tolist()) == sorted(np.round(corners, 9).tolist())
    assert reach.low == pytest.approx(images.min(axis=0))
    assert reach.high == pytest.approx(images.max(axis=0))


@pytest.mark.parametrize("seed", range(5))
def test_a_projection_is_exact(seed, random_game):
    game = random_game(seed, "homogeneous", size=5)
    shadow, images = game.reachable_set(1).projection([3, 0, 2]), extreme_images(game)[:, [3, 0, 2]]
    directions = np.random.default_rng(seed).normal(size=(3, 200))
    assert (shadow @ directions).max(axis=0) == pytest.approx((images @ directions).max(axis=0))


def test_flows_follow_the_edges_and_move_as_few_robots_as_can_be():
    reach = preset("one-g2").reachable_set(1)
    flows = reach.flows([0.5, 0.2, 0.3])
    assert flows == pytest.approx(np.array([[0.5, 0.2, 0], [0, 0, 0.1], [0, 0, 0.2]]))
    assert reach.flows([0.5, 0.1, 0.4]) is None
    assert not reach.contains([0.7, 0.1, 0.1])
    assert not reach.contains([np.nan, 0, 0])


def test_a_player_without_robots_has_one_option():
    reach = preset("one-g2").replace(player1=[0, 0, 0]).reachable_set(1)
    assert reach.vertices().tolist() == [[0, 0, 0]]
    assert reach.contains([0, 0, 0])
    assert not reach.contains([1, 0, 0])


def test_too_many_vertices_are_not_listed():
    ring = [(node, (node + 1) % 40) for node in range(40)]
    game = Scenario(nodes=range(40), edges=ring, player1=[1] * 40, player2=[1] * 40, C=1)
    assert game.reachable_set(1).vertices(limit=100) is None


def test_a_failure_of_the_linear_program_is_not_taken_for_an_answer(monkeypatch):
    monkeypatch.setattr(LinearProgram, "solve", lambda _: False)
    reach = preset("one-g2").reachable_set(1, 0)
    with pytest.raises(ArithmeticError, match="could not work out"):
        reach.contains(reach.start)
