"""Long names in little room."""

import itertools
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

from blotto_core import Scenario, preset
from blotto_ui.figures.graph import graph_figure
from blotto_ui.figures.lettering import cut, text_width
from blotto_ui.figures.parts import short_labels
from blotto_ui.figures.sketch import Sketch

TOWNS = ["Wolverhampton", "North Harbour", "North Hospital", "МОСКВА-ЮЖНАЯ", "東京国際空港第一"]
TOWNS += ["Middlesbrough", "Ayr", "Warehouse district 1", "Warehouse district 2"]


def sketched(graph, size, robots=1.0):
    graph = nx.relabel_nodes(graph, dict(zip(graph, TOWNS, strict=False)))
    start = [robots] * len(graph)
    game = Scenario.from_graph(graph, player1=start, player2=start, C=1)
    return ElementTree.fromstring(Sketch(game, *size).plans(1, game.player1[None], [""])[0])


@pytest.mark.parametrize(
    "names",
    [
        preset("college-538").nodes,
        [f"Warehouse district {number}" for number in range(1, 120)],
        [f"{side} bank, pier {pier}" for side in ("North", "South") for pier in "ABC"],
        ["Warehouse district", "Warehouse district 2", "Warehouse yard"],
        [f"The old bridge over the river, {side}" for side in ("north", "south", "west")],
        ["53710048812", "53710048813", "53710099999"],
    ],
)
def test_cut_names_fit_and_can_be_told_apart(names):
    for longest in range(3, 25):
        labels = [cut(name, longest, names) for name in names]
        assert max(map(len, labels)) <= longest
        assert longest < 6 or len(set(labels)) == len(names)
        assert len(set(short_labels(names, longest))) == len(names)


def test_a_cut_name_keeps_its_own_number_and_not_its_place():
    assert short_labels(["Warehouse district 12", "Warehouse district 7"]) == [
        "Warehouse d…12",
        "Warehouse di…7",
    ]


@pytest.mark.parametrize("size", [(180, 200), (270, 200), (720, 440)])
@pytest.mark.parametrize(
    "graph", [nx.path_graph(4), nx.cycle_graph(8), nx.grid_2d_graph(3, 3), nx.complete_graph(9)]
)
def test_a_sketchs_names_are_inside_it_and_apart(graph, size):
    svg = sketched(graph, size)
    spans = []
    for name in svg.findall("text[@class='name']"):
        x, y, font = (float(name.get(each)) for each in ("x", "y", "font-size"))
        spans.append((np.array([x, y]), np.array([text_width(name.text), 0.9]) * font / 2))
    assert len(spans) == len(graph)
    width = float(svg.get("viewBox").split()[2])
    assert all(half[0] - 1 <= middle[0] <= width + 1 - half[0] for middle, half in spans)
    for (first, one), (second, other) in itertools.combinations(spans, 2):
        assert (np.abs(first - second) >= one + other).any()


@pytest.mark.parametrize(("robots", "shown"), [(9999, "9999"), (375e3, "375k"), (2.5e9, "2.5G")])
def test_a_sketchs_large_amounts_are_brief(robots, shown):
    amounts = sketched(nx.path_graph(3), (180, 200), robots).findall("text[@class='amount']")
    assert [each.text for each in amounts] == [shown] * 3


def test_a_graph_of_many_long_names_writes_its_weights_and_large_amounts_briefly():
    start = [375e3] * 6
    game = Scenario.from_graph(
        nx.cycle_graph(TOWNS[:6]), player1=start, player2=start, C=1, node_weights=[2] * 6
    )
    labels = [each["text"] for each in graph_figure(game)["data"] if each.get("mode") == "text"]
    assert labels[:2] == [["375k"] * 6] * 2
    assert all("×2" in name for name in labels[2])
