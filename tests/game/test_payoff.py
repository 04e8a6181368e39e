import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from blotto_core import eliminate, pi_oi, preset, utility
from blotto_core.game.elimination import eliminate_in_order
from blotto_core.game.payoff import g_matrix


def test_the_papers_example():
    assert (g_matrix([2, 2, 2]) @ [4, 2, -7]).tolist() == [-2, -18, 13]
    battle = eliminate([4, 2, -7], [2, 2, 2])
    assert [step.remaining for step in battle.steps] == [(0, 2, -5), (0, 0, -1)]
    assert battle.winner == 2


def test_robots_are_eliminated_and_never_created():
    assert eliminate([-2, 1, 1], [2, 2, 2]).remaining == (0, 0, 0.25)


def test_four_types_have_two_opposite_winners():
    winners = [
        eliminate_in_order([1, -1, 1, -1], [2] * 4, order).winner
        for order in ([0, 2, 1, 3], [1, 3, 0, 2])
    ]
    assert winners == [1, 2]


# Quarters are exact in floating point, so ties come up and are ties.
@settings(derandomize=True, max_examples=400, deadline=None)
@given(
    st.tuples(*[st.integers(-12, 12).map(lambda n: n / 4)] * 3),
    st.tuples(*[st.sampled_from([1.25, 1.5, 2, 3, 500])] * 3),
)
def test_the_sign_of_pi_oi_is_the_winner_by_elimination(difference, ratios):
    battle = eliminate(difference, ratios)
    assert np.sign(pi_oi(difference, ratios)) == {0: 0, 1: 1, 2: -1}[battle.winner]
    assert min(battle.remaining) >= 0 or max(battle.remaining) <= 0
    assert all(np.abs(battle.remaining) <= np.abs(difference))


def test_utility_is_a_weighted_ramp():
    game = preset("one-g2").replace(node_weights=[1, 2, 4])
    assert utility(game, [0.7, 0.3, 0], [0.2, 0.2, 0.6]) == pytest.approx(1 + 2 * 0.4 - 4)


def test_linear_types_count_in_units_of_the_first():
    game = preset("linear-g2").replace(ratios=[2, 5], C=10)
    one_of_each = [[1, 0, 0], [1, 0, 0], [1, 0, 0]]
    assert utility(game, one_of_each, np.zeros((3, 3))) == pytest.approx((1 + 1 / 2 + 1 / 10) / 10)


def test_cyclic_utility_is_the_clipped_median():
    game = preset("cyclic-g2").replace(C=4)
    x, y = np.zeros((3, 3)), np.zeros((3, 3))
    x[:2, 0], y[2, 0], x[0, 1] = [4, 2], 7, 9
    assert utility(game, x, y) == pytest.approx(-2 / 4 + 1)
