"""Each stated limit is refused by name, and what is just inside it opens."""

import io
import json
import zipfile

import pytest

from blotto_core import ScenarioError
from blotto_core.files.documents import load_scenario
from blotto_core.files.limits import MAX_FILE_BYTES


def each(template, count, separator=""):
    return separator.join(template.format(number) for number in range(count))


GRAPHS = {
    "GraphML": lambda n: "<graphml><graph>" + each('<node id="{}"/>', n) + "</graph></graphml>",
    "GEXF": lambda n: (
        "<gexf><graph><nodes>" + each('<node id="{}"/>', n) + "</nodes></graph></gexf>"
    ),
    "GML": lambda n: f"graph [ {each('node [ id {} ] ', n)}]",
    "DOT": lambda n: f"digraph {{ {each('{}', n, ' -> ')} }}",
    "node-link": lambda n: json.dumps({"nodes": [{"id": i} for i in range(n)], "links": []}),
    "Mermaid": lambda n: "flowchart LR\n" + each("{}", n, " --> "),
    "Pajek": lambda n: f"*Vertices {n}",
    "TNTP": lambda n: f"<NUMBER OF NODES> {n}\n<END OF METADATA>\n1 2 ;",
    "neighbours": lambda n: json.dumps({node: [0] for node in range(n)}),
    "edge list": lambda n: each("0,{}\n", n),
    "matrix": lambda n: ("0," * (n - 1) + "0\n") * n,
}


@pytest.mark.parametrize("form", GRAPHS)
def test_500_nodes(read, form):
    assert len(read(GRAPHS[form](500)).scenario.nodes) == 500
    with pytest.raises(ScenarioError, match="more nodes than the limit of 500"):
        read(GRAPHS[form](501))


def test_20_mb(read, tmp_path):
    (tmp_path / "large.json").write_bytes(data := b" " * (MAX_FILE_BYTES + 1))
    with pytest.raises(ScenarioError, match="limit of 20 MB"):
        read(data)
    with pytest.raises(ScenarioError, match="limit of 20 MB"):
        load_scenario(tmp_path / "large.json")


@pytest.mark.parametrize(
    "text",
    [
        '{"nodes": ' + "[" * 50_000,
        "<graphml>" + "<a>" * 50_000,
        "graph [ " + "a [ " * 50_000,
        "digraph " + "{" * 50_000,
        "digraph { a [label=" + "<" * 50_000,
    ],
    ids=lambda text: text[:20],
)
def test_nesting(read, text):
    with pytest.raises(ScenarioError, match="nested deeper than the limit of 32"):
        read(text)


def test_brackets_in_names_are_not_nesting(read):
    name = '\\"' + "[" * 100
    assert read(json.dumps({"nodes": [name], "links": []})).scenario.nodes == (name,)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_never_expanded(read, tmp_path, encoding):
    (tmp_path / "private.txt").write_text("private")
    for definition in ('"text"', f'SYSTEM "{(tmp_path / "private.txt").as_uri()}"'):
        text = f"<!DOCTYPE graphml [<!ENTITY e {definition}>]>" + GRAPHS["GraphML"](1)
        with pytest.raises(ScenarioError, match="never expanded"):
            read(text.replace("<graph>", "<graph>&e;").encode(encoding))


def test_edges_between_groups_are_counted(read, monkeypatch):
    monkeypatch.setattr("blotto_core.files.graphs.builder.MAX_EDGE_ENTRIES", 1000)
    with pytest.raises(ScenarioError, match="more edges"):
        read(f"digraph {{ subgraph s {{ {each('{} ', 20)} }}{' -> subgraph s {}' * 3} }}")


@pytest.fixture
def with_sheet(workbook):
    def with_sheet(xml):
        original = zipfile.ZipFile(io.BytesIO(workbook({"S": [["a", "b"]]})))
        with zipfile.ZipFile(
            output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as copy:
            for name in original.namelist():
                copy.writestr(name, xml if name.endswith("sheet1.xml") else original.read(name))
        return output.getvalue()

    return with_sheet


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        (lambda: " " * (51 * 2**20), "unpacks to more than the limit of 50 MB"),
        (lambda: '<!DOCTYPE a [<!ENTITY e "e">]><a/>', "never expanded"),
        (lambda: "<a>" * 1000, "nested deeper"),
        (lambda: '<a><row><c r="XFD1"><v>1</v></c></row></a>', "more columns"),
        (lambda: "<a>" + '<row><c r="AMA1"><v>1</v></c></row>' * 4000 + "</a>", "more cells"),
        (lambda: '<a><row><c t="s"><v>99</v></c></row></a>', "damaged"),
    ],
)
def test_workbooks(read, with_sheet, xml, cause):
    with pytest.raises(ScenarioError, match=cause):
        read(with_sheet(xml()))


def test_formatting_far_from_the_table_costs_nothing(read, with_sheet):
    cells = '<c r="A1"><v>1</v></c><c r="B1"><v>2</v></c><c r="XFD1" s="1"/>'
    xml = f'<a><row r="1">{cells}</row><row r="1048576"><c r="XFD1048576" s="1"/></row></a>'
    assert read(with_sheet(xml)).scenario.edges == (("1", "2"),)
