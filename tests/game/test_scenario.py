import json
import pickle

import networkx as nx
import numpy as np
import pytest

from blotto_core import PRESETS, Mix, Scenario, ScenarioError, preset
from blotto_core.game.scenario import game_key

CYCLIC = {"kind": "cyclic", "ratios": [2, 2, 2]}
NAN = float("nan")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"player1": [[1, 2]]}, "player1, row 1: expected 3 numbers"),
        ({"player1": [[1, 2, 3], [1, 2, 3]]}, "player1: expected 1 row"),
        ({"player2": [[1, -2, 3]]}, "player2, row 1, node '2': must not be negative"),
        ({"player2": [[1, NAN, 3]]}, "node '2': expected a finite number"),
        ({"player2": [[1, "2", 3]]}, "node '2': expected a number"),
        ({"player2": [[1, True, 3]]}, "node '2': expected a number"),
        ({"player2": [[1, 10**400, 3]]}, "too large"),
        ({"player1": None}, "player1: expected a list"),
        ({"nodes": ["1", "2", "2"]}, "nodes: the name '2' is repeated"),
        ({"nodes": []}, "at least one node"),
        ({"nodes": "123"}, "nodes: expected a list"),
        ({"nodes": ["1", "2", " "]}, "name is empty"),
        ({"nodes": list(range(501))}, "the limit is 500"),
        ({"edges": [["1", "9"]]}, "unknown node '9'"),
        ({"edges": [["1"]]}, "edges: expected a .from, to. pair"),
        ({"edges": [["1", ["2"]]]}, "edges: expected text"),
        ({"C": 0}, "C: must be greater than 0"),
        ({"C": float("inf")}, "C: expected a finite number"),
        ({"robots": {"kind": "cyclic", "ratios": [2, 1, 2]}}, "ratios: .* greater than 1"),
        ({"robots": {"kind": "cyclic", "ratios": [2] * 4}}, "four or more .* no defined winner"),
        ({"robots": CYCLIC, "player1": [[1, 1, 1]] * 4}, "player1: .* no defined winner"),
        ({"robots": {"kind": "cyclic"}}, "need three ratios"),
        ({"robots": {"kind": "linear", "ratios": [0]}}, "ratios: must be greater than 0"),
        ({"robots": {"kind": "linear", "ratios": [2] * 10}}, "the limit is 10"),
        ({"robots": {"kind": "homogeneous", "ratios": [2]}}, "no ratios"),
        ({"robots": {"kind": ["cyclic"]}}, "robots.kind: expected one of"),
        ({"robots": "cyclic"}, "robots: expected an object"),
        ({"format": 3, "rounds": 3}, "format: version 3 is newer"),
        ({"format": "1"}, "format: expected a whole number"),
        ({"alow_stay": False}, "Did you mean 'allow_stay'"),
        ({"allow_stay": "no"}, "allow_stay: expected true or false"),
        ({"allow_stay": False, "edges": [["1", "2"], ["2", "1"]]}, "node '3' have no way out"),
        ({"node_weights": [1, -1, 1]}, "node_weights, node '2': must not be negative"),
        ({"positions": [[0, 0]]}, "positions: expected 3 pairs"),
    ],
)
def test_bad_input_names_the_field_and_the_cause(changes, message):
    with pytest.raises(ScenarioError, match=message):
        Scenario.from_dict(preset("one-g2").to_dict() | changes)


def test_a_missing_field_is_named():
    data = preset("one-g2").to_dict()
    del data["C"]
    with pytest.raises(ScenarioError, match="'C' is missing"):
        Scenario.from_dict(data)


@pytest.mark.parametrize("name", PRESETS)
def test_presets_survive_a_round_trip(name):
    game = preset(name)
    assert Scenario.from_dict(json.loads(json.dumps(game.to_dict()))) == game
    assert pickle.loads(pickle.dumps(game)) == game


@pytest.mark.parametrize("name", [*PRESETS[:8], "classic/castles-100", "classic/college-538"])
def test_presets_are_the_known_cases(name, case):
    game, known = preset(name.removeprefix("classic/")), case(name)
    number = dict(zip(game.nodes, known.nodes, strict=True))
    edges = [(number[tail], number[head]) for tail, head in game.edges]
    assert game_key(game.replace(nodes=known.nodes, edges=edges)) == game_key(known)


def test_a_scenario_cannot_be_changed():
    amounts = np.array([1.0, 2.0])
    game = Scenario(nodes=["a", "b"], edges=[], player1=amounts, player2=amounts, C=1)
    amounts[0] = 9
    assert game.player1.tolist() == [[1, 2]]
    with pytest.raises(ValueError, match="read-only"):
        game.player1[0, 0] = 5
    with pytest.raises(AttributeError):
        game.C = 2


def test_only_the_rules_decide_whether_two_games_are_the_same():
    game = preset("one-g2")
    redrawn = game.replace(name="Other", positions=None, edges=game.edges[::-1])
    assert game_key(redrawn) == game_key(game)
    assert game_key(game.replace(C=0.3)) != game_key(game)


def test_a_networkx_graph_is_accepted():
    ring = nx.DiGraph([(1, 2), (2, 3), (3, 1)])
    game = Scenario.from_graph(
        ring, player1={1: 0.7, 3: 0.2, 2: 0.1}, player2=[0.2, 0.2, 0.6], C=0.25
    )
    assert game_key(game) == game_key(preset("one-g2"))
    both_ways = Scenario.from_graph(nx.path_graph("ab"), player1={"a": 1}, player2={"b": 1}, C=1)
    assert both_ways.edges == (("a", "b"), ("b", "a"))
    with pytest.raises(ScenarioError, match="player1: unknown node 'z'"):
        Scenario.from_graph(ring, player1={"z": 1}, player2={}, C=1)


@pytest.mark.parametrize(
    ("chances", "allocations"),
    [([0.5], [[[1]]]), ([1], [[1]]), ([1], [[[-1]]]), ([NAN], [[[1]]]), ([1], [[[1], [1, 2]]])],
)
def test_a_bad_mix_is_refused(chances, allocations):
    with pytest.raises(ScenarioError):
        Mix(chances, allocations)
