"""GraphML, including yEd's labels, arrowheads and groups."""

from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element

from blotto_core.files.graphs.builder import GraphBuilder, flag, is_two_way
from blotto_core.files.graphs.drawing import coordinate
from blotto_core.files.xml_text import parse_xml

_NAME_KEYS = ("label", "name")


def read_graphml(text: str, graph: GraphBuilder) -> None:
    reader = _Reader(graph)
    parse_xml(text, reader.visit)
    if reader.graphs > 1:
        graph.notes.ignored.append(f"All but the first of the file's {reader.graphs} graphs.")


class _Reader:
    def __init__(self, graph: GraphBuilder) -> None:
        self.graph = graph
        self.attribute_names: dict[str, str] = {}
        self.edge_defaults: dict[str, str] = {}
        self.graphs = 0

    def visit(self, element: Element, ancestors: Sequence[Element]) -> bool:
        parent = ancestors[-1]
        if element.tag == "key":
            key = element.get("id", "")
            is_drawing = "yfiles.type" in element.attrib
            self.attribute_names[key] = element.get("attr.name", "" if is_drawing else key)
            if element.get("for") == "edge" and (default := element.findtext("default")):
                self.edge_defaults[self.attribute_names[key].lower()] = default
        elif element.tag == "graph" and parent.tag == "graphml":
            self.graphs += 1
        elif parent.tag != "graph":
            return False
        elif self.graphs:
            pass
        elif element.tag == "node":
            self._node(element)
        elif element.tag == "edge":
            self._edge(element, parent.get("edgedefault", "directed"))
        elif element.tag == "data" and self.attribute_names.get(element.get("key", "")) == "crs":
            self.graph.is_map(element.text or "")
        elif element.tag == "hyperedge":
            self.graph.unused("Elements", ["hyperedge"])
        return True

    def _attributes(self, element: Element) -> dict[str, Any]:
        keyed = ((data.get("key", ""), data.text or "") for data in element.findall("data"))
        named = ((self.attribute_names.get(key, key), text) for key, text in keyed)
        return {name.lower(): text for name, text in named if name and text.strip()}

    def _node(self, node: Element) -> None:
        attributes = self._attributes(node)
        label = _drawn_label(node) or node.get("maintext", "")
        for key in _NAME_KEYS:
            label = label or attributes.pop(key, "")
        attributes |= {key: node.get(key) for key in ("positionx", "positiony") if node.get(key)}
        for box in (*node.iter("geometry"), *node.iter("rectd")):
            for at, size in (("x", "width"), ("y", "height")):
                attributes[at] = coordinate(box.get(at)) + coordinate(box.get(size, 0)) / 2
        self.graph.new_node(node.get("id"), label, attributes)
        if node.find("graph") is not None:
            self.graph.groups.append(node.attrib["id"])

    def _edge(self, edge: Element, default: str) -> None:
        tail, head = edge.get("source"), edge.get("target")
        both_ways = is_two_way("edgedefault", default)
        if (directed := edge.get("directed", edge.get("isdirect"))) is not None:
            both_ways = not flag("directed", directed)
        elif (arrows := next(edge.iter("arrows"), None)) is not None:
            tail, head, both_ways = self.graph.as_drawn(
                tail, head, arrows.get("source"), arrows.get("target")
            )
        attributes = dict(self.edge_defaults)
        if weight := edge.get("weight"):
            attributes["weight"] = weight
        if len(edge):
            if label := _drawn_label(edge):
                attributes["label"] = label
            attributes |= self._attributes(edge)
        self.graph.edge(tail, head, both_ways, attributes)


def _drawn_label(element: Element) -> str:
    for part in element.iter():
        if part.tag in ("nodelabel", "edgelabel", "label", "label.text"):
            text = part.get("text") or part.text or ""
            if text.strip():
                return text
    return ""
