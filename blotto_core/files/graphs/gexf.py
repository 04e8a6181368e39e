"""GEXF, Gephi's format."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from blotto_core.files.graphs.builder import GraphBuilder, is_two_way
from blotto_core.files.xml_text import parse_xml

_EDGE_FIELDS = {"id", "source", "target", "type"}


def read_gexf(text: str, graph: GraphBuilder) -> None:
    groups: list[str] = []

    def visit(element: Element, ancestors: Sequence[Element]) -> bool:
        parent = ancestors[-1]
        if element.tag == "node":
            place = next((part.attrib for part in element.findall("position")), {})
            graph.new_node(
                element.get("id"),
                element.get("label", ""),
                place.get("x"),
                place.get("y"),
                y_up=True,
            )
            if element.find("nodes") is not None:
                groups.append(element.attrib["id"])
        elif element.tag == "edge":
            settings = next((each.attrib for each in ancestors if each.tag == "graph"), {})
            # Gephi calls a graph "mixed" when its edges have types of their own.
            default = settings.get("defaultedgetype", "undirected").replace("mixed", "undirected")
            both_ways = is_two_way("edge type", element.get("type", default))
            graph.edge(element.get("source"), element.get("target"), both_ways)
            graph.unused("Edge attributes", element.attrib.keys() - _EDGE_FIELDS)
        elif element.tag == "attribute":
            owner = "Edge" if parent.get("class") == "edge" else "Node"
            graph.unused(f"{owner} attributes", [element.get("title", element.get("id", ""))])
        elif element.tag == "graph" and element.get("mode") == "dynamic":
            graph.notes.ignored.append("Times: every node and edge that ever exists is kept.")
        else:
            return False
        return True

    parse_xml(text, visit)
    graph.drop_groups(groups)
