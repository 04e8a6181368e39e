"""Games of every kind and size, with mixes made without solving."""

from base64 import b64decode

import networkx as nx
import numpy as np
import pytest

from blotto_core import Mix, Result, Scenario, expected_utility, preset

HOSTILE = ["<img src=x onerror=alert(1)>", "</script><b>", "%{x} **x** =1+1"]


def _on(graph, kind="homogeneous", ratios=None, most=5, **settings):
    rng = np.random.default_rng(len(graph))
    shape = (3 if kind == "cyclic" else len(ratios or ()) + 1, len(graph))
    amounts = {name: rng.integers(0, most + 1, shape) for name in ("player1", "player2")}
    return Scenario.from_graph(graph, kind=kind, ratios=ratios, **{"C": 1} | amounts | settings)


_GAMES = {
    "one-g2": lambda: preset("one-g2"),
    "linear-g2": lambda: preset("linear-g2"),
    "cyclic-g3": lambda: preset("cyclic-g3"),
    "ratios of 500": lambda: preset("cyclic-g2-i500"),
    "ratios of 1.01": lambda: preset("cyclic-g1").replace(ratios=[1.01] * 3),
    "weighted": lambda: preset("one-weighted-path"),
    "worthless": lambda: preset("one-g2").replace(node_weights=[0, 0, 0]),
    "no staying": lambda: preset("cyclic-g3").replace(allow_stay=False),
    "one node": lambda: _on(nx.empty_graph(1), player1=[2]),
    "two nodes": lambda: _on(nx.path_graph(2), "cyclic", [2, 3, 4]),
    "a segment": lambda: _on(nx.DiGraph({0: [1], 2: []}), player1=[3, 1, 0]),
    "no edges": lambda: _on(nx.empty_graph(4)),
    "no robots": lambda: _on(nx.cycle_graph(4), most=0),
    "no moves at all": lambda: _on(nx.empty_graph(3), most=0, allow_stay=False),
    "thousands": lambda: _on(nx.complete_graph(5), most=9000, C=300),
    "castles": lambda: preset("castles-100"),
    "college": lambda: preset("college-538"),
    "open and cyclic": lambda: _on(nx.complete_graph(8), "cyclic", [2, 2, 2]),
    "ten types": lambda: _on(nx.cycle_graph(7), "linear", [2] * 9),
    "500 nodes": lambda: _on(nx.gnm_random_graph(500, 900, seed=1, directed=True)),
    "hostile": lambda: _on(
        nx.cycle_graph(HOSTILE), "cyclic", [2, 2, 2], name=HOSTILE[1], type_names=HOSTILE
    ),
    "whole, far and closed": lambda: _on(
        nx.cycle_graph(5),
        "linear",
        [2],
        whole_robots=True,
        edge_lengths=[1, 2] * 5,
        speeds={"player1": [2, 0], "player2": [1, 3]},
        horizon=1.5,
        closed=[{"edge": [0, 1], "player": 2, "type": 2}],
        type_names=["Drone", "Rover"],
    ),
}


def _random_result(scenario, strategies=6):
    rng = np.random.default_rng(0)
    mixes = []
    for player in (1, 2):
        sets = [scenario.reachable_set(player, index) for index in range(scenario.type_count)]
        allocations = np.stack([each.sample(rng, strategies) for each in sets], axis=1)
        mixes.append(Mix(rng.dirichlet(np.ones(strategies)), allocations))
    value, total = expected_utility(scenario, *mixes), float(scenario.node_weights.sum())
    band = (-total, total)
    return Result(scenario, value, *mixes, band, band, (), 1.0, 0.02, "auto", 0)


@pytest.fixture
def random_result():
    """Makes a result whose mixes are random legal strategies."""
    return _random_result


@pytest.fixture(scope="session", params=_GAMES)
def result(request):
    return _random_result(_GAMES[request.param]())


@pytest.fixture
def hostile_result():
    return _random_result(_GAMES["hostile"]())


@pytest.fixture
def trace():
    """Finds a figure's one trace of a name, with its binary arrays unpacked."""

    def unpacked(value):
        if not (isinstance(value, dict) and "bdata" in value):
            return value
        shape = [int(size) for size in value["shape"].split(",")]
        return np.frombuffer(b64decode(value["bdata"]), "<f4").astype(float).reshape(shape)

    def find(figure, name):
        (found,) = [each for each in figure["data"] if each.get("name") == name]
        return {key: unpacked(value) for key, value in found.items()}

    return find
