"""GEXF, Gephi's format."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from blotto_core.files.graphs.builder import GraphBuilder, is_two_way
from blotto_core.files.xml_text import parse_xml

_EDGE_FIELDS = {"id", "source", "target", "type"}


def read_gexf(text: str, graph: GraphBuilder) -> None:
    titles: dict[tuple[str, str], str] = {}
    graph.drawing.y_up = True

    def values(element: Element) -> dict[str, str]:
        found = (
            (each.get("for", each.get("id", "")), each.get("value", ""))
            for each in element.iterfind("attvalues/attvalue")
        )
        return {titles.get((element.tag, key), key).lower(): value for key, value in found}

    def visit(element: Element, ancestors: Sequence[Element]) -> bool:
        if element.tag == "node":
            place = next((part.attrib for part in element.findall("position")), {})
            attributes = values(element) | {at: place[at] for at in "xy" if at in place}
            graph.new_node(element.get("id"), element.get("label", ""), attributes)
            if element.find("nodes") is not None:
                graph.groups.append(element.attrib["id"])
        elif element.tag == "edge":
            settings = next((each.attrib for each in ancestors if each.tag == "graph"), {})
            # Gephi calls a graph "mixed" when its edges have types of their own.
            default = settings.get("defaultedgetype", "undirected").replace("mixed", "undirected")
            both_ways = is_two_way("edge type", element.get("type", default))
            own = {name: value for name, value in element.items() if name not in _EDGE_FIELDS}
            attributes = own | values(element) if len(element) else own
            graph.edge(element.get("source"), element.get("target"), both_ways, attributes)
        elif element.tag == "attribute":
            key = element.get("id", "")
            titles[ancestors[-1].get("class", "node"), key] = element.get("title", key)
        elif element.tag == "graph" and element.get("mode") == "dynamic":
            graph.notes.ignored.append("Times: every node and edge that ever exists is kept.")
        else:
            return False
        return True

    parse_xml(text, visit)
