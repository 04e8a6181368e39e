"""GraphML, GEXF, GML, DOT and node-link JSON, as their programs and people write them."""

# A sample file reads best on one line.
# ruff: noqa: E501

import io
import json
from pathlib import Path

import networkx as nx
import pytest

from blotto_core import ScenarioError

SAMPLES = Path(__file__).parent / "samples"


def edges_of(preview):
    return " ".join(sorted(f"{tail}>{head}" for tail, head in preview.scenario.edges))


def graphml(body, default="directed"):
    return f'<graphml><graph edgedefault="{default}">{body}</graph></graphml>'


ABC = '<node id="a"/><node id="b"/><node id="c"/>'


def test_yed_names_arrowheads_groups_and_positions(read, said):
    preview = read((SAMPLES / "yed.graphml").read_bytes())
    assert preview.scenario.nodes == ("Zürich", "São Paulo", "Oslo")
    assert edges_of(preview) == "Oslo>São Paulo Oslo>Zürich São Paulo>Oslo Zürich>São Paulo"
    assert preview.scenario.positions == ((0.1, 0.3), (0.9, 0.3), (0.5, 0.7))
    assert "'Abroad'" in said(preview, "ignored")
    assert "'description'" in said(preview, "ignored")


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (graphml(ABC + '<edge source="a" target="b"/><edge source="b" target="c" directed="false"/>'), "a>b b>c c>b"),
        (graphml('<edge source="a" target="b" directed="true"/><edge source="b" target="c"/>' + ABC, "undirected"), "a>b b>c c>b"),
        ('<!DOCTYPE graphml SYSTEM "graphml.dtd">' + graphml(ABC + '<edge source="c" target="a"/>'), "c>a"),
        ('\n <?xml version="1.0"?>' + graphml(ABC + '<EDGE SOURCE="c" TARGET="a"/>', "Directed"), "c>a"),
        (
            '<gexf><graph defaultedgetype="directed"><nodes><node id="0" label="a"/><node id="1" label="b"/>'
            '<node id="c"/></nodes><edges><edge source="0" target="1" weight="2"/>'
            '<edge source="1" target="c" type="mutual"/></edges></graph></gexf>',
            "a>b b>c c>b",
        ),
        (f'<gexf><graph><nodes>{ABC}</nodes><edges><edge source="a" target="b"/></edges></graph></gexf>', "a>b b>a"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 1 target 2 ] directed 1 ]", "1>2"),
        ('Creator "x"\n# note\nGRAPH\n[ node [ id 1 label "東京" ] node [ id 2 label "Z&#252;rich &amp; R&D" ] edge [ source 1 target 2 ] ]', "Zürich & R&D>東京 東京>Zürich & R&D"),
        ('graph [ directed 1 node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]', "x (1)>x (2)"),
        ("digraph { a -> b -> c; }", "a>b b>c"),
        ("strict graph G { a--b }", "a>b b>a"),
        ("/* x */ DiGraph{rankdir=LR; node[shape=box] a->{b c} // d->e\n}", "a>b a>c"),
        ("digraph { a -> b [dir=both]; c -> b [dir=back]; a -> c [style=invis] }", "a>b b>a b>c"),
        ("digraph { subgraph cluster_x { label=X; edge [dir=none]; a -> b } b:n -> c:p:sw }", "a>b b>a b>c"),
        ('digraph { 1 [label="New\\nYork"]; 2 [label=<<b>R&amp;D</b>>]; 1->2; "say \\"" + "hi" -> -1.5 }', 'New York>R&D say "hi>-1.5'),
        ('digraph { node [label="\\N"]; a, b -> Zürich }', "a>Zürich b>Zürich"),
        ('{"directed": true, "nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}', "a>b"),
        ('{"directed": false, "nodes": [{"id": 2}, {"id": 1}], "edges": [{"source": 1, "target": 2}]}', "1>2 2>1"),
        ('{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1}]}', "0>1"),
        ('{"Nodes": [{"name": "a"}, {"name": "b"}], "Links": [{"Source": 1, "Target": 0}]}', "b>a"),
        ('{"nodes": [{"id": [0, 1]}, {"id": [1, 1]}], "edges": [{"source": [0, 1], "target": [1, 1]}]}', "(0, 1)>(1, 1)"),
        ('{"nodes": ["a", "b"], "edges": [["a", "B"]]}', "a>b"),
    ],
)  # fmt: skip
def test_edges(read, text, edges):
    assert edges_of(read(text)) == edges


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g", graphml(ABC + '<edge source="a" target="z"/>'), "'z', which is not the id"),
        ("g", graphml(ABC + '<node id="a"/>'), "two nodes have the id 'a'"),
        ("g", graphml(ABC + '<edge source="a"/>'), "lacks its source or its target"),
        ("g", graphml(ABC + '<edge source="a" target="b"/>', "sideways"), "directed or undirected"),
        ("g", "\n" + graphml('<node id="R&D"/>'), "line 2, column .* not valid XML"),
        ("g", graphml(""), "no nodes"),
        ("g.xml", '<?xml version="1.0"?><svg/>', "neither GraphML nor GEXF"),
        ("g", 'graph [\n node [ id 1 label "a ]\n]', "line 2: .* never closed"),
        ("g", "graph [ node [ id 1 ]", "the end of the file"),
        ("g", "graph { a -> b }", "write digraph"),
        ("g.dot", "a -> b", "expected graph or digraph"),
        ("g", '{"nodes": [{"id": 1}], "link": []}', "unknown field 'link'. Did you mean 'links'"),
        ("g", '{"nodes": [], "links": [], "edges": []}', "both 'links' and 'edges'"),
        ("g", '{"nodes": [{"id": "a"}], "links": [{"source": "a"}]}', "a source and a target"),
        ("g.tgf", "1 a\n2 b\n#\n1 2", "Trivial Graph Format"),
        ("g.txt", "*Vertices 2\n1 a\n*Arcs\n1 3", "'3', which is not the id"),
        ("g.txt", "*Vertices 2\n*Matrix\n0 1 1", "line 3: expected a number for each vertex"),
        ("g", "flowchart LR\n a --> b\n b -->", "line 3 of the Mermaid flowchart: expected a node"),
        ("g", "graph TD\n Old Mill --> b", "line 2 .* expected an arrow"),
        ("g", "<NUMBER OF NODES> 2\n<END OF METADATA>\n1 b 3 ;", "line 3: expected the numbers"),
    ],
)
def test_faults_are_named(read, name, text, cause):
    with pytest.raises(ScenarioError, match=f"^{name}: .*{cause}"):
        read(text, name)


def test_what_is_left_out_or_guessed_is_said(read, said):
    content = {
        "directd": False,
        "nodes": [{"id": "a", "colour": "red"}, {"id": "b"}],
        "links": [{"source": "a", "target": "b", "weight": 2}] * 2,
    }
    preview = read(json.dumps(content))
    for part in ("'directd'", "'colour'", "'weight'", "1 repeated edge"):
        assert part in said(preview, "ignored")
    assert "edges go one way" in said(preview, "assumed")
    assert edges_of(read(json.dumps(content), undirected=True)) == "a>b b>a"


def test_declared_code_page_is_used(read):
    text = '<?xml version="1.0" encoding="windows-1251"?>' + graphml('<node id="Москва"/>')
    assert read(text.encode("cp1251")).scenario.nodes == ("Москва",)


def write_json(graph, file):
    file.write(json.dumps(nx.node_link_data(graph)).encode())


@pytest.mark.parametrize(
    "write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_edgelist, write_json]
)
def test_files_written_by_networkx(read, write):
    graph = nx.DiGraph([("Zürich", "b"), ("b", "c"), ("c", "b"), ("c", "c")])
    graph.edges["b", "c"].update(weight=0.5, road="A1, north")
    write(graph, file := io.BytesIO())
    scenario = read(file.getvalue()).scenario
    assert (scenario.nodes, set(scenario.edges)) == (tuple(graph), set(graph.edges))
