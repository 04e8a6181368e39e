"""Every text format, saved as people's programs save it, gives the same game."""

import json
import unicodedata
from pathlib import Path

import pytest

from blotto_core import ScenarioError
from blotto_core.files.documents import from_bytes, to_bytes

FILES = {
    "graphml": (Path(__file__).parent / "samples" / "yed.graphml").read_text(encoding="utf-8"),
    "gexf": '<gexf><graph>\n<nodes><node id="0" label="Zürich"/></nodes>\n</graph></gexf>',
    "gml": 'graph [\n# one node\nnode [ id 1 label "Zürich" ]\n]',
    "dot": "digraph {\n// one edge\nZürich -> Oslo\n}",
    "node-link": '{"nodes": [{"id": "Zürich"}],\n"links": []}',
    "edges": "from,to\nZürich,Oslo\nOslo,São Paulo",
    "matrix": ",Zürich,Oslo\nZürich,0,1\nOslo,0,0",
    "amounts": "node;Player 1\nZürich;0,5\nOslo;2",
    "scenario": json.dumps(
        {"nodes": ["Zürich"], "edges": [], "robots": {"kind": "homogeneous"}, "C": 1}
        | {"player1": [[1]], "player2": [[2]]},
        ensure_ascii=False,
        indent=1,
    ),
}
FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n") + "\n\n",
    "accents apart": lambda text: unicodedata.normalize("NFD", text),
    "code fence": lambda text: f"```text\n{text}\n```\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_same_game(read, cities, form):
    for text in FILES.values():
        assert (
            read(FORMS[form](text), current=cities).scenario == read(text, current=cities).scenario
        )


def test_a_guessed_code_page_is_never_silent(read, said, cities):
    assert "cp1252): line 2 has 'Zürich'" in said(read(FILES["edges"].encode("cp1252")), "assumed")
    with pytest.warns(UnicodeWarning, match="cp1252"):
        assert from_bytes(to_bytes(cities).decode().encode("cp1252")) == cities


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Москва", "cp1251"),
        ("Łódź", "cp1250"),
        ("北京", "gbk"),
        ("東京都", "cp932"),
        ("Zürich", "cp850"),
    ],
)
def test_other_code_pages_need_a_choice_or_known_names(read, name, encoding):
    edges = f"a,{name}".encode(encoding)
    with pytest.raises(ScenarioError, match=r"line 1: .* code page"):
        read(edges)
    game = read(edges, encoding=encoding).scenario
    assert game.nodes == ("a", name)
    amounts = f"node,Player 1\n{name},3".encode(encoding)
    assert read(amounts, current=game).scenario.player1.tolist() == [[0, 3]]


@pytest.mark.parametrize(
    ("data", "choices", "cause"),
    [
        ("Zürich,b\n".encode() + "b,Genève".encode("cp1252"), {}, "line 2: 'Genève' is not UTF-8"),
        (b"a,\xfc", {"encoding": "klingon"}, "'klingon' is unknown"),
        (b" \r\n", {}, "empty"),
        (b"\x7fELF\x02\x01", {}, "not a text file"),
        (b"\xd0\xcf\x11\xe0\xa1", {}, "Save it as xlsx"),
        (b"PK\x03\x04 cut short", {}, "damaged"),
    ],
)
def test_unreadable_bytes(read, data, choices, cause):
    with pytest.raises(ScenarioError, match=cause):
        read(data, **choices)
