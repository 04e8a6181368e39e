"""Seeded properties: what is written is read back, and damage never ends in a traceback."""

import contextlib
import csv
import html
import io
import json
import random
import re
import zipfile
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from blotto_core import Scenario, ScenarioError, preset
from blotto_core.files.documents import from_bytes, to_bytes
from blotto_core.files.json_text import _depth
from blotto_core.files.links import decode_link, encode_link
from blotto_core.files.numbers import parse_number
from blotto_core.files.reachability import first_unreachable
from blotto_core.files.tables.roles import ROLES

SAMPLES = Path(__file__).parent / "samples"
SAVED = Path(__file__).parents[1] / "released" / "saved"
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)
ANY_ROLE = [role for roles in ROLES.values() for role in roles]
NAMES = [
    *("a", "B", "7", "12", "0", "n-1", "New York", "Zürich", "Москва", "東京", "R&D", "O'Neil"),
    *("<img src=x onerror=alert(1)>", "**x**", "=1+1", "a,b", "x;y", 'say "hi"', "graph", "[x]"),
]


def random_graph(rng):
    """At least a ring, so that every node is in an edge list, and none looks like a header."""
    nodes = rng.sample(NAMES, rng.randint(3, 7))
    edges = set(zip(nodes, nodes[1:] + nodes[:1], strict=True))
    edges |= {(rng.choice(nodes), rng.choice(nodes)) for _ in range(rng.randint(0, 12))}
    return nodes, rng.sample(sorted(edges), len(edges))


def table(rng, rows):
    output = io.StringIO()
    separator = rng.choice(",;\t")
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    if rng.random() < 0.3:
        rows = [["Table of the week"], [], *rows]
    csv.writer(output, delimiter=separator, quoting=quoting).writerows(rows)
    return output.getvalue()


def write_graphml(rng, nodes, edges):
    parts = [f"<node id={quoteattr(node)}/>" for node in nodes]
    parts += [f"<edge source={quoteattr(a)} target={quoteattr(b)}/>" for a, b in edges]
    return f'<graphml><graph edgedefault="directed">{"".join(parts)}</graph></graphml>'


def write_gexf(rng, nodes, edges):
    parts = [f'<node id="{i}" label={quoteattr(node)}/>' for i, node in enumerate(nodes)]
    parts += [f'<edge source="{nodes.index(a)}" target="{nodes.index(b)}"/>' for a, b in edges]
    return f'<gexf><graph defaultedgetype="directed">{"".join(parts)}</graph></gexf>'


def write_gml(rng, nodes, edges):
    parts = [f'node [ id {i} label "{html.escape(node)}" ]' for i, node in enumerate(nodes)]
    parts += [f"edge [ source {nodes.index(a)} target {nodes.index(b)} ]" for a, b in edges]
    parts.append("directed 1")
    return "graph [ " + rng.choice(" \n").join(rng.sample(parts, len(parts))) + " ]"


def write_dot(rng, nodes, edges):
    lines = (" -> ".join(json.dumps(end, ensure_ascii=False) for end in edge) for edge in edges)
    return "digraph { " + rng.choice([";", "\n", " [color=red] ", " /* x */ "]).join(lines) + " }"


def write_node_link(rng, nodes, edges):
    links = [{"source": a, "target": b} for a, b in edges]
    content = {"nodes": [{"id": node} for node in nodes], rng.choice(["links", "edges"]): links}
    return json.dumps(content | {"directed": True})


def write_mermaid(rng, nodes, edges):
    coded = (re.sub(r"\W", lambda mark: f"#{ord(mark[0])};", node) for node in nodes)
    shapes = ['["{}"]', '(("{}"))', '{{"{}"}}']
    parts = [f"n{i}{rng.choice(shapes).format(label)}" for i, label in enumerate(coded)]
    arrow = rng.choice(["-->", " ==> ", " -.->|far| ", " -- far --> "])
    parts += [f"n{nodes.index(a)}{arrow}n{nodes.index(b)}" for a, b in edges]
    return "flowchart LR\n" + rng.choice(["\n", "; "]).join(rng.sample(parts, len(parts)))


def edge_rows(rng, nodes, edges):
    width = rng.choice([2, 3])
    rows = [[a, b, rng.choice([0.5, 20])][:width] for a, b in edges]
    return [["Source", "Target", "Weight"][:width]] * (rng.random() < 0.5) + rows


def matrix_rows(rng, nodes, edges):
    columns = rng.sample(nodes, len(nodes))
    yes, no = rng.choice([(1, 0), (2.5, 0), (1, "")])
    rows = [[a, *(yes if (a, b) in edges else no for b in columns)] for a in nodes]
    return [[rng.choice(["", "from/to"]), *columns], *rows]


WRITERS = {
    "GraphML": write_graphml,
    "GEXF": write_gexf,
    "GML": write_gml,
    "DOT": write_dot,
    "node-link": write_node_link,
    "Mermaid": write_mermaid,
    "edge list": lambda rng, *graph: table(rng, edge_rows(rng, *graph)),
    "matrix": lambda rng, *graph: table(rng, matrix_rows(rng, *graph)),
}


@pytest.mark.parametrize("form", [*WRITERS, "workbook"])
def test_a_written_graph_is_read_back(read, workbook, form):
    for seed in range(10 if form == "workbook" else 100):
        rng = random.Random(seed)
        nodes, edges = random_graph(rng)
        if form == "workbook":
            content = workbook({"S": rng.choice([edge_rows, matrix_rows])(rng, nodes, edges)})
        else:
            content = WRITERS[form](rng, nodes, edges).encode(rng.choice(["utf-8", "utf-16"]))
        scenario = read(content).scenario
        assert (set(scenario.nodes), set(scenario.edges)) == (set(nodes), set(edges)), seed


def random_amounts(rng):
    """A game, and the rows of a table with its amounts in any order and either way round."""
    size, types = rng.randint(1, 6), rng.randint(1, 4)
    nodes = rng.choice([rng.sample(NAMES, size), [str(number + 1) for number in range(size)]])
    numbers = rng.choice([[0, 1, 2, 3], [0, 0.5, 0.25, 12.75, 3000]])
    first, second = ([rng.choices(numbers, k=size) for _ in range(types)] for _ in range(2))
    robots = {"kind": "linear", "ratios": [2] * (types - 1)} if types > 1 else {}
    game = Scenario(nodes=nodes, edges=[], player1=first, player2=second, C=1, **robots)
    heading = rng.choice(["Player {} R{}", "p{}_type{}", "PLAYER {}: robot {}"])
    order = rng.sample(range(size), size)
    rows = [
        [heading.format(player, robot_type), *(amounts[node] for node in order)]
        for player, table in enumerate((first, second), 1)
        for robot_type, amounts in enumerate(table, 1)
    ]
    rows = [
        [rng.choice(["", "Node"]), *(nodes[node] for node in order)],
        *rng.sample(rows, len(rows)),
    ]
    return game, rng.choice([rows, [list(column) for column in zip(*rows, strict=True)]])


def test_written_amounts_are_read_back(read, workbook):
    for seed in range(300):
        rng = random.Random(seed)
        game, rows = random_amounts(rng)
        spell = rng.choice(
            [
                str,
                lambda x: str(x).replace(".", ","),
                lambda x: f"{x * 100:g}%",
                lambda x: f"{x * 4:g}/4",
            ]
        )
        spelt = [[cell if isinstance(cell, str) else spell(cell) for cell in row] for row in rows]
        content = table(rng, spelt) if seed % 30 else workbook({"S": rows})
        blank = game.replace(player1=game.player1 + 1, player2=game.player2 + 1)
        assert read(content, current=blank).scenario == game, seed


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at, length = rng.randrange(len(data) + 1), rng.choice([0, 1, 1, 2, 9, 60])
        elsewhere = rng.randrange(len(data) + 1)
        marks = [*(bytes([mark]) for mark in b'"\\<>[]{},;\t\n -.0/%#=&\xff\0'), b"null", b"1e999"]
        data[at : at + length] = rng.choice(
            [b"", rng.choice(marks), data[elsewhere : elsewhere + 12]]
        )
    return bytes(data)


def with_damaged_part(rng, data):
    original = zipfile.ZipFile(io.BytesIO(data))
    victim = rng.choice([name for name in original.namelist() if re.match("xl/(?!theme)", name)])
    with zipfile.ZipFile(output := io.BytesIO(), "w") as copy:
        for name in original.namelist():
            copy.writestr(
                name, damaged(rng, original.read(name)) if name == victim else original.read(name)
            )
    return output.getvalue()


@pytest.mark.parametrize(
    "form", [*WRITERS, "amounts", "workbook", "yEd", "scenario", "result", "link"]
)
def test_damage_gives_a_game_or_a_message(read, workbook, form, seeds=range(150)):
    book = workbook({"S": [["node", "Player 1"], [1, 0.5], [2, "1/3"]]})
    fixed = {
        "yEd": (SAMPLES / "yed.graphml").read_bytes(),
        "scenario": (SAVED / "format-1-scenario.json").read_bytes(),
        "result": (SAVED / "format-1-result.json").read_bytes(),
        "link": b"http://localhost/?game=" + (SAVED / "format-1-link.txt").read_bytes(),
        "workbook": book,
    }
    messages = []
    for seed in seeds:
        rng, current = random.Random(seed), preset("one-g2")
        if form in WRITERS:
            data = WRITERS[form](rng, *random_graph(rng)).encode()
        elif form == "amounts":
            current, rows = random_amounts(rng)
            data = table(rng, rows).encode()
        else:
            data = fixed[form]
        damage = with_damaged_part if form == "workbook" and seed % 2 else damaged
        try:
            read(
                damage(rng, data),
                role=rng.choice(["auto", "auto", "graph", "player1"]),
                current=current,
            )
        except ScenarioError as error:
            messages.append(str(error))
    assert messages
    assert max(map(len, messages)) < 1200


def test_any_small_table_gives_a_game_or_a_message(read, seeds=range(600)):
    words = ["", "", "0", "1", "2", "3", "0,5", "a", "b", "node", "type", "player", "Player 1"]
    words += ["R1", "R2", "p2", "Total", "from", "to", "weight", "->", "#", "-", "x"]
    words += ["id", "label", "y", "V1", "V2", "NA", "All", "Blue", "value", "a:", "[1]", "{}"]
    opened = 0
    for seed in seeds:
        rng = random.Random(seed)
        vocabulary = rng.sample(words, rng.randint(2, 10))
        width = rng.randint(1, 5)
        rows = [
            rng.choices(vocabulary, k=width - (rng.random() < 0.1))
            for _ in range(rng.randint(1, 5))
        ]
        choices = {
            "graph_format": rng.choice([None, None, "edges", "neighbours", "matrix"]),
            "header": rng.choice([None, None, True, False]),
            "nodes_in": rng.choice([None, None, "rows", "columns"]),
            "length": rng.choice([None] * 6 + ["3", "entries"]),
            "columns": [(str(rng.randint(1, width)), rng.choice(ANY_ROLE))] * (seed % 4 == 0),
        }
        role = rng.choice(["auto", "graph", "amounts", "player1", "weights"])
        with contextlib.suppress(ScenarioError):
            opened += bool(
                read(table(rng, rows), role=role, current=preset("one-g2"), **choices).notes
            )
    assert opened > len(seeds) / 20


json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text('[]{}"\\a', max_size=5),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text('["a', max_size=2), inner, max_size=3)
    ),
    max_leaves=6,
)


@seeded
@given(json_values)
def test_json_depth(value):
    def depth(value):
        if not isinstance(value, list | dict):
            return 0
        return 1 + max(map(depth, value.values() if isinstance(value, dict) else value), default=0)

    assert _depth(json.dumps(value)) == depth(value)


@seeded
@given(json_values, st.integers(0, 1000))
def test_any_value_in_any_field_gives_a_result_or_a_message(value, choice):
    content = json.loads((SAVED / "format-1-result.json").read_bytes())
    holders = content, content["scenario"], content["player1"], content["history"][0]
    places = [(holder, key) for holder in holders for key in holder]
    holder, key = places[choice % len(places)]
    holder[key] = value
    with contextlib.suppress(ScenarioError):
        assert from_bytes(json.dumps(content).encode()).value == pytest.approx(-0.1)


any_name = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=8)


@seeded
@given(st.lists(any_name.filter(str.strip), min_size=1, max_size=4, unique=True), st.data())
def test_any_scenario_survives_a_file_and_a_link(nodes, data):
    nodes = list(dict.fromkeys([*nodes, "e\u0301", "é", "\ufeffa\r\n"]))
    amounts = st.lists(st.floats(0, 1e15), min_size=len(nodes), max_size=len(nodes))
    scenario = Scenario(
        name=data.draw(any_name),
        nodes=nodes,
        edges=data.draw(st.lists(st.tuples(st.sampled_from(nodes), st.sampled_from(nodes)))),
        player1=data.draw(amounts),
        player2=data.draw(amounts),
        C=data.draw(st.floats(1e-9, 1e9)),
    )
    link = encode_link(scenario)
    assert re.fullmatch(r"[\w.-]+", link, re.ASCII)
    assert from_bytes(to_bytes(scenario)) == decode_link(link) == scenario


@seeded
@given(st.integers(0, 10**11), st.sampled_from([",.", ".,", " ,", "'.", "\xa0,"]))
def test_numbers_in_any_locale(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_number(text) == cents / 100


def test_batched_reachability_agrees_with_the_linear_program():
    rng = np.random.default_rng(0)
    verdicts = []
    for _ in range(15):
        size = int(rng.integers(2, 7))
        start = rng.integers(0, 4, size) * rng.choice([0.1, 1000])
        edges = np.argwhere(rng.random((size, size)) < 0.4).tolist()
        game = Scenario(nodes=range(size), edges=edges, player1=start, player2=start, C=1)
        reachable = game.reachable_set(1)
        inside = np.vstack([reachable.sample(rng, 20), reachable.maximise(rng.random(size))])
        assert first_unreachable(game, 1, 0, inside) is None
        for point in rng.dirichlet(np.ones(size), 4) * start.sum():
            verdicts.append(reachable.contains(point))
            found = first_unreachable(game, 1, 0, np.vstack([inside, point]))
            assert found == (None if verdicts[-1] else len(inside))
    assert set(verdicts) == {True, False}
