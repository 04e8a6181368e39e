import dataclasses
import itertools
import pickle

import networkx as nx
import numpy as np
import pytest

from blotto_core import Scenario, ScenarioError, load_scenario, preset, save
from blotto_core.files.links import decode_link, encode_link
from blotto_core.game.scenario import game_key, moves, travel

ROAD = {
    "nodes": ["a", "b", "c"],
    "edges": [("a", "b"), ("b", "c")],
    "kind": "linear",
    "ratios": [2],
    "player1": [[2, 0, 0], [1, 0, 0]],
    "player2": [[2, 0, 0], [1, 0, 0]],
    "C": 1,
}
RULES = [
    {"whole_robots": True},
    {"edge_lengths": [0.5, 2]},
    {"speeds": {"player1": [2, 0], "player2": [1, 1]}},
    {"horizon": 2},
    {"closed": [{"edge": ["a", "b"], "player": 2, "type": 1}]},
    {"type_names": ["Drone", "Rover"]},
]


def ends(game, player, robot_type, source=0):
    sources, targets = moves(game, player, robot_type)
    return "".join(game.nodes[target] for target in targets[sources == source])


def test_each_player_and_type_has_its_own_moves():
    game = Scenario(
        **ROAD,
        speeds={"player1": [2, 0], "player2": [2, 2]},
        closed=[{"edge": ["b", "c"], "player": 2, "type": 2}],
    )
    found = [ends(game, player, row) for player in (1, 2) for row in (0, 1)]
    assert found == ["abc", "a", "abc", "ab"]
    assert travel(game, 1, 0).path(0, 2) == [0, 1, 2]


def test_lengths_that_add_up_but_for_rounding_fit():
    game = Scenario(**ROAD, edge_lengths=[0.1, 0.2], horizon=0.3)
    assert ends(game, 1, 0) == "abc"
    assert ends(game.replace(horizon=0.2999999), 1, 0) == "ab"


def test_without_staying_only_a_loop_leads_home():
    ring = preset("one-g2").replace(horizon=3, allow_stay=False)
    assert ends(ring, 1, 0) == "23"
    assert ends(ring.replace(edges=[*ring.edges, (1, 1)]), 1, 0) == "123"


@pytest.mark.parametrize("seed", range(10))
def test_moves_and_paths_agree_with_networkx(seed):
    rng = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(7, 0.3, seed=seed, directed=True)
    nx.set_edge_attributes(graph, {edge: int(rng.integers(1, 4)) for edge in graph.edges}, "km")
    ones = np.ones(7)
    game = Scenario.from_graph(graph, player1=ones, player2=ones, C=1, edge_lengths="km", horizon=4)
    far = dict(nx.all_pairs_dijkstra_path_length(graph, cutoff=4, weight="km"))
    assert set(zip(*moves(game, 1, 0), strict=True)) == {(a, b) for a in far for b in far[a]}
    for source, target in zip(*moves(game, 1, 0), strict=True):
        path = travel(game, 1, 0).path(source, target)
        assert nx.path_weight(graph, path, "km") == far[source][target]
    assert Scenario.from_graph(graph, player1=ones, player2=ones, C=1).edge_lengths is None


def test_defaults_leave_the_game_in_format_1():
    spelt_out = Scenario(
        **ROAD,
        whole_robots=False,
        edge_lengths=[1, 1],
        speeds={"player1": [1, 1], "player2": [1, 1]},
        horizon=1,
        closed=[],
        type_names=["R1", "R2"],
    )
    assert spelt_out.to_dict() == Scenario(**ROAD).to_dict()
    assert spelt_out.to_dict()["format"] == 1
    assert encode_link(spelt_out).startswith("1.")
    assert dataclasses.replace(spelt_out, edges=[]).edges == ()


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: next(iter(rule)))
def test_each_rule_survives_files_links_and_copies(rule, tmp_path):
    game = Scenario(**ROAD, **rule)
    assert game.to_dict().items() >= ({"format": 2} | rule).items()
    save(game, tmp_path / "game.json")
    assert load_scenario(tmp_path / "game.json") == game
    assert encode_link(game).startswith("2.")
    assert decode_link(encode_link(game)) == game
    assert pickle.loads(pickle.dumps(game)) == game.replace() == game
    assert (game_key(game) == game_key(Scenario(**ROAD))) == ("type_names" in rule)


def test_remaining_edges_keep_their_lengths_and_closures():
    closed = [{"edge": ("a", "b")}, {"edge": ("b", "c")}]
    game = Scenario(**ROAD, edge_lengths=[2, 3], closed=closed)
    changed = game.replace(edges=[("c", "a"), ("b", "c")])
    assert (changed.edge_lengths, list(changed.closed)) == ((1, 3), closed[1:])
    assert game_key(game.replace(edges=game.edges[::-1])) == game_key(game)


def test_of_a_repeated_edge_the_shortest_counts():
    edges = [("a", "b"), ("b", "c"), ("a", "b")]
    assert Scenario(**ROAD | {"edges": edges}, edge_lengths=[5, 2, 3]).edge_lengths == (3, 2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"whole_robots": True, "player2": [[2.5, 0, 0], [1, 0, 0]]},
            "player2, row 1, node 'a': 2.5 is not a whole number",
        ),
        ({"whole_robots": 1}, "whole_robots: expected true or false"),
        ({"edge_lengths": [1, 0]}, "edge_lengths, edge 'b' → 'c': must be greater than 0"),
        ({"edge_lengths": [1]}, "edge_lengths: expected 2 numbers, one per edge, got 1"),
        ({"speeds": [1, 2]}, "speeds: expected an object"),
        ({"speeds": {"player1": [1]}}, "speeds.player1: expected 2 numbers, one per robot type"),
        ({"speeds": {"player2": [1, -1]}}, "speeds.player2, type 2: must not be negative"),
        ({"speeds": {"player3": [1, 1]}}, "speeds: unknown field 'player3'"),
        ({"horizon": 0}, "horizon: must be greater than 0"),
        ({"closed": [{"edge": ["b", "a"]}]}, "closed, entry 1: there is no edge 'b' → 'a'. Only"),
        ({"closed": [{"edge": ["b", "z"]}]}, "closed, entry 1: .* unknown node 'z'"),
        ({"closed": [["a", "b"]]}, "closed, entry 1: expected an object"),
        ({"closed": [{"edge": ["a", "b"], "player": 0}]}, "player: expected 1 or 2, got 0"),
        ({"closed": [{"edge": ["a", "b"], "type": 3}]}, "type: expected 1 or 2, got 3"),
        ({"type_names": ["a"]}, "type_names: expected 2 names"),
        ({"type_names": ["a", "a"]}, "type_names: the name 'a' is repeated"),
        ({"type_names": ["a", " "]}, "type_names: the name of type 2 is empty"),
        (
            {"allow_stay": False, "speeds": {"player2": [1, 0]}},
            "player2: the robots of type 2 on node 'a' have no way out.* speed × horizon",
        ),
    ],
)
def test_bad_rules_are_named(change, message):
    with pytest.raises(ScenarioError, match=message):
        Scenario(**ROAD | change)


def test_a_set_of_whole_robots_holds_whole_points_only():
    reach = preset("one-weighted-path").replace(whole_robots=True).reachable_set(2)
    expected = {
        (2 - a, 4 + a - b, 1 + b - c, 1 + c)
        for a, b, c in itertools.product(range(3), range(5), range(2))
    }
    assert sorted(map(tuple, reach.points())) == sorted(expected)
    assert reach.points(limit=len(expected) - 1) is None
    assert set(map(tuple, reach.sample(np.random.default_rng(0), 2000))) == expected
    assert reach.contains([1, 5, 1, 1])
    assert not reach.contains([1.5, 4.5, 1, 1])
    assert not (reach.flows([0, 3, 3, 2]) % 1).any()
