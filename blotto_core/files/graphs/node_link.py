"""Node-link JSON, as networkx and D3 write it."""

from typing import Any

from blotto_core.files.graphs.builder import GraphBuilder, flag
from blotto_core.files.names import NameIndex, keyword
from blotto_core.game.validation import ScenarioError, check_keys, check_list, shown

_GAME_FIELDS = {"robots", "player1", "player2", "c", "format", "scenario"}


def is_node_link(content: Any) -> bool:
    """Whether JSON is a bare graph. A scenario is not, even with some fields misspelt."""
    if not isinstance(content, dict):
        return False
    keys = set(map(keyword, content))
    return bool(keys & {"nodes", "links", "edges"}) and not keys & _GAME_FIELDS


def read_node_link(content: dict[str, Any], graph: GraphBuilder) -> None:
    fields = _lower_keys(content)
    lists = [key for key in ("links", "edges") if key in fields]
    if len(lists) == 2:
        raise ScenarioError("the graph has both 'links' and 'edges'. Keep one.")
    if not lists or "nodes" not in fields:
        required = ("nodes", lists[0] if lists else "links")
        check_keys("graph", fields, required, ("edges", "directed", "multigraph", "graph"))
    nodes = check_list("nodes", fields.pop("nodes"), "nodes")
    links = check_list(lists[0], fields.pop(lists[0]), "edges")
    if "directed" not in fields:
        graph.notes.assumed.append(
            "The file has no “directed” field, so edges go one way, from source to target. "
            "They can be made to go both ways (--undirected)."
        )
    directed = flag("directed", fields.pop("directed", True))
    if not fields.get("graph"):
        fields.pop("graph", None)
    graph.unused("Fields", fields.keys() - {"multigraph"})

    for node in nodes:
        _add_node(_lower_keys(node) if isinstance(node, dict) else {"id": node}, graph)
    keys = list(graph.labels)
    index = NameIndex(keys)
    pairs = [_ends(link, graph) for link in links]
    ends = [end for pair in pairs for end in pair]
    # D3 and older networkx refer to nodes by their place in the list.
    are_places = all(type(end) is int and 0 <= end < len(keys) for end in ends)
    by_place = are_places and not any(key.lstrip("-").isdigit() for key in keys)
    if by_place and pairs:
        graph.notes.read.append("Edges name their nodes by place in the list, counting from 0.")
    for pair in pairs:
        tail, head = (keys[end] if by_place else index.find(_key(end)) or _key(end) for end in pair)
        graph.edge(tail, head, not directed)


def _add_node(node: dict[str, Any], graph: GraphBuilder) -> None:
    label = node.pop("label", None)
    if label is None:
        label = node.pop("name", None)
    key = node.pop("id", label)
    x, y = node.pop("x", None), node.pop("y", None)
    has_pair = isinstance(node.get("pos"), list) and len(node["pos"]) == 2
    if has_pair:
        x, y = node.pop("pos")
    graph.new_node(
        str(len(graph.labels)) if key is None else _key(key),
        "" if label is None else _key(label),
        x,
        y,
        y_up=has_pair,
    )
    graph.unused("Node attributes", node)


def _ends(link: Any, graph: GraphBuilder) -> tuple[Any, Any]:
    if isinstance(link, list) and len(link) >= 2:
        graph.unused("Edge attributes", ["entries after the two nodes"] * (len(link) > 2))
        return link[0], link[1]
    fields = _lower_keys(link) if isinstance(link, dict) else {}
    for tail, head in (("source", "target"), ("from", "to")):
        if tail in fields and head in fields:
            ends = fields.pop(tail), fields.pop(head)
            graph.unused("Edge attributes", fields.keys() - {"key", "id"})
            return ends
    raise ScenarioError(f"expected an edge with a source and a target, got {shown(link)}.")


def _key(value: Any) -> str:
    if isinstance(value, dict) and "id" in value:  # D3 replaces a link's ends by their nodes.
        return _key(value["id"])
    if isinstance(value, list):  # A tuple in Python, such as a grid's (0, 1).
        return f"({', '.join(map(_key, value))})"
    if value is None or isinstance(value, dict):
        raise ScenarioError(f"expected a node's name or number, got {shown(value)}.")
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _lower_keys(fields: dict[str, Any]) -> dict[str, Any]:
    return {key.strip().lower(): value for key, value in fields.items()}
