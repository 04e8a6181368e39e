"""GML, with labels missing or repeated, repeated edges and text in any script."""

import html
import re
from collections.abc import Iterator
from typing import Any

from blotto_core.files.graphs.builder import GraphBuilder, flag
from blotto_core.files.graphs.tokens import Tokens
from blotto_core.files.limits import MAX_NESTING, too_deep

_TOKEN = re.compile(
    r'(?>\s++|#[^\n]*+)*+(?:(?P<string>"[^"]*+")|(?P<word>[^\s\[\]"]++)|(?P<mark>.)|\Z)'
)
_ENTITY = re.compile(r"&(#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{1,32});")


def read_gml(text: str, graph: GraphBuilder) -> None:
    tokens = Tokens(text, _TOKEN)
    graphs, is_yed = 0, False
    while tokens.kind:
        key = _key(tokens)
        graphs += key == "graph"
        if key == "graph" and graphs == 1:
            _read_graph(tokens, graph, is_yed)
        else:
            is_yed |= (key, _value(tokens, 1)) == ("creator", "yFiles")
    if graphs > 1:
        graph.notes.ignored.append(f"All but the first of the file's {graphs} graphs.")


def _read_graph(tokens: Tokens, graph: GraphBuilder, is_yed: bool) -> None:
    directed = None
    edges = []  # The graph may say that it is directed only after its edges.
    for key, value in _pairs(tokens, 1):
        if key == "directed":
            directed = flag("directed", value)
        elif key == "node" and isinstance(value, dict):
            _add_node(value, graph)
        elif key == "edge" and isinstance(value, dict):
            edges.append(value)
        elif key == "crs":
            graph.is_map(str(value))
        elif key not in ("multigraph", "hierarchic") and value:
            graph.unused("Graph attributes", [key])
    if directed is None and edges:
        graph.notes.assumed.append("The file has no “directed 1”, so in GML it is undirected.")
    for edge in edges:
        tail, head = _text(edge.pop("source", None)), _text(edge.pop("target", None))
        line, caption = _drawing(edge)
        both_ways = not flag("directed", edge.pop("directed", bool(directed)))
        arrows = line.get("sourcearrow"), line.get("targetarrow")
        if any(arrows) or (is_yed and line and "arrow" not in line):
            tail, head, both_ways = graph.as_drawn(tail, head, *arrows)
        edge.pop("id", None)
        if "text" in caption:
            edge.setdefault("label", caption["text"])
        graph.edge(tail, head, both_ways or line.get("arrow") == "both", edge)


def _drawing(element: dict[str, Any]) -> list[dict[str, Any]]:
    """Take out how a node or an edge is drawn, and how its label is."""
    parts = (element.pop(key, None) for key in ("graphics", "labelgraphics"))
    return [part if isinstance(part, dict) else {} for part in parts]


def _add_node(node: dict[str, Any], graph: GraphBuilder) -> None:
    box, caption = _drawing(node)
    label = _text(node.pop("label", None) or node.pop("name", None) or caption.get("text"))
    key = _text(node.pop("id", label))
    if node.pop("isgroup", "0") == "1":
        graph.groups.append(key or "")
    node.pop("gid", None)
    graph.new_node(key, label or "", node | {at: box[at] for at in "xy" if at in box})


def _text(value: object) -> str | None:
    return value if isinstance(value, str) else None


def _pairs(tokens: Tokens, depth: int) -> Iterator[tuple[str, Any]]:
    if depth > MAX_NESTING:
        raise too_deep()
    tokens.expect("[")
    while not tokens.skip("]"):
        yield _key(tokens), _value(tokens, depth + 1)


def _key(tokens: Tokens) -> str:
    if tokens.kind != "word" or tokens.text[0].isdigit():
        raise tokens.unexpected("a key such as node, or ']'")
    return tokens.take().lower()


def _value(tokens: Tokens, depth: int) -> Any:
    if tokens.kind == "word":
        return tokens.take()
    if tokens.kind == "string":
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), tokens.take()[1:-1])
    if tokens.text != "[":
        raise tokens.unexpected("a value")
    return dict(_pairs(tokens, depth))
