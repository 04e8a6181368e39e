"""Graphs in JSON: lists of nodes and edges, or each node's neighbours.

These are the forms of networkx, D3, vis.js, Cytoscape, Gephi (graphology) and JSON Graph Format.
"""

from typing import Any

from blotto_core.files.graphs.builder import GraphBuilder, flag
from blotto_core.files.names import NameIndex, keyword
from blotto_core.game.validation import ScenarioError, check_keys, check_list, shown

_HOLDERS = ("data", "attributes", "metadata", "properties", "position")
_HEAD_KEYS = ("to", "target", "node", "id")
_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("start", "end"))


def is_node_link(content: Any) -> bool:
    fields = _unwrapped(content)
    return fields is not None and bool(fields.keys() & {"nodes", "links", "edges"})


def read_node_link(content: Any, graph: GraphBuilder) -> None:
    fields = _unwrapped(content) or {}
    lists = [key for key in ("links", "edges") if key in fields]
    if len(lists) == 2:
        raise ScenarioError("the graph has both 'links' and 'edges'. Keep one.")
    if not lists:
        check_keys("graph", fields, ("nodes", "links"), ("directed", "multigraph", "graph"))
    links = [_link(link) for link in check_list(lists[0], fields.pop(lists[0]), "edges")]
    ends = [end for link in links for end in link[:2]]
    nodes = fields.pop("nodes") if "nodes" in fields else list(dict.fromkeys(map(_key, ends)))
    if isinstance(nodes, dict):
        nodes = [{**(at if isinstance(at, dict) else {}), "id": key} for key, at in nodes.items()]
    options = fields.pop("options", None)
    if isinstance(options, dict) and "type" in options:
        fields["directed"], graph.drawing.y_up = options["type"] != "undirected", True
    if "directed" not in fields:
        graph.notes.assumed.append(
            "The file has no “directed” field, so edges go one way, from source to target. "
            "They can be made to go both ways (--undirected)."
        )
    directed = flag("directed", fields.pop("directed", True))
    for settings in (fields.get("graph"), fields.get("data")):
        if isinstance(settings, dict) and "crs" in settings:
            graph.is_map(str(settings["crs"]))
    graph.unused("Fields", {key for key in fields if fields[key] not in ({}, [])} - {"multigraph"})

    for node in check_list("nodes", nodes, "nodes"):
        _add_node(_flat(node) if isinstance(node, dict) else {"id": node}, graph)
    keys = list(graph.labels)
    index = NameIndex(keys, {label: key for key, label in graph.labels.items() if label})
    # D3 and older networkx refer to nodes by their place in the list.
    are_places = all(type(end) is int and 0 <= end < len(keys) for end in ends)
    by_place = are_places and not any(key.lstrip("-").isdigit() for key in keys)
    if by_place and links:
        graph.notes.read.append("Edges name their nodes by place in the list, counting from 0.")
    for *pair, attributes in links:
        tail, head = (keys[end] if by_place else index.find(_key(end)) or _key(end) for end in pair)
        both_ways = attributes.pop("undirected", None) is True
        both_ways |= attributes.pop("directed", directed) is False
        graph.edge(tail, head, both_ways, attributes)


def is_neighbours(content: Any) -> bool:
    """Whether each key has a list or an object, whose names are mostly keys as well."""
    if not isinstance(content, dict):
        return False
    if not all(isinstance(each, list | dict) or each is None for each in content.values()):
        return False
    if any(keyword(key) in ("source", "from") for key in content) and len(content) < 4:
        return False
    if all(isinstance(each, dict) and each.keys() == content.keys() for each in content.values()):
        return False  # A matrix.
    heads = [head for each in content.values() for head, _ in _neighbours(each)]
    names = {str(head) for head in heads}
    is_named = all(isinstance(head, str | int | list) for head in heads)
    has_sinks = all(isinstance(head, str) for head in heads) and bool(names & content.keys())
    return bool(names) and is_named and (has_sinks or 2 * len(names & content.keys()) >= len(names))


def read_neighbours(content: dict[str, Any], graph: GraphBuilder) -> None:
    for tail in content:
        graph.node(tail)
    for tail, neighbours in content.items():
        for head, details in _neighbours(neighbours):
            graph.node(_key(head))
            graph.edge(tail, _key(head), False, _details(details))


def _neighbours(value: Any) -> list[tuple[Any, Any]]:
    """Each neighbour with its weight or attributes: ``{"b": 4}``, ``[["b", 4]]`` or ``["b"]``."""
    if isinstance(value, dict):
        return list(value.items())
    pairs = []
    for each in value or ():
        keys = [key for key in _HEAD_KEYS if key in each] if isinstance(each, dict) else []
        if keys:
            pairs.append((each[keys[0]], {key: each[key] for key in each if key != keys[0]}))
        else:
            pairs.append(tuple(each) if isinstance(each, list) and len(each) == 2 else (each, None))
    return pairs


def _unwrapped(content: Any) -> dict[str, Any] | None:
    """The object with the nodes and edges, wherever each program keeps it."""
    if isinstance(content, list) and content and isinstance(content[0], dict):
        content = {"elements": content} if "data" in content[0] else None
    if not isinstance(content, dict):
        return None
    fields = _lower_keys(content)
    if isinstance(fields.get("graphs"), list) and len(fields["graphs"]) == 1:
        fields["graph"] = fields.pop("graphs")[0]
    for key in ("elements", "graph", "network", "data"):
        inner = fields.get(key)
        if key == "elements" and isinstance(inner, list):
            parts = [each for each in inner if isinstance(each, dict) and "data" in each]
            edges = [part for part in parts if "source" in _flat(part)]
            nodes = [part for part in parts if "source" not in _flat(part)]
            inner = {"nodes": nodes, "edges": edges} if parts else None
        if "nodes" not in fields and isinstance(inner, dict) and "nodes" in inner:
            del fields[key]
            fields |= ({"edges": []} if key == "elements" else {}) | _lower_keys(inner)
    if isinstance(fields.get("adjacency"), list) and isinstance(fields.get("nodes"), list):
        fields["links"] = [
            {**each, "source": node, "target": each.get("id")}
            for node, neighbours in zip(fields["nodes"], fields.pop("adjacency"), strict=False)
            for each in check_list("adjacency", neighbours, "neighbours")
            if isinstance(each, dict)
        ]
    return fields


def _flat(element: dict[str, Any]) -> dict[str, Any]:
    """A node's or edge's fields, with those that some programs keep one level down."""
    fields = _lower_keys(element)
    for key in _HOLDERS:
        if isinstance(fields.get(key), dict):
            fields = _lower_keys(fields.pop(key)) | fields
    return fields


def _add_node(node: dict[str, Any], graph: GraphBuilder) -> None:
    label = node.pop("label", None)
    if label is None:
        label = node.pop("name", None)
    key = node.pop("id") if "id" in node else node.pop("key", label)
    if isinstance(node.get("pos"), list) and len(node["pos"]) == 2:
        node["x"], node["y"] = node.pop("pos")
        graph.drawing.y_up = True
    if "parent" in node:
        graph.groups.append(str(node["parent"]))
    graph.new_node(
        str(len(graph.labels)) if key is None else _key(key),
        "" if label is None else _key(label),
        node,
    )


def _link(link: Any) -> tuple[Any, Any, dict[str, Any]]:
    if isinstance(link, list) and len(link) >= 2:
        return link[0], link[1], _details(link[2] if len(link) > 2 else None)
    fields = _flat(link) if isinstance(link, dict) else {}
    for tail, head in _ENDS:
        if tail in fields and head in fields:
            others = {key: at for key, at in fields.items() if key not in (tail, head, "key", "id")}
            return fields[tail], fields[head], others
    raise ScenarioError(f"expected an edge with a source and a target, got {shown(link)}.")


def _details(value: Any) -> dict[str, Any]:
    """An edge's attributes, from an object or from a bare weight."""
    return _flat(value) if isinstance(value, dict) else {} if value is None else {"weight": value}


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
