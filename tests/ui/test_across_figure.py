"""The heatmap of an amount against C, and the horizon's stops."""

import numpy as np
import pytest

from blotto_core import Mix, Result, Scenario, preset
from blotto_core.game.scenario import moves
from blotto_ui.figures.across import amount_across_figure, most_mixed_node
from blotto_ui.frame.sliders import horizon_stops

GAME = Scenario(
    nodes=["a", "b", "c"], edges=[("b", "c")], player1=[1, 4, 0], player2=[1, 4, 0], C=1
)


def result(game, mix):
    return Result(game, 0, mix, mix, (0, 0), (0, 0), (), 0.1, 1e-6, "auto", 0)


def test_a_column_holds_the_chances_of_its_stop_and_an_unsolved_one_is_empty():
    mixed = result(GAME, Mix([0.25, 0.75], [[[1, 4, 0]], [[1, 1, 3]]]))
    pure = result(GAME, Mix([1], [[[1, 2, 2]]]))
    assert most_mixed_node([mixed, pure]) in (1, 2)
    figure = amount_across_figure(GAME, [0.5, 1, 2], [mixed, None, pure], player=1, node=1)
    heatmap = figure["data"][0]

    def column(index):
        chances = heatmap["z"][:, index]
        return dict(zip(heatmap["y"][chances > 0].round(9), chances[chances > 0], strict=True))

    assert (column(0), column(2)) == ({1: 0.75, 4: 0.25}, {2: 1})
    assert np.isnan(heatmap["z"][:, 1]).all()
    assert np.searchsorted(heatmap["x"], [0.5, 1, 2]).tolist() == [1, 2, 3]
    assert figure["layout"]["shapes"][0]["x0"] == GAME.C


@pytest.mark.parametrize("name", ["one-g2", "linear-g2", "cyclic-g2"])
def test_with_nothing_solved_yet_there_are_still_axes(name):
    figure = amount_across_figure(preset(name), [0.25], [None], player=2, node=0)
    assert np.isfinite(figure["layout"]["xaxis"]["range"]).all()


def test_each_stop_of_the_horizon_opens_a_move():
    game = Scenario(
        nodes=["a", "b", "c"],
        edges=[("a", "b"), ("b", "c")],
        edge_lengths=[1, 2],
        speeds={"player1": [3], "player2": [0]},
        player1=[1, 0, 0],
        player2=[0, 0, 1],
        C=1,
    )
    stops = horizon_stops(game)
    assert stops == [0.167, 0.334, 1]
    assert [(moves(game.replace(horizon=stop), 1)[0] == 0).sum() for stop in stops] == [1, 2, 3]
    assert horizon_stops(game.replace(speeds={"player1": [0], "player2": [0]})) == [1]
