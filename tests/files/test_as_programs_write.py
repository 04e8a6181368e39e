"""One graph and one table of amounts, as many programs and people write them."""

# A sample file reads best on one line.
# ruff: noqa: E501

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from blotto_core import Scenario, ScenarioError

ROADS = [(0, 1, 4), (1, 2, 2.5), (2, 3, 7), (3, 0, 3), (0, 2, 6)]
NAMINGS = {
    "words": ["Mill", "Dock", "Gate", "Yard"],
    "spaced": ["Old Mill", "North Dock", "Gate", "1st Yard"],
    "from 0": [0, 1, 2, 3],
    "from 1": [1, 2, 3, 4],
}
BLUE, RED, WORTH = [5, 4, 3, 0], [1, 0, 7, 2], [2, 1, 3, 6]


def roads(names, columns=("source", "target", "km")):
    return pd.DataFrame([(names[a], names[b], km) for a, b, km in ROADS], columns=columns)


def digraph(names):
    graph = nx.DiGraph()
    graph.add_nodes_from(names)
    graph.add_weighted_edges_from((names[a], names[b], km) for a, b, km in ROADS)
    return graph


def matrix(names):
    return nx.to_pandas_adjacency(digraph(names))


def written(write, *arguments, **options):
    write(*arguments[:1], file := io.BytesIO(), *arguments[1:], **options)
    return file.getvalue()


def saved(array, **options):
    np.savetxt(file := io.StringIO(), array, **options)
    return file.getvalue()


def by_r(frame, separator=","):
    """As write.csv, or with spaces write.table: all text quoted, and rows counted from 1."""
    if isinstance(frame.index, pd.RangeIndex):
        frame = frame.set_axis([str(at + 1) for at in range(len(frame))])
    text = (
        frame.rename_axis(None).to_csv(sep=separator, quoting=2, na_rep="NA").replace('"NA"', "NA")
    )
    return text.removeprefix('"" ')


def r_names(frame):
    dotted = (str(name).replace(" ", ".") for name in frame.columns)
    return frame.set_axis(["X" * name[0].isdigit() + name for name in dotted], axis=1)


GRAPHS = {
    "to_csv": lambda n: roads(n).to_csv(),
    "to_csv, u and v": lambda n: roads(n, ["u", "v", "w"]).to_csv(),
    "to_csv, own words": lambda n: roads(n, ["here", "there", "km"]).to_csv(),
    "to_csv, twice": lambda n: pd.read_csv(io.StringIO(roads(n, ["a", "b", "km"]).to_csv())).to_csv(),
    "to_csv, filtered": lambda n: roads(n, ["a", "b", "km"]).set_axis([3, 8, 9, 14, 20]).to_csv(),
    "to_csv, no headings": lambda n: roads(n, None).to_csv(),
    "to_csv, no header": lambda n: roads(n).to_csv(header=False),
    "to_csv, nouns": lambda n: roads(n, ["from_station", "to_station", "km"]).iloc[:, ::-1].to_csv(index=False),
    "to_csv, twins": lambda n: roads(n, ["City 1", "City 2", "km"]).assign(road=list("ABBCD")).iloc[:, [3, 0, 1, 2]].to_csv(index=False),
    "to_csv, ids": lambda n: roads(n, ["a", "b", "km"]).set_axis([f"e{at}" for at in range(5)]).rename_axis("edge").to_csv(),
    "to_csv, large ids": lambda n: roads(n, ["a", "b", "km"]).set_axis([101, 102, 205, 206, 310]).rename_axis("link_id").to_csv(sep=";", decimal=","),
    "printed edges": lambda n: str(roads(n)),
    "printed edges, own words": lambda n: str(roads(n, ["a", "b", "km"])),
    "records": lambda n: roads(n).to_json(orient="records"),
    "columns": lambda n: roads(n).to_json(),
    "split": lambda n: roads(n).to_json(orient="split"),
    "lists": lambda n: str(roads(n).to_dict("list")),
    "write.csv": lambda n: by_r(roads(n, ["V1", "V2", "V3"])),
    "write.table": lambda n: by_r(roads(n, ["from", "to", "weight"]), " "),
    "write.table, V1": lambda n: by_r(roads(n, ["V1", "V2", "V3"]).iloc[:, :2], " "),
    "writetable": lambda n: roads(n, ["EndNodes_1", "EndNodes_2", "Weight"]).to_csv(index=False),
    "matrix": lambda n: matrix(n).to_csv(),
    "matrix, no index": lambda n: matrix(n).to_csv(index=False),
    "matrix, no header": lambda n: matrix(n).reset_index(drop=True).to_csv(),
    "matrix, reset": lambda n: matrix(n).reset_index().to_csv(),
    "matrix, blanks": lambda n: matrix(n).replace(0, np.nan).to_csv(),
    "matrix, inf": lambda n: matrix(n).replace(0, np.inf).to_csv(),
    "matrix, booleans": lambda n: (matrix(n) > 0).to_csv(),
    "matrix, printed": lambda n: str(matrix(n)),
    "matrix, to_json": lambda n: matrix(n).to_json(orient="index"),
    "matrix, R": lambda n: by_r(r_names(matrix(n).replace(0, np.nan)).set_axis(list(map(str, n)))),
    "matrix, R table": lambda n: by_r(r_names(matrix(n)).set_axis(list(map(str, n))), " "),
    "matrix, R columns": lambda n: by_r(matrix(n).set_axis(["V1", "V2", "V3", "V4"], axis=1).set_axis(list(map(str, n)))),
    "crosstab": lambda n: pd.crosstab(roads(n).source, roads(n).target, margins=True).to_csv(),
    "crosstab, printed": lambda n: str(pd.crosstab(roads(n).source, roads(n).target)),
    "pivot": lambda n: roads(n).pivot(index="source", columns="target", values="km").to_csv(),
    "stacked": lambda n: matrix(n).stack().to_csv(),
    "melted": lambda n: matrix(n).reset_index().melt("index").to_csv(index=False),
    "melted by R": lambda n: by_r(matrix(n).stack().reset_index().set_axis(["Var1", "Var2", "value"], axis=1)),
    "neighbours column": lambda n: pd.DataFrame({"node": n, "neighbors": [list(digraph(n)[at]) for at in n]}).to_csv(index=False),
    "adjlist": lambda n: "#p1_amounts.py\n# GMT\n# \n" + "\n".join(nx.generate_adjlist(digraph(n), ";")),
    "edgelist": lambda n: written(nx.write_edgelist, digraph(n), delimiter=","),
    "weighted edgelist": lambda n: written(nx.write_weighted_edgelist, digraph(n), delimiter="\t"),
    "Pajek": lambda n: written(nx.write_pajek, digraph(list(map(str, n)))),
    "edges": lambda n: str(digraph(n).edges),
    "edges, repr": lambda n: repr(digraph(n).edges),
    "edges with data": lambda n: str(digraph(n).edges(data=True)),
    "dict of lists": lambda n: f"graph = {nx.to_dict_of_lists(digraph(n))}",
    "dict of dicts": lambda n: str(nx.to_dict_of_dicts(digraph(n))),
    "dict of weights": lambda n: json.dumps({a: {b: at["weight"] for b, at in near.items()} for a, near in digraph(n).adjacency()}),
    "dict of pairs": lambda n: str({a: [(b, at["weight"]) for b, at in near.items()] for a, near in digraph(n).adjacency()}),
    "dict by edge": lambda n: str(nx.get_edge_attributes(digraph(n), "weight")),
    "adjacency_data": lambda n: json.dumps(nx.adjacency_data(digraph(n))),
    "cytoscape_data": lambda n: json.dumps(nx.cytoscape_data(digraph(n))),
    "Cytoscape's list": lambda n: json.dumps([{"data": {"id": str(at)}} for at in n] + [{"data": {"source": str(a), "target": str(b)}} for a, b in digraph(n).edges]),
    "JSON Graph Format": lambda n: json.dumps({"graph": {"directed": True, "nodes": {f"n{at}": {"label": str(name)} for at, name in enumerate(n)}, "edges": [{"source": f"n{a}", "target": f"n{b}"} for a, b, _ in ROADS]}}),
    **{
        f"typed {line}": lambda n, line=line: "\n".join(line.format(n[a], n[b], km) for a, b, km in ROADS)
        for line in (
            *("{} -> {}: {}", "{} -> {} {}", "{} --> {} ({} km)", "{} → {}, {}", "{} => {}", "{} > {}"),
            *("{0} -{2}-> {1}", "{} -> {};", '"{}" -> "{}" [label={}];', "{1} <- {0}", "- {} -> {}"),
            *("{}\tpp\t{}", "| {} | {} |", "{} & {} & {} \\\\"),
        )
    },
    **{
        f"typed {line}": lambda n, line=line, comma=comma: "\n".join(line.format(at, comma.join(map(str, digraph(n)[at]))) for at in n)
        for line, comma in (("{}: {}", ", "), ("{} -> {}", ", "), ("{}: [{}]", ","), ("{} -> [{}]", ", "), ("{},{}", ","), ("{}\t{}", "; "))
    },
}  # fmt: skip


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("form", GRAPHS)
def test_a_named_graph(read, form, naming):
    names = NAMINGS[naming]
    game = read(GRAPHS[form](names)).scenario
    assert set(game.nodes) == set(map(str, names))
    assert set(game.edges) == {(str(names[a]), str(names[b])) for a, b, _ in ROADS}


ARRAY = matrix(NAMINGS["from 1"]).to_numpy()
NUMBERED = [
    saved(ARRAY),
    saved(ARRAY, fmt="%g", delimiter=",", header="adjacency matrix"),
    saved([(a + 1, b + 1, km) for a, b, km in ROADS]),
    saved([(km, a + 1, b + 1) for a, b, km in ROADS], fmt="%g", header="km source target"),
    *(str(ARRAY), repr(ARRAY), repr(ARRAY.astype("float32")), str(ARRAY > 0), str(ARRAY.tolist())),
    "A = np.array([[0, 1, 1, 0],\n              [0, 0, 1, 0],\n              [0, 0, 0, 1],\n              [1, 0, 0, 0]])",
    "A = [0,1,1,0;\n     0,0,1,0;\n     0,0,0,1;\n     1,0,0,0]",
    "adj = [0 4 6 Inf\n0 0 2.5 0\n0 0 0 7\n3 0 0 0];",
    ">> A\n\nA =\n\n     0     1     1     0\n     0     0     1     0\n     0     0     0     1\n     1     0     0     0\n",
    "   (4,1)        3\n   (1,2)        4\n   (1,3)        6\n   (2,3)        2.5\n   (3,4)        7",
    "4×4 Matrix{Int64}:\n 0  1  1  0\n 0  0  1  0\n 0  0  0  1\n 1  0  0  0",
    "{{0, 1, 1, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}}",
    "{1 -> 2, 2 -> 3, 3 -> 4, 4 -> 1, 1 -> 3}",
    "E = {(1,2), (2,3), (3,4), (4,1), (1,3)}",
    "     [,1] [,2] [,3] [,4]\n[1,]    0    1    1    0\n[2,]    0    0    1    0\n[3,]    0    0    0    1\n[4,]    1    0    0    0",
    "     [,1] [,2]\n[1,]    1    2\n[2,]    2    3\n[3,]    3    4\n[4,]    4    1\n[5,]    1    3",
    "# A tibble: 5 × 2\n   from    to\n  <int> <int>\n1     1     2\n2     2     3\n3     3     4\n4     4     1\n5     1     3",
    "+ 5/5 edges from 1a2b3c4:\n[1] 1->2 2->3 3->4 4->1 1->3",
    "\\begin{bmatrix}\n0 & 1 & 1 & 0 \\\\\n0 & 0 & 1 & 0 \\\\\n0 & 0 & 0 & 1 \\\\\n1 & 0 & 0 & 0\n\\end{bmatrix}",
    "+------+----+\n| from | to |\n+------+----+\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 4 |\n| 4 | 1 |\n| 1 | 3 |\n+------+----+",
    "4\n0 1 1 0\n0 0 1 0\n0 0 0 1\n1 0 0 0",
    "0110\n0010\n0001\n1000",
    "4\n5\n1 2\n2 3\n3 4\n4 1\n1 3",
    "4 5\n1 2 4\n2 3 2\n3 4 7\n4 1 3\n1 3 6",
    "# Directed graph\n# Nodes: 4 Edges: 5\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n4\t1\n1\t3",
    "% asym unweighted\n% 5 4 4\n1 2\n2 3\n3 4\n4 1\n1 3",
    "1 2 3\n2 3\n3 4\n4 1",
    "1 2 40 3 60\n2 3 25\n3 4 70\n4 1 30",
    "1: 2(4), 3(6)\n2: 3(2.5)\n3: 4(7)\n4: 1(3)",
    "1:2,3\n2:3\n3:4\n4:1",
    "4 4 5\n1 2 4\n2 3 2\n3 4 7\n4 1 3\n1 3 6",
    "e 1 2\ne 2 3\ne 3 4\ne 4 1\ne 1 3",
    "edges = [\n  (1, 2),  # the ford\n  (2, 3),\n  (3, 4),\n  (4, 1),\n  (1, 3),\n]",
    "<Compressed Sparse Row sparse array of dtype 'int64'\n\twith 5 stored elements and shape (5, 5)>\n  Coords\tValues\n  (1, 2)\t1\n  (1, 3)\t1\n  (2, 3)\t1\n  (3, 4)\t1\n  (4, 1)\t1",
    "1,2\n2,3\n#2,4\n3,4\n4,1\n1,3",
    "Source,Target,Type,Id,Label,timeset,Weight\n1,2,Directed,0,,,1\n2,3,Directed,1,,,1\n3,4,Directed,2,,,1\n4,1,Directed,3,,,1\n1,3,Directed,4,,,1",
    "*Vertices 4\n*Arcslist\n1 2 3\n2 3\n3 4\n4 1",
    '% roads\n*Vertices 4\n1 "1" 0.1 0.2 0.5\n*Matrix\n0 1 1 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n*Partition x\n*Vertices 4\n1',
    "<NUMBER OF NODES> 4\n<END OF METADATA>\n~ \tInit node \tTerm node \tCapacity \t;\n\t1\t2\t9\t;\n\t2\t3\t9\t;\n3 4 9;\n4 1 9;\n1 3 9;",
    "Our roads:\n\n```mermaid\n---\ntitle: Roads\n---\ngraph TD;\n  %% one-way\n  1 --> 2 & 3; 2 -- 2 km --> 3\n  subgraph East [The east]\n   3 ==> d((4)):::far\n  end\n  d -.->|ferry| 1\n  2 ~~~ d\n  style d fill:#f9f,stroke:#333\n```\nThe end.",
    'a["1"] --> b(2) --> c{3} --> d[(4)] --> a\na-->c',
]  # fmt: skip


@pytest.mark.parametrize("text", NUMBERED)
def test_a_numbered_graph(read, text):
    game = read(text).scenario
    assert sorted(game.nodes) == ["1", "2", "3", "4"]
    assert set(game.edges) == {(str(a + 1), str(b + 1)) for a, b, _ in ROADS}


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a, b -> c\na -> b\nc -> a and b", "a>b a>c b>c c>a c>b"),
        ("From a to b\nFrom b to c", "a>b b>c"),
        ("a-b, b-c", "a>b b>a b>c c>b"),
        ("a–b 4\nb–c 2", "a>b b>a b>c c>b"),
        ("n-1,n-2\nn-2,n-3", "n-1>n-2 n-2>n-3"),
        ("{(a,b), (b,c)}", "a>b b>c"),
        ("{a: [b, c], b: [c]}", "a>b a>c b>c"),
        ("defaultdict(<class 'list'>, {'a': ['b'], 'b': ['c']})", "a>b b>c"),
        ('{"a": [{"to": "b", "km": 2}], "b": [{"to": "a"}]}', "a>b b>a"),
        ("source,b,c,All\na,1,1,2\nb,0,1,1\nAll,1,2,3", "a>b a>c b>c"),
        ('City,Connected to\na,"b, c"\nb,c', "a>b a>c b>c"),
        (",start,mid,end\nstart,0,1,0\nmid,0,0,1\nend,0,0,0", "mid>end start>mid"),
        ('graph\nLR\n x[Mill (old)] -->|"a|b"| y@{ shape: rect, label: "Dock" }', "Mill (old)>Dock"),
    ],
)  # fmt: skip
def test_a_typed_graph(read, text, edges):
    assert " ".join(sorted(map(">".join, read(text).scenario.edges))) == edges


def wide(names, columns=("node", "Player 1", "Player 2")):
    frame = pd.DataFrame(zip(names, BLUE, RED, WORTH, strict=True)).iloc[
        [2, 0, 3, 1], : len(columns)
    ]
    return frame.set_axis(columns, axis=1).reset_index(drop=True)


def long(names, sides=("Player 1", "Player 2"), **headings):
    return wide(names, ("node", *sides)).melt("node", **headings)


AMOUNTS = {
    "to_csv": lambda n: wide(n).to_csv(),
    "to_csv, id": lambda n: wide(n, ("id", "p1", "p2")).to_csv(),
    "to_csv, own word": lambda n: wide(n, ("sector", "p1", "p2")).to_csv(),
    "to_csv, twice": lambda n: pd.read_csv(io.StringIO(wide(n).to_csv())).to_csv(),
    "to_csv, teams": lambda n: wide(n, ("castle", "Attacker", "Defender")).to_csv(),
    "to_csv, index": lambda n: wide(n).set_index("node").rename_axis(None).to_csv(),
    "to_csv, no headings": lambda n: wide(n, (0, 1, 2)).set_index(0).rename_axis("node").to_csv(),
    "to_csv, years": lambda n: wide(n, ("city", 2023, 2024)).to_csv(index=False),
    "to_csv, gaps": lambda n: wide(n).replace({"Player 1": {0: np.nan}, "Player 2": {0: np.nan}}).to_csv(na_rep="NaN"),
    "numbered rows": lambda n: wide(n).set_axis([1, 2, 3, 4]).rename_axis("No.").to_csv(),
    "with ids": lambda n: wide(n, ("node", "Blue", "Red")).set_axis([1, 2, 3, 4]).rename_axis("ID").to_csv(),
    "turned": lambda n: wide(n).set_index("node").T.to_csv(),
    "turned, reset": lambda n: wide(n, ("node", "Blue", "Red")).set_index("node").T.rename_axis("team").reset_index().to_csv(),
    "printed": lambda n: str(wide(n)),
    "printed, index": lambda n: str(wide(n).set_index("node")),
    "printed, turned": lambda n: str(wide(n).set_index("node").rename_axis(None).T),
    "write.csv": lambda n: by_r(r_names(wide(n))),
    "write.csv, turned": lambda n: by_r(r_names(wide(n).set_index("node").T)),
    "write.table": lambda n: by_r(wide(n), " "),
    "write.table, row names": lambda n: by_r(wide(list(map(str, n))).set_index("node"), " "),
    "melt": lambda n: long(n).to_csv(),
    "melt, teams": lambda n: long(n, ("Blue", "Red")).to_csv(index=False),
    "melt, named": lambda n: long(n, ("Blue", "Red"), var_name="team", value_name="n").to_csv(),
    "melt, numbers": lambda n: long(n, (1, 2), var_name="player", value_name="robots").to_csv(),
    "melt, from 0": lambda n: long(n, (0, 1), var_name="player", value_name="robots").to_csv(index=False),
    "melt by R": lambda n: by_r(long(n).set_axis(["Var1", "Var2", "Freq"], axis=1)),
    "stack": lambda n: wide(n).set_index("node").stack().to_csv(),
    "pivot": lambda n: long(n).pivot_table("value", "node", "variable", "sum", margins=True).to_csv(),
    "pivot, turned": lambda n: long(n).pivot_table("value", "variable", "node", "sum", margins=True).to_csv(),
    "pivot, two rows": lambda n: long(n).pivot(index="node", columns="variable").to_csv(),
    "records": lambda n: wide(n).to_json(orient="records"),
    "dict of dicts": lambda n: str(wide(n).set_index("node").to_dict()),
    "with places": lambda n: wide(n, ("name", "Blue", "Red")).assign(lat=[1.5, 2, 3, 4], lon=[7, 5.5, 8, 9]).to_csv(index=False),
    "with kinds": lambda n: wide(n).assign(type=["port", "town", "town", "port"]).to_csv(index=False),
    "pivot table": lambda n: wide(n, ("Row Labels", "Sum of Player 1", "Sum of Player 2")).to_csv(index=False),
    "typed in order": lambda n: "Player 1: 5, 4, 3, 0\nPlayer 2: 1, 0, 7, 2",
    "in order, index": lambda n: pd.DataFrame([BLUE, RED]).to_numpy().__repr__(),
}  # fmt: skip
WITH_WEIGHTS = {
    "teams": lambda n: wide(n, ("Battlefield", "Blue", "Red", "Points")).to_csv(),
    "first": lambda n: wide(n, ("Field", "Alice", "Bob", "Value")).iloc[:, [0, 3, 1, 2]].to_csv(index=False),
    "melted": lambda n: wide(n, ("node", "Player 1", "Player 2", "weight")).melt("node").to_csv(),
    "repeated": lambda n: wide(n, ("node", 1, 2, "weight")).melt(["node", "weight"], var_name="player").to_csv(),
}  # fmt: skip


def game_on(names):
    return Scenario(nodes=names, edges=[], player1=[9] * 4, player2=[8] * 4, C=1)


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("form", [*AMOUNTS, *WITH_WEIGHTS])
def test_amounts(read, form, naming):
    names = NAMINGS[naming]
    game = read((AMOUNTS | WITH_WEIGHTS)[form](names), current=game_on(names)).scenario
    assert (game.nodes, game.edges) == (tuple(map(str, names)), ())
    assert (game.player1.tolist(), game.player2.tolist()) == ([BLUE], [RED])
    assert game.node_weights.tolist() == (WORTH if form in WITH_WEIGHTS else [1] * 4)


def series(names):
    return pd.Series(WORTH, names).iloc[::-1]


SERIES = {
    "to_csv": lambda n: series(n).to_csv(),
    "to_csv, reset": lambda n: series(n).reset_index().to_csv(),
    "no names": lambda n: pd.Series(WORTH).to_csv(index=False),
    "printed": lambda n: str(series(n)),
    "to_json": lambda n: series(n).to_json(),
    "dict": lambda n: f"weights = {series(n).to_dict()}",
    "write.csv": lambda n: by_r(series(list(map(str, n))).to_frame("x")),
    "typed": lambda n: "\n".join(f"{name}: {worth}" for name, worth in series(n).items()),
    "list": lambda n: str(WORTH),
    "MATLAB": lambda n: "w = [2; 1; 3; 6];",
    "R": lambda n: "[1] 2 1 3 6",
}


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("form", SERIES)
def test_one_number_per_node(read, form, naming):
    names = NAMINGS[naming]
    game = read(SERIES[form](names), role="weights", current=game_on(names)).scenario
    assert game.node_weights.tolist() == WORTH


@pytest.mark.parametrize(
    "text",
    [
        "node,Blue drone,Blue rover,Red rover,Red drone\nMill,1,2,4,3",
        "node,drone_blue,rover_blue,drone_red,rover_red\nMill,1,2,3,4",
        ",Blue,,Red,\nnode,drone,rover,drone,rover\nMill,1,2,3,4",
        "team,Blue,Blue,Red,Red\ntype,drone,rover,drone,rover\nnode,,,,\nMill,1,2,3,4",
        "node,Player 1 drone,Player 2 rover,Player 1 rover,Player 2 drone\nMill,1,4,2,3",
        ",node,player,type,count\n0,Mill,1,drone,1\n1,Mill,1,rover,2\n2,Mill,2,rover,4\n3,Mill,2,drone,3",
        "node,variable,value\nMill,P1 drone,1\nMill,P1 rover,2\nMill,P2 drone,3\nMill,P2 rover,4",
        "node,side,vehicle,n\nMill,Blue,drone,1\nMill,Blue,rover,2\nMill,Red,drone,3\nMill,Red,rover,4",
        "node,team,drone,rover\nMill,Blue,1,2\nMill,Red,3,4",
        "player,type,Mill,Dock\nBlue,drone,1,0\nBlue,rover,2,0\nRed,drone,3,0\nRed,rover,4,0",
    ],
)
def test_named_types(read, text):
    game = read(text, current=game_on(NAMINGS["words"]), keep_type_names=True).scenario
    assert (game.player1[:, 0].tolist(), game.player2[:, 0].tolist()) == ([1, 2], [3, 4])
    assert game.type_names == ("drone", "rover")


NO_GRAPHS = {
    "@startuml\nMill --> Dock\nDock --> Mill\n@enduml": "PlantUML",
    "DL n=3\nformat = edgelist1\ndata:\n1 2\n2 3": "UCINET",
    "dl\nn=2\ndata:\n0 1\n1 0": "UCINET",
    "#header\nLEDA.GRAPH\nstring\nint\n-1\n2\n|{a}|\n|{b}|\n1\n1 2 0 |{}|": "LEDA",
    "c roads\np sp 3 2\na 1 2 5\na 2 3 1": "DIMACS",
    "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 3 1": "Matrix Market",
    "1 Mill\n2 Dock\n#\n1 2 road": "Trivial Graph Format",
    "NAME: x\nDIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 1 1": "TSPLIB",
    "sequenceDiagram\n  Alice->>Bob: Hello\n  Bob->>Alice: Hi": "other than a flowchart",
    "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 9\n<END OF METADATA>\nOrigin 1\n 2 : 9;": "table of trips",
    "nodes:\n  - a\n  - b\nedges:\n  - [a, b]": "YAML",
    '{"type": "FeatureCollection", "features": []}': "GeoJSON",
    '{"name": "app", "version": "1.0", "scripts": {"test": "x"}}': "neither a game",
    "import networkx as nx\nG = nx.Graph()\nG.add_edge(1, 2)": "a program",
    "s = [1 1 2];\nt = [2 3 3];\nG = digraph(s,t)": "a program",
    "m <- matrix(c(0,1,1,0), nrow=2)\ng <- graph_from_adjacency_matrix(m)": "a program",
    '<gxl>\n<graph id="g">\n<node id="a"/>\n</graph>\n</gxl>': "XML",
    "\\begin{tikzpicture}\n\\node (a) at (0,0) {a};\n\\draw (a) -- (b);": "TikZ",
    str(np.eye(40, dtype=int)): "left out",
    str(pd.DataFrame(np.eye(70, dtype=int))): "left out",
    "A =\n\n  Columns 1 through 2\n\n 0 1\n 1 0\n 0 0\n\n  Column 3\n\n 1\n 0\n 0": "wrapped",
    "The mill is north of the dock.\nThe dock is by the river, and the gate is shut.\nWe meet at noon.": "graph",
    "Dear class,\nplease hand in your plans by Friday.\nBest wishes,\nYour teacher": "graph|edges",
    "name,email\nAnn,ann@example.org\nBob,bob@example.org\nCy,cy@example.org": "not look like a graph",
    "name,age,city\nAnn,30,Oslo\nBob,30,Rome\nAnn,41,Oslo": "graph",
    "5.1,3.5,1.4,setosa\n4.9,3.0,1.4,setosa\n4.7,3.2,1.3,setosa\n4.6,3.1,1.5,setosa\n5.0,3.6,1.4,setosa": "graph",
    "10 20\n35 41\n52 18\n70 66": "not look like a graph",
    "[server]\nport = 8501\nhost = local\n[theme]\nbase = dark": "graph",
    "2024-01-01 10:00 INFO started\n2024-01-01 10:05 INFO ready\n2024-01-02 09:00 WARN slow": "not look like a graph",
    "a 2\nb {}\nc {}\nb 1\nc {}\nc 0": "not look like a graph",
    "Node\tX\tY\t;\n1\t50\t510\t;\n2\t320\t510\t;": "table of nodes",
}  # fmt: skip


@pytest.mark.parametrize("role", ["auto", "graph"])
@pytest.mark.parametrize("text", NO_GRAPHS, ids=lambda text: text[:30])
def test_other_text_is_no_graph(read, text, role):
    with pytest.raises(
        ScenarioError, match=NO_GRAPHS[text] + "|is square" * (len(NO_GRAPHS[text]) < 12)
    ):
        read(text, role=role)
