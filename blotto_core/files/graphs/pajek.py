"""Pajek's networks."""

import io
import re

from blotto_core.files.graphs.builder import GraphBuilder
from blotto_core.files.limits import MAX_EDGE_ENTRIES, too_many
from blotto_core.files.numbers import is_number, parse_typed
from blotto_core.game.validation import ScenarioError, shown

_WORD = re.compile(r'"([^"]*+)"|(\S++)')
_SECTIONS = ("vertices", "arcs", "edges", "arcslist", "edgeslist", "matrix")


def read_pajek(text: str, graph: GraphBuilder) -> None:
    if text.count("\n") > MAX_EDGE_ENTRIES:
        raise too_many("lines", MAX_EDGE_ENTRIES)
    section, matrix_row = "", 0
    for number, line in enumerate(io.StringIO(text), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(line[:20_000])]
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].startswith("*"):
            section, matrix_row = words[0][1:].lower(), 0
            if graph.labels and (section == "vertices" or section not in _SECTIONS):
                graph.notes.ignored.append(f"Everything from line {number} ({shown(words[0])}) on.")
                break
            if section == "vertices":
                if not re.fullmatch("[0-9]{1,9}", "".join(words[1:2])):
                    raise ScenarioError(f"line {number}: expected the number of vertices.")
                for key in range(1, int(words[1]) + 1):
                    graph.node(str(key))
        elif section == "vertices":
            _vertex(words, graph)
        elif section == "matrix":
            matrix_row += 1
            if len(words) != len(graph.labels) or not all(map(is_number, words)):
                raise ScenarioError(f"line {number}: expected a number for each vertex.")
            for column, word in enumerate(words, 1):
                if parse_typed(word):
                    graph.edge(str(matrix_row), str(column), False, {"weight": word})
        elif section in ("arcslist", "edgeslist"):
            for head in words[1:]:
                graph.edge(words[0], head, section == "edgeslist")
        elif section in ("arcs", "edges") and len(words) > 1:
            weight = {"weight": words[2]} if len(words) > 2 and is_number(words[2]) else {}
            graph.edge(words[0], words[1], section == "edges", weight)
        elif section in ("", *_SECTIONS):
            wanted = "the numbers of two vertices" if section else "Pajek's *Vertices"
            raise ScenarioError(f"line {number}: expected {wanted}, got {shown(line.strip())}.")


def _vertex(words: list[str], graph: GraphBuilder) -> None:
    key, *rest = words
    if key == "0" and key not in graph.labels:  # Some programs count from 0.
        count = len(graph.labels)
        graph.labels = dict.fromkeys(map(str, range(count)), "")
    graph.node(key, "".join(rest[:1]), dict(zip("xy", rest[1:], strict=False)))
