"""The export to Gambit's strategic form."""

import re
from fractions import Fraction

import numpy as np
import pytest

from blotto_core import Result, ScenarioError, preset, to_nfg, utility


def result_of(game, random_mix):
    mixes = random_mix(game, 1, 4), random_mix(game, 2, 3)
    return Result(game, 0, *mixes, (-9, 9), (-9, 9), (), 0, 0.02, "auto", 0)


@pytest.mark.parametrize("worth", [1e-9, 1, 1e9])
def test_payoffs_are_plain_decimals_with_player_1_changing_fastest(random_mix, worth):
    game = preset("cyclic-g3").replace(node_weights=worth * np.arange(1, 6))
    result = result_of(game, random_mix)
    words = to_nfg(result).rpartition('"')[2].split()
    assert all(re.fullmatch(r"-?\d+(\.\d+)?", word) for word in words)
    payoffs = list(map(Fraction, words))
    assert payoffs[::2] == [-payoff for payoff in payoffs[1::2]]
    expected = [
        utility(game, x, y) for y in result.player2.allocations for x in result.player1.allocations
    ]
    assert list(map(float, payoffs[::2])) == pytest.approx(expected, abs=1e-10 * worth)


def test_names_cannot_end_their_quotes(random_mix):
    game = preset("one-g2").replace(name='Café "x" } \\', nodes=['a"', "b\\", "北"], edges=[])
    title, _, comment, *_ = to_nfg(result_of(game, random_mix)).splitlines()
    assert title == """NFG 1 R "Cafe 'x' } /" { "Player 1" "Player 2" }"""
    assert comment == '''"Nodes: a', b/, ?"'''


def test_only_a_result_has_a_subgame():
    with pytest.raises(ScenarioError, match="result: expected"):
        to_nfg(preset("one-g2"))
