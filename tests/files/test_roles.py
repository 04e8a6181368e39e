"""The roles that are proposed for a table's columns, what is said of them, and the user's own."""

# A sample file reads best on one line.
# ruff: noqa: E501

import pickle
from pathlib import Path

import pytest

from blotto_cli.main import main
from blotto_core import ScenarioError, preset
from blotto_core.files.choices import Choices, Refusal, Source
from blotto_core.files.documents import from_bytes
from blotto_core.files.importing import import_game
from blotto_core.files.tables.roles import parse_choices

GEPHI_NODES = "Id,Label,timeset,degree,modularity_class\n0,Mill,,1,0\n1,Dock,,1,0\n2,Gate,,0,1"
GEPHI_EDGES = "Source,Target,Type,Id,Label,timeset,Weight\n0,1,Undirected,0,,,1"


def roles_of(preview):
    return [column.role for column in preview.notes[0].tables[0].columns]


def edges_of(preview):
    return " ".join(sorted(f"{tail}>{head}" for tail, head in preview.scenario.edges))


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        (",u,v,km\n0,a,b,2\n1,b,a,3", "skip from to skip"),
        ("to,from,oneway\na,b,no", "to from direction"),
        ("a;b\nb;c;a\nc;a", "from to to"),
        (",a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,2", "node entries entries skip"),
        (",node,Blue,Red,Value\n0,Oslo,1,2,3", "skip node player1 player2 weight"),
        ("node,p2 r1,p1 r2,p1 r1,p2 r2\nOslo,1,2,3,4", "node player2:1 player1:2 player1:1 player2:2"),
        ("node,variable,value\nOslo,p1,1\nOslo,p2,1", "node player amount"),
    ],
)  # fmt: skip
def test_proposals(read, cities, text, roles):
    assert roles_of(read(text, current=cities)) == roles.split()


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("node,p1,p2,Reserve\nOslo,1,2,3", "numbers under 'Reserve' are not used"),
        ("node,Red,Blue\nOslo,1,2", "player 1 is taken to be 'Red'"),
        ("node,p1,p2,Points\nOslo,1,2,3", "'Points' is taken for the nodes' weights"),
        ("node,p1 big,p1 small\nOslo,1,2", "are taken for robot types 1 to 2"),
        ("node,x,y\nOslo,1,2\nZürich,2,2", "x and y are taken for positions"),
        ("from,to,km\na,b,2", "the numbers in 'km' are not used"),
        ("1,2,3\n2,3,1\n3,1,2\n4,1,3", "might instead go from 'column 1' to 'column 2'"),
        ("here,there,km\n1,2,7\n2,1,7", "No heading says “from” or “to”"),
        ("4 3\n1 2\n2 3\n3 4", "gives the numbers of nodes and edges. If it is an edge"),
        ("3 2\n2 1\n1 3", "If it counts nodes and edges"),
        ("1 2 3\n2 3\n3 1", "a node and all its neighbours"),
        ("hub -> room 1\nhub -> room 2", "A number after a name is read as a part of it"),
        ("a,b,1\nb,c,0\nc,a,1", "A row with 0 under 'column 3' is an edge too"),
        ("from,to,via\na,b,c\nb,c,\nc,a,", "'via' names nodes, but is not used"),
        ("a b\nb c\nTHE END", "Line 3 ('THE', 'END') was read as an edge"),
        ("a,a\nb,b\nc,c\na,b", "join a node to itself"),
        ("#north,a\na,b\nb,a", "These are names, not comments: '#north'"),
        ("1,2,3,4\n2,3,4,5\n3,4,5,6\n4,5,6,7", "These numbers were read as a matrix"),
    ],
)
def test_a_guess_with_a_rival_is_never_silent(read, said, cities, text, doubt):
    assert doubt in said(read(text, current=cities), "assumed")


@pytest.mark.parametrize(
    "text", ["from,to\na,b", "a b\nb c", ",node,Player 1\n0,Oslo,1\n1,Zürich,2\n2,São Paulo,3"]
)
def test_a_plain_table_raises_no_doubt(read, cities, text):
    assert read(text, current=cities).notes[0].assumed == []


@pytest.mark.parametrize(
    ("text", "columns", "edges"),
    [
        ("from,to\na,b", ["from=to", "to=from"], "b>a"),
        ("from,to,via\na,b,c", ["via=to"], "a>c"),
        ("from,to,via\na,b,c", ["2=to", "3=to"], "a>b a>c"),
        ("1,2,3\n2,3,1\n3,1,2\n4,1,3", ["1=from", "2=to"], "1>2 2>3 3>1 4>1"),
        ("from,to\na,b;c", ["to=neighbours"], "a>b a>c"),
        ("a,b,1\nb,c,0\nc,a,1", ["column 3=entries"], "a>b c>a"),
        ("name,pet\nAnn,cat\nBob,dog\nCy,owl", ["name=from"], "Ann>cat Bob>dog Cy>owl"),
        ("0,1,1\n1,0,1\n0,1,0", ["1=from", "2=to"], "0>1 1>0"),
        (",a,b,c\na,0,1,1\nb,0,0,1\nc,1,0,0", ["b=skip"], "a>c c>a"),
    ],
)
def test_chosen_roles_in_a_graph(read, text, columns, edges):
    preview = read(
        text, columns=parse_choices(columns), header=text[0].isalpha() and text[0] != "a"
    )
    assert edges_of(preview) == edges


@pytest.mark.parametrize(
    ("text", "columns", "first", "second"),
    [
        ("node,Red,Blue\nOslo,1,2", ["blue=player1", "red=player2"], [2], [1]),
        ("node,A,B,C\nOslo,1,2,3", ["A=player2", "C=player1"], [3], [1]),
        ("node,x,y\nOslo,1,2", ["x=player1", "y=player2"], [1], [2]),
        ("name,code,p1,p2\nZürich,Oslo,1,2\nOslo,Zürich,0,0", ["code=node"], [1], [2]),
        (",Oslo\nUs,1\nThem,2", ["Us=player2", "Them=player1"], [2], [1]),
        ("node,a,b,c,d\nOslo,1,2,3,4", ["a=player1:2", "b=player1:1", "c=player2", "d=player2"], [2, 1], [3, 4]),
    ],
)  # fmt: skip
def test_chosen_roles_of_amounts(read, said, cities, text, columns, first, second):
    preview = read(text, role="amounts", current=cities, columns=parse_choices(columns))
    game = preview.scenario
    assert (game.player1[:, 2].tolist(), game.player2[:, 2].tolist()) == (first, second)
    assert "is taken to be" not in said(preview, "assumed")


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (["kms=length"], "no table has a column 'kms' .* The columns are 'from', 'to', 'km'"),
        (["km=distance"], "expected COLUMN=ROLE"),
        (["km=to:2"], "expected COLUMN=ROLE"),
        (["to=skip"], "needs a column “from” and a column “to”"),
        (["from=from", "km=from"], "only one column can be 'from'"),
    ],
)
def test_bad_roles_are_named(read, columns, cause):
    with pytest.raises(ScenarioError, match=cause):
        read("from,to,km\na,b,2", columns=parse_choices(columns))


def test_a_refusal_keeps_the_table_for_the_preview(read, cities):
    with pytest.raises(Refusal, match="whose robots") as refusal:
        read("node,A,B,C\nOslo,1,2,3", current=cities)
    (table,) = pickle.loads(pickle.dumps(refusal.value)).notes[0].tables
    assert [(each.name, each.cells) for each in table.columns[:2]] == [
        ("node", ["Oslo"]),
        ("A", ["1"]),
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_gephis_two_tables_are_one_graph(order):
    files = {"n.csv": GEPHI_NODES, "e.csv": GEPHI_EDGES, "s.csv": "node,p1\nGate,3"}
    sources = [Source(name, text.encode()) for name, text in files.items()][::order]
    preview = import_game(sources, Choices(), preset("one-g2"))
    assert (preview.scenario.nodes, edges_of(preview)) == (
        ("Mill", "Dock", "Gate"),
        "Dock>Mill Mill>Dock",
    )
    assert preview.scenario.player1.tolist() == [[0, 0, 3]]


def test_the_command_shows_roles_and_takes_them_per_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("roads.csv").write_text("from,to,km\na,b,2\nb,a,3")
    Path("starts.csv").write_text("node,A,B,C\na,1,2,3\nb,4,5,6")
    command = ["convert", "roads.csv", "starts.csv", "-o", "-"]
    assert main(command) == 2
    assert "[node]  [skip]  [skip]  [skip]" in capsys.readouterr().err
    command += ["--column", "A=player2", "--column", "starts.csv:4=player1", "--horizon", "5/2"]
    assert main([*command, "--column", "3=skip"]) == 2
    assert "several tables have a column 3" in capsys.readouterr().err
    assert main([*command, "--length", "km"]) == 0
    captured = capsys.readouterr()
    game = from_bytes(captured.out.encode())
    assert (game.player1.tolist(), game.player2.tolist()) == ([[3, 6]], [[1, 4]])
    assert (game.edge_lengths, game.horizon) == ((2, 3), 2.5)
    assert "[from]  [to]  [length]" in captured.err
