"""Lengths, maps and type names from files, and what a game of format 2 keeps under an import."""

# A sample file reads best on one line.
# ruff: noqa: E501

import io
import json

import networkx as nx
import pytest

from blotto_core import Scenario, ScenarioError
from blotto_core.files.documents import to_bytes

GAME = Scenario(
    nodes=["a", "b", "c"],
    edges=[("a", "b"), ("b", "c"), ("c", "a")],
    kind="linear",
    ratios=[2],
    player1=[[3, 0, 0], [1, 1, 0]],
    player2=[[0, 0, 2], [0, 5, 0]],
    C=1,
    whole_robots=True,
    edge_lengths=[2, 3, 4],
    speeds={"player1": [1, 2], "player2": [3, 4]},
    horizon=2,
    closed=[{"edge": ["a", "b"], "type": 2}, {"edge": ["c", "a"], "player": 1}],
    type_names=["drone", "rover"],
)


def by_networkx(write, **attributes):
    graph = nx.DiGraph([("1", "2", {"km": 2.5, "weight": 9}), ("2", "1", {"km": 4, "weight": 8})])
    for name, values in attributes.items():
        nx.set_node_attributes(graph, dict(zip(graph, values, strict=True)), name)
    write(graph, file := io.BytesIO())
    return file.getvalue()


def as_json(convert):
    return lambda graph, file: file.write(json.dumps(convert(graph)).encode())


WRITERS = [nx.write_graphml, nx.write_gexf, nx.write_gml, *map(as_json, (nx.node_link_data, nx.cytoscape_data, nx.adjacency_data))]  # fmt: skip
WITH_LENGTHS = [
    *((by_networkx(write), "km") for write in [*WRITERS, nx.write_edgelist, as_json(nx.to_dict_of_dicts)]),
    ("digraph { edge [len=4]; 1 -> 2 [len=2.5, penwidth=3]; 2 -> 1 }", "len"),
    ("flowchart LR\n1 -->|2.5 km| 2\n2 -- 4 km --> 1", "label"),
    ('<graphml><key id="k" for="edge" attr.name="km"><default>4</default></key><graph><node id="1"/><node id="2"/><edge source="1" target="2"><data key="k">2.5</data></edge><edge source="2" target="1"/></graph></graphml>', "km"),
    ('graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 label "2,5" ] edge [ source 2 target 1 LabelGraphics [ text "4" ] ] ]', "label"),
    ("*Vertices 2\n*Arcs\n1 2 2.5\n2 1 4 c Blue", "weight"),
    ("<END OF METADATA>\n~ init_node term_node capacity length ;\n1 2 900 2.5 ;\n2 1 800 4 ;", "length"),
    ("from;to;Km\n1;2;2,5\n2;1;4\n2;1;7", "Km"),
    ("1 2 2.5\n2 1 4", "column 3"),
    ("1 -> 2: 2.5\n2 -> 1: 4", "column 4"),
    (",1,2\n1,0,2.5\n2,4,0", "entries"),
    ("from,to,value\n1,1,0\n1,2,2.5\n2,1,4\n2,2,0", "value"),
]  # fmt: skip


@pytest.mark.parametrize(("content", "name"), WITH_LENGTHS, ids=range(len(WITH_LENGTHS)))
def test_lengths_are_offered_and_taken_only_on_request(read, said, content, name):
    plain, asked = read(content, role="graph"), read(content, role="graph", length=name.upper())
    assert plain.scenario.to_dict()["format"] == 1
    assert plain.notes[0].lengths[0] == name
    assert "(--length " in said(plain, "assumed")
    lengths = dict(zip(asked.scenario.edges, asked.scenario.edge_lengths, strict=True))
    assert lengths == {("1", "2"): 2.5, ("2", "1"): 4}
    assert "2 of the 2 edges are longer" in said(asked, "assumed")


def test_both_ways_and_gaps(read, said):
    preview = read("from,to,km\na,b,3\nb,a,2\nb,c,", length="km", undirected=True, horizon=2)
    assert preview.scenario.edge_lengths == (2, 2, 1, 1)
    assert "Length 1 where 'km' is missing, on 1 edge" in said(preview, "assumed")
    assert "longer" not in said(preview, "assumed")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,to,km\na,b,0", "'km'.* from 'a' to 'b': must be greater than 0"),
        ("from,to,km\na,b,far", "expected a number, got 'far'"),
        ("from,to,km\na,b,2 km\nb,a,300 m", "is in m, but others are in km"),
        ("from,to,miles\na,b,2", "no edge has a 'km' .* Numbers are in 'miles'"),
        ("node,p1\nOslo,1", "taken from a graph file"),
    ],
)
def test_bad_lengths_are_named(read, cities, text, cause):
    with pytest.raises(ScenarioError, match=cause):
        read(text, length="km", current=cities)


@pytest.mark.parametrize("write", WRITERS)
def test_north_is_on_top_and_a_degree_east_is_shorter(read, write):
    data = by_networkx(write, Latitude=[59, 61], Longitude=[179, -179])
    assert read(data).scenario.positions == ((0.3, 0.9), (0.7, 0.1))
    assert read(data, flip_y=True).scenario.positions == ((0.3, 0.1), (0.7, 0.9))


def test_a_table_of_places_draws_the_current_game(read):
    game = read("name;lat;lng\nb;1,0;0\na;0;0\nc;0;1", current=GAME).scenario
    assert game.positions == ((0.1, 0.9), (0.1, 0.1), (0.9, 0.9))
    assert game.replace(positions=None) == GAME


def test_type_names_alone_do_not_change_the_format(read, said, cities):
    text = "node,p1 drone,p1 rover\nOslo,1,2"
    plain = read(text, current=cities)
    assert plain.scenario.to_dict()["format"] == 1
    assert "(--keep-type-names)" in said(plain, "ignored")
    for names in (read(text, current=cities, keep_type_names=True), read(text, current=cities, horizon=2)):  # fmt: skip
        assert names.scenario.type_names == ("drone", "rover")


def test_a_whole_game_keeps_every_rule(read, cities):
    assert read(to_bytes(GAME), current=cities).scenario == GAME
    assert read(to_bytes(cities), current=GAME).scenario == cities
    assert read(to_bytes(GAME), role="graph", current=cities).scenario.edge_lengths == (2, 3, 4)


def test_amounts_follow_the_games_type_names_and_keep_its_rules(read):
    game = read("node,P1 Rover,P1 Drone\nb,7,2", current=GAME).scenario
    assert game == GAME.replace(player1=[[0, 2, 0], [0, 7, 0]])


def test_other_amounts_say_what_they_drop(read, said):
    preview = read("node,p1,p2\nb,0.5,2", current=GAME)
    game = preview.scenario
    assert (game.whole_robots, game.speeds, game.type_names) == (False, None, None)
    assert (game.edge_lengths, game.horizon, game.closed) == ((2, 3, 4), 2, GAME.closed[1:])
    for part in ("no longer whole", "speeds and names are dropped", "is gone: 1 of 2"):
        assert part in said(preview, "assumed")


def test_a_new_graph_keeps_the_rules_of_the_edges_that_remain(read, said):
    preview = read("from,to\nB,C\nA,B\nC,d", current=GAME)
    game = preview.scenario
    assert (game.edge_lengths, game.speeds, game.whole_robots) == ((3, 2, 1), GAME.speeds, True)
    assert [dict(each) for each in game.closed] == [{"edge": ("A", "B"), "type": 2}]
    assert "lengths stay on 2 edges" in said(preview, "assumed")


def test_whole_robots_are_spread_whole_on_other_nodes(read, said):
    preview = read("x,y\ny,x", current=GAME)
    assert preview.scenario.player2.tolist() == [[1, 1], [3, 2]]
    assert "edge lengths are dropped" in said(preview, "assumed")
