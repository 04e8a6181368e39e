"""Whole robots, distances and type names in the figures."""

import numpy as np

from blotto_core import Scenario, preset
from blotto_core.files.csv_export import strategies_csv
from blotto_ui.figures.analysis.focus import pooled
from blotto_ui.figures.analysis.moves import along_edges, strategy_flows
from blotto_ui.figures.analysis.shapes import nearest_whole
from blotto_ui.figures.reachable import reachable_figure

DETOUR = Scenario(
    nodes=["a", "b", "c"],
    edges=[("a", "b"), ("b", "c"), ("a", "c")],
    edge_lengths=[1, 1, 5],
    player1=[2, 0, 0],
    player2=[2, 0, 0],
    speeds={"player1": [2]},
    whole_robots=True,
    C=1,
)


def test_a_move_counts_on_each_edge_of_its_path():
    flows = strategy_flows(DETOUR, 1, np.array([[0.0, 1, 1]]))
    assert along_edges(DETOUR, 1, flows).tolist() == [[[0, 2, 0], [0, 0, 1], [0, 0, 0]]]


def test_whole_robots_are_points_of_each_players_own_reachable_set(trace):
    first, second = (trace(reachable_figure(DETOUR, player), "Points") for player in (1, 2))
    assert len(first["x"]) == 6
    assert (second["x"].tolist(), second["z"].tolist()) == ([0, 1, 2], [0, 0, 0])


def test_rounding_keeps_the_total():
    assert nearest_whole(np.array([[0.4, 0.35, 0.25], [2.6, 1.7, 0.7]])).tolist() == [
        [1, 0, 0],
        [2, 2, 1],
    ]


def test_ranked_types_are_pooled_only_if_they_move_alike(random_result):
    game = preset("linear-g2").replace(closed=[{"edge": [1, 2], "player": 2}])
    alike = pooled(random_result(game.replace(speeds={"player1": [2, 2, 2]}))).scenario
    assert (alike.type_count, alike.speeds["player1"], alike.closed) == (1, (2,), game.closed)
    unlike = random_result(game.replace(speeds={"player1": [2, 1, 2]}))
    assert pooled(unlike) is unlike


def test_the_strategies_table_names_the_types_as_text(random_result):
    game = preset("linear-g2").replace(type_names=["=1+1", "Jeep", "Bike"])
    rows = strategies_csv(random_result(game, 1)).decode().splitlines()[1:4]
    assert [row.split(",")[3] for row in rows] == ["'=1+1", "Jeep", "Bike"]
