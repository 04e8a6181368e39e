"""Processor time to open the largest files, and to refuse those past a limit.

python benchmarks/file_limits.py [WORD]    # only the cases whose name holds WORD
"""

import io
import itertools
import json
import sys
import time
import zipfile
from collections.abc import Callable

import numpy as np

from blotto_core import Mix, Result, Scenario, ScenarioError, expected_utility
from blotto_core.files.choices import Source
from blotto_core.files.documents import to_bytes
from blotto_core.files.importing import import_game
from blotto_core.files.limits import MAX_FILE_BYTES
from blotto_core.game.generators import random_graph
from blotto_core.game.validation import MAX_NODES

NODES = range(MAX_NODES)


def every_node(template: str) -> str:
    return "".join(map(template.format, NODES))


def every_edge(template: str) -> str:
    return "".join(itertools.starmap(template.format, itertools.permutations(NODES, 2)))


def filled(start: str, template: str, end: str = "") -> str:
    """As many numbered copies of ``template`` as fit in the largest file."""
    count = (MAX_FILE_BYTES - 100) // len(template.format(9_999_999).encode())
    return start + "".join(map(template.format, range(count))) + end


def workbook(sheet: str) -> bytes:
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", '<w><sheet name="S" id="1"/></w>')
        archive.writestr("xl/_rels/workbook.xml.rels", '<r><r Id="1" Target="s.xml"/></r>')
        archive.writestr("xl/s.xml", f"<s>{sheet}</s>")
    return output.getvalue()


def sparse_game(size: int, types: int) -> Scenario:
    amounts = np.ones((types, size))
    graph = random_graph(size).named()
    return Scenario(
        **graph, kind="linear", ratios=[2] * (types - 1), player1=amounts, player2=amounts, C=1
    )


def wide_result(size: int, strategies: int) -> bytes:
    game, rng = sparse_game(size, 3), np.random.default_rng(0)
    allocations = game.reachable_set(1).sample(rng, 3 * strategies).reshape(strategies, 3, size)
    mix = Mix(np.full(strategies, 1 / strategies), allocations)
    band = -float(size), float(size)
    value = expected_utility(game, mix, mix)
    return to_bytes(Result(game, value, mix, mix, band, band, (), 1, 0.1, "auto", 0))


def amounts_table() -> str:
    header = "node" + "".join(f",p{player} r{n + 1}" for player in (1, 2) for n in range(10))
    return header + "".join(f"\n{node + 1}" + f",{node}.5" * 20 for node in NODES)


def complete_scenario() -> str:
    content = sparse_game(MAX_NODES, 10).to_dict()
    return json.dumps(content | {"edges": list(itertools.permutations(content["nodes"], 2))})


CASES: dict[str, Callable[[], str | bytes]] = {
    "opens: complete GraphML": lambda: (
        "<graphml><graph>"
        + every_node('<node id="{}"/>')
        + every_edge('<edge source="{}" target="{}"/>')
        + "</graph></graphml>"
    ),
    "opens: complete GML": lambda: (
        "graph [ directed 1 "
        + every_node("node [ id {} ] ")
        + every_edge("edge [ source {} target {} ] ")
        + "]"
    ),
    "opens: complete DOT": lambda: "digraph {" + every_edge("{} -> {};\n") + "}",
    "opens: complete Mermaid": lambda: "flowchart LR\n" + every_edge("{} --> {}\n"),
    "opens: complete Pajek": lambda: f"*Vertices {MAX_NODES}\n0\n*Arcs\n" + every_edge("{} {} 2\n"),
    "opens: complete arrows": lambda: every_edge("n{} -> n{}: 2\n"),
    "opens: complete edge list": lambda: every_edge("n{},n{},1.5\n"),
    "opens: complete matrix": lambda: every_node(",n{}") + every_node("\nn{}" + ",1" * MAX_NODES),
    "opens: complete matrix in a workbook": lambda: workbook(
        every_node("<row>" + "<c><v>1</v></c>" * MAX_NODES + "</row>")
    ),
    "opens: complete scenario": complete_scenario,
    "opens: amounts of 10 types": amounts_table,
    "opens: result, 5 nodes, 2000 strategies": lambda: wide_result(5, 2000),
    "opens: result, 500 nodes, 300 strategies": lambda: wide_result(500, 300),
    "nodes: GraphML": lambda: filled("<graphml><graph>", '<node id="{}"/>'),
    "nodes: GML": lambda: filled("graph [ ", "node [ id {} ]\n"),
    "nodes: DOT": lambda: filled("digraph {", "a -> {};\n"),
    "nodes: node-link": lambda: filled('{"links": [], "nodes": [', '{{"id": {}}},', '"a"]}'),
    "nodes: edge list": lambda: "".join(f"a,{n}\n" for n in range(250_000)),
    "nodes: matrix": lambda: ("0," * 2999 + "0\n") * 3000,
    "rows: edge list": lambda: filled("", "a {}\n"),
    "size: file": lambda: b" " * (MAX_FILE_BYTES + 1),
    "size: workbook": lambda: workbook(" " * 60 * 2**20),
    "nesting: JSON": lambda: '{"nodes": ' + "[" * (MAX_FILE_BYTES - 10),
    "nesting: XML": lambda: filled("<graphml>", "<a>"),
}


def main() -> None:
    current = sparse_game(MAX_NODES, 10)
    for name, make in CASES.items():
        if not all(word in name for word in sys.argv[1:]):
            continue
        content = make()
        data = content.encode() if isinstance(content, str) else content
        started = time.process_time()
        try:
            preview = import_game([Source("file", data)], None, current)
            outcome = f"{len(preview.scenario.edges):,} edges"
        except ScenarioError as error:
            outcome = str(error)[:70]
        seconds = time.process_time() - started
        print(f"{name:42}{len(data) / 2**20:5.1f} MB{seconds:7.2f} s  {outcome}", flush=True)


if __name__ == "__main__":
    main()
