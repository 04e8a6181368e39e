"""Edge lists and adjacency matrices."""

import pytest

from blotto_core import ScenarioError


def edges_of(preview):
    return " ".join(sorted(f"{tail}>{head}" for tail, head in preview.scenario.edges))


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\nc a",
        "a,b\nb,c\nc,a\n",
        "a\tb\nb\tc\n\n\nc\ta",
        "a;b;0,5\nb;c;1,5\nc;a;2",
        "a b 0,5\nb c 1,5\nc a 2,5",
        "a   b  2\nb c\nc a",
        '"a", "b"\n"b", "c"\n"c", "a"',
        "Source,Target,Weight\na,b,1\nb,c,2\nc,a,3\nTotal,,6",
        "weight,TO,FROM\n1,b,a\n2,c,b\n3,a,c",
        ",source,target\n0,a,b\n1,b,c\n2,c,a",
        "city,neighbour,km\na,b,1\nb,c,2\nc,a,3",
        "u v\na b\nb c\nc a",
        "Roads of the region, 2024\n\nfrom,to\na,b\nb,c\nc,a",
        "My road network\na b\nb c\nc a",
        "My roads\n\na b\nb c\nc a",
        "Roads\na,b\nb,c\nc,a",
        "Exported by:,someone\nRows:,3\na,b\nb,c\nc,a",
        "# Roads, all one-way\n#from to\na b\nb c # the bridge\nc a",
        "a b {}\nb c {'weight': 2, 'x': 1}\nc a {}",
        "a -> b -> c\na <- c",
        "[('a', 'b'), ('b', 'c'), ('c', 'a')]",
        "node,node,weight\na,b,1\nb,c,2\nc,a,3",
        "a->b\nb->c\nc->a",
        "a,b\nB,c\nc,a\nb,c",
        "sep=;\na;b\nb;c\nc;a",
        "| from | to |\n|---|---|\n| a | b |\n| b | c |\n| c | a |",
        ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0",
        ",c,a,b\na,0,0,1\nb,1,0,0\nc,0,1,0",
        "node;A;B;C\na;;x;\nb;;;x\nc;x;;",
        "  a b c\na 0 1 0\nb 0 0 1\nc 1 0 0",
        '"a","b","c"\n"a",0,1,0\n"b",0,0,1\n"c",1,0,0',
        "Who reaches whom\n\n,a,b,c,Total\na,0,2.5,0,2.5\nb,0,0,1,1\nc,1,0,0,1\nTotal,1,2.5,1,4.5",
        "c,b,a,\n0,1,0,a\n1,0,0,b\n0,0,1,c",
        "to\\from,a,b,c\na,0,0,1\nb,1,0,0\nc,0,1,0",
        ",a,b,c\n,-,-,-\na,0,1,0\nb,0,0,1\nc,1,0,0",
        ",a,b,c\na,-,1,-\nb,-,-,1\nc,1,-,-",
        ",u,v,length\n,,,km\n0,a,b,1\n1,b,c,2\n2,c,a,3",
        "a\xa0-> b\nb\xa0-> c\nc\xa0-> a",
        "a,b,c\n0,1,0\n0,0,1\n1,0,0",
        "a,0,1,0\nb,0,0,1\nc,1,0,0",
    ],
)
def test_a_ring_however_it_is_written(read, text):
    preview = read(text)
    assert (preview.scenario.nodes, edges_of(preview)) == (("a", "b", "c"), "a>b b>c c>a")


@pytest.mark.parametrize(
    "text",
    [
        "2 3\n1 2\n3 1",
        "(1, 2)\n(2, 3)\n(3, 1)",
        "Node,Neighbour\n1,2\n2,3\n3,1",
        ",1.0,2.0,3.0\n1,0,1,0\n2,0,0,1\n3,1,0,0",
        "1,2,5\n2,3,1\n3,1,2",
        "left right\n1 2\n2 3\n3 1",
        "0 1 0\n0 0 1\n1 0 0",
        "0.000e+00 1.000e+00 0.000e+00\n0 0 1\n1 0 0",
        "0,4,0\n0,0,2\n7,0,0",
        "[[0, 1, 0],\n [0, 0, 1],\n [1, 0, 0]]",
        "[[0 1 0]\n [0 0 1]\n [1 0 0]]",
        ",1,2,3\n1,0,1,0\n2,0,0,1\n3,1,0,0",
        "\t3\t1\t2\n1\t0\t0\t1\n2\t1\t0\t0\n3\t0\t1\t0",
        "1 2 3\n1 0 1 0\n2 0 0 1\n3 1 0 0",
        "0,1,2,3\n1,0,1,0\n2,0,0,1\n3,1,0,0",
        "node,1,2,3\n1,0,1,0\n2,0,0,1\n3,1,0,0",
        "1,2,3\n0,1,0\n0,0,1\n1,0,0",
    ],
)
def test_a_ring_with_numbers_for_names(read, text):
    preview = read(text)
    assert (preview.scenario.nodes, edges_of(preview)) == (("1", "2", "3"), "1>2 2>3 3>1")


@pytest.mark.parametrize("arrow", ["->", "-", "--"])
def test_arrows_between_the_games_own_nodes_are_no_amounts(read, cities, arrow):
    preview = read(f"Oslo {arrow} Zürich 3\nZürich {arrow} Oslo 4", current=cities)
    assert edges_of(preview) == "Oslo>Zürich Zürich>Oslo"


def test_the_way_a_matrix_is_read_is_said_and_can_be_flipped(read, said):
    text = ",a,b\na,0,1\nb,0,0"
    usual, papers = read(text), read(text, matrix="columns")
    assert (edges_of(usual), usual.notes[0].matrix) == ("a>b", "rows")
    assert "row to column" in said(usual, "assumed")
    assert (edges_of(papers), papers.notes[0].matrix) == ("b>a", "columns")
    assert "as the paper does" in said(papers, "read")


@pytest.mark.parametrize(
    ("text", "choices", "edges"),
    [
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed", {}, "a>b b>a b>c"),
        ("a -- b\nb -> c", {}, "a>b b>a b>c"),
        ("a b", {"undirected": True}, "a>b b>a"),
        ("start end\nend start\nend x", {}, "end>start end>x start>end"),
        ("New York,Los Angeles\nLos Angeles,Rio", {}, "Los Angeles>Rio New York>Los Angeles"),
        ("a,b\na\tx,b", {}, "a x>b a>b"),
        ("a,0\n0,b\nb,c\nc,a", {}, "0>b a>0 b>c c>a"),
        ("a,1\na,2", {}, "a>1 a>2"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", {}, "(0, 0)>(0, 1) (0, 1)>(1, 1)"),
        ("#1,#2\n#2,#3", {}, "#1>#2 #2>#3"),
        ("r1,r2\nr2,p1\np1,p2", {}, "p1>p2 r1>r2 r2>p1"),
        ("p1 p2 5\np2 p3 1", {}, "p1>p2 p2>p3"),
        ("a,A\nA,b", {"match_case": True}, "A>b a>A"),
        ("here,there\na,b", {"header": True}, "a>b"),
        ("from,to\na,b", {"header": False}, "a>b from>to"),
        ("0 1\n1 1", {"graph_format": "edges"}, "0>1 1>1"),
        ("0 1\n1 1", {"graph_format": "matrix"}, "1>2 2>1 2>2"),
        ("0,2,3\n2,0,0\n3,0,0", {}, "1>2 1>3 2>1 3>1"),
        ("a,b\n\nc,d\nd,e\ne,c", {}, "a>b c>d d>e e>c"),
    ],
)
def test_edges(read, text, choices, edges):
    assert edges_of(read(text, **choices)) == edges


def test_what_an_edge_list_leaves_out_is_said(read, said):
    preview = read("Roads\nfrom,to,km\na,b,3\na,b,4\nc")
    assert preview.scenario.nodes == ("a", "b", "c")
    for part in ("'Roads'", "'km'", "1 repeated edge"):
        assert part in said(preview, "ignored")
    assert "'b', 'b.'" in said(read("a,b\nb.,a"), "assumed")
    assert "If it is a header" in said(read("here,there\na,b"), "assumed")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 1\n1 0", "a matrix or an edge list"),
        (",a,b,c\na,0,1,0\nb,0,0,1\nd,1,0,0", "'d' has a row but no column, and 'c' has a column"),
        (",a,b,c\na,0,1,0\nb,0,0,1", "'c' has a column but no row"),
        (",a,b,c\nx,0,1,0\ny,0,0,1\nz,1,0,0", "same names on both sides"),
        (",a,b,b\na,0,1,0\nb,0,0,1\nb,1,0,0", "two rows or columns named 'b'"),
        (",a,b,c\na,0,1,0\nb,0,0,oops\nc,1,0,0", "line 3, column 4: .* got 'oops'"),
        (",a,b\na,0,-1\nb,0,0", "line 2, column 3: .* got '-1'"),
        ("0 1 0 1\n0 0 1 0\n1 0 0 0", "3 rows and 4 columns"),
        ("0 1 0\n0 0\n1 0 0", "line 2 has 2 entries"),
        ("from,to,km\na,b,1\nb,,2", "line 3, column 2: the edge lacks a node"),
        ("a,b\nb c\nc,a\na,c", "line 2: 'b c' is not separated"),
        ('a,b\n"b,c\nc,a', "line 2: a quotation mark is never closed"),
        ("?,1,0,0\n0,0,1,0\n1,0,0,1\n0,0,0,0", "line 1, column 1: .* got '\\?'"),
        (",a,b,c", "does not look like a graph"),
        ("from,to\n", "no edges"),
        ("# only\n# comments", "no edges"),
        ("a\nb\nc", "no edges"),
    ],
)
def test_faults_are_named(read, text, cause):
    with pytest.raises(ScenarioError, match=cause):
        read(text, role="graph")
