"""A steadied result is as well proved as before, and nearer to its neighbour."""

import itertools

import pytest
from scipy.stats import wasserstein_distance

from blotto_core import best_response, preset, solve
from blotto_core.experiments.steadying import steadied
from blotto_core.game.payoff import type_values

UNHURRIED = 600


def distance(first, second):
    worth, total = type_values(first.scenario.ratios), 0.0
    for player, node in itertools.product((1, 2), range(len(first.scenario.nodes))):
        mixes = first.mix(player), second.mix(player)
        amounts = [mix.allocations[:, :, node] @ worth for mix in mixes]
        total += wasserstein_distance(*amounts, *(mix.probabilities for mix in mixes))
    return total


def flicker(results):
    return sum(itertools.starmap(distance, itertools.pairwise(results)))


@pytest.mark.parametrize(
    ("game", "stops"),
    [
        (preset("one-g2"), [0.7, 0.625, 0.5, 0.45, 0.4, 0.35, 0.3, 0.25]),
        (preset("linear-g2"), [1, 0.9, 0.75, 0.7, 0.625, 0.5, 0.45]),
        (preset("one-6-against-5").replace(whole_robots=True), [6, 5, 4, 3, 2, 1.5, 1]),
    ],
    ids=["one type", "linear", "whole"],
)
def test_a_row_of_stops_flickers_less_and_each_is_still_an_equilibrium(game, stops):
    # Up to two rows in five are nearly steady as they come, and rounding decides which.
    for row in range(12):
        plain = [solve(game.replace(C=C), seed=100 * row + seed) for seed, C in enumerate(stops)]
        steady = list(itertools.accumulate(plain, lambda last, new: steadied(new, last, UNHURRIED)))
        for last, before, after in zip(steady, plain[1:], steady[1:], strict=False):
            assert distance(last, after) <= distance(last, before) + 1e-6
        if flicker(steady) < 0.9 * flicker(plain):
            break
    assert flicker(steady) < 0.9 * flicker(plain)

    for before, after in zip(plain, steady, strict=True):
        assert (after.status, after.value) == ("proved", pytest.approx(before.value, abs=1e-6))
        for player, sign in ((1, 1), (2, -1)):
            mix = after.mix(player)
            reply = best_response(after.scenario, 3 - player, mix, exact=True)
            assert sign * (reply.utility - after.proved[player - 1]) >= -1e-9
            assert len(mix) == 1 or len(before.mix(player)) > 1
            for allocation, row in itertools.product(mix.allocations, range(game.type_count)):
                assert game.reachable_set(player, row).contains(allocation[row])


def test_a_result_that_is_not_proved_stays_as_it_is():
    game = preset("one-g2")
    rough = solve(game.replace(C=0.05), time_limit=1e-9)
    assert rough.status == "stopped"
    assert steadied(rough, solve(game)) is rough
