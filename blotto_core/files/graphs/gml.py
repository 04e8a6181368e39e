"""GML, with labels missing or repeated, repeated edges and text in any script."""

import html
import re
from collections.abc import Iterator
from typing import Any

from blotto_core.files.graphs.builder import GraphBuilder, flag
from blotto_core.files.graphs.tokens import Tokens
from blotto_core.files.limits import MAX_NESTING, too_deep

_TOKEN = re.compile(
    r'(?:\s++|#[^\n]*+)*+(?:(?P<string>"[^"]*+")|(?P<word>[^\s\[\]"]++)|(?P<mark>.)|\Z)'
)
_ENTITY = re.compile(r"&(#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{1,32});")
_DRAWING = {"graphics", "labelgraphics"}


def read_gml(text: str, graph: GraphBuilder) -> None:
    tokens = Tokens(text, _TOKEN)
    graphs = 0
    while tokens.kind:
        key = _key(tokens)
        graphs += key == "graph"
        if key == "graph" and graphs == 1:
            _read_graph(tokens, graph)
        else:
            _value(tokens, 1)
    if graphs > 1:
        graph.notes.ignored.append(f"All but the first of the file's {graphs} graphs.")


def _read_graph(tokens: Tokens, graph: GraphBuilder) -> None:
    directed = None
    groups = []
    edges = []  # The graph may say that it is directed only after its edges.
    for key, value in _pairs(tokens, 1):
        if key == "directed":
            directed = flag("directed", value)
        elif key == "node" and isinstance(value, dict):
            if value.pop("isgroup", "0") == "1":
                groups.append(_text(value.get("id")) or "")
            _add_node(value, graph)
        elif key == "edge" and isinstance(value, dict):
            ends = _text(value.pop("source", None)), _text(value.pop("target", None))
            edges.append((*ends, value.pop("directed", None)))
            graph.unused("Edge attributes", value.keys() - _DRAWING - {"id"})
        elif key not in ("multigraph", "hierarchic") and value:
            graph.unused("Graph attributes", [key])
    if directed is None and edges:
        graph.notes.assumed.append("The file has no “directed 1”, so in GML it is undirected.")
    for tail, head, own in edges:
        graph.edge(tail, head, not (directed if own is None else flag("directed", own)))
    graph.drop_groups(groups)


def _add_node(node: dict[str, Any], graph: GraphBuilder) -> None:
    box, caption = (
        part if isinstance(part := node.pop(key, None), dict) else {}
        for key in ("graphics", "labelgraphics")
    )
    label = _text(node.pop("label", None) or node.pop("name", None) or caption.get("text"))
    key = _text(node.pop("id", label))
    graph.new_node(
        key, label or "", box.get("x", node.pop("x", None)), box.get("y", node.pop("y", None))
    )
    graph.unused("Node attributes", node.keys() - {"gid"})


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
