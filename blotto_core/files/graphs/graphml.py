"""GraphML, including yEd's labels, arrowheads and groups."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from blotto_core.files.graphs.builder import GraphBuilder, coordinate, flag, is_two_way
from blotto_core.files.xml_text import parse_xml

_NAME_KEYS = ("label", "name")


def read_graphml(text: str, graph: GraphBuilder) -> None:
    reader = _Reader(graph)
    parse_xml(text, reader.visit)
    graph.drop_groups(reader.groups)
    if reader.redrawn:
        graph.notes.read.append(
            f"Edges that follow their arrowheads as drawn in yEd (none or two mean both ways): "
            f"{reader.redrawn:,}."
        )
    if reader.graphs > 1:
        graph.notes.ignored.append(f"All but the first of the file's {reader.graphs} graphs.")


class _Reader:
    def __init__(self, graph: GraphBuilder) -> None:
        self.graph = graph
        self.attribute_names: dict[str, str] = {}
        self.groups: list[str] = []
        self.graphs = self.redrawn = 0

    def visit(self, element: Element, ancestors: Sequence[Element]) -> bool:
        parent = ancestors[-1]
        if element.tag == "key":
            key = element.get("id", "")
            is_drawing = "yfiles.type" in element.attrib
            self.attribute_names[key] = element.get("attr.name", "" if is_drawing else key)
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
        elif element.tag == "hyperedge":
            self.graph.unused("Elements", ["hyperedge"])
        return True

    def _attributes(self, element: Element) -> dict[str, str]:
        keyed = ((data.get("key", ""), data.text or "") for data in element.findall("data"))
        named = ((self.attribute_names.get(key, key), text) for key, text in keyed)
        return {name.lower(): text for name, text in named if name and text.strip()}

    def _node(self, node: Element) -> None:
        attributes = self._attributes(node)
        label = _drawn_label(node)
        for key in _NAME_KEYS:
            label = label or attributes.pop(key, "")
        x: object = attributes.pop("x", None)
        y: object = attributes.pop("y", None)
        for box in (*node.iter("geometry"), *node.iter("rectd")):
            x = coordinate(box.get("x")) + coordinate(box.get("width", 0)) / 2
            y = coordinate(box.get("y")) + coordinate(box.get("height", 0)) / 2
        self.graph.new_node(node.get("id"), label, x, y)
        self.graph.unused("Node attributes", attributes)
        if node.find("graph") is not None:
            self.groups.append(node.attrib["id"])

    def _edge(self, edge: Element, default: str) -> None:
        tail, head = edge.get("source"), edge.get("target")
        both_ways = is_two_way("edgedefault", default)
        if "directed" in edge.attrib:
            both_ways = not flag("directed", edge.get("directed"))
        elif (arrows := next(edge.iter("arrows"), None)) is not None:
            # yEd calls every edge directed, whatever its author drew.
            at_tail, at_head = (arrows.get(end, "none") != "none" for end in ("source", "target"))
            both_ways = at_tail == at_head
            self.redrawn += at_tail or not at_head
            if at_tail and not at_head:
                tail, head = head, tail
        self.graph.edge(tail, head, both_ways)
        if len(edge):
            self.graph.unused("Edge attributes", self._attributes(edge))
            if any((label.text or "").strip() for label in edge.iter("edgelabel")):
                self.graph.unused("Edge attributes", ["label"])


def _drawn_label(node: Element) -> str:
    for part in node.iter():
        if part.tag in ("nodelabel", "label", "label.text"):
            text = part.get("text") or part.text or ""
            if text.strip():
                return text
    return ""
