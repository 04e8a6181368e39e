"""TNTP, the format of the road networks that traffic research shares."""

import io
import re

from blotto_core.files.graphs.builder import GraphBuilder
from blotto_core.files.limits import MAX_EDGE_ENTRIES, too_many
from blotto_core.game.validation import ScenarioError, shown

_USUAL_COLUMNS = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "type")


def read_tntp(text: str, graph: GraphBuilder) -> None:
    if text.count("\n") > MAX_EDGE_ENTRIES:
        raise too_many("lines", MAX_EDGE_ENTRIES)
    facts = dict(re.findall(r"<([A-Z ]{1,40})>[ \t]*+(\d{1,9})", text[:10_000].upper()))
    if "TOTAL OD FLOW" in facts or re.search(r"(?im)^origin[ \t]++\d", text[:10_000]):
        raise ScenarioError("this is TNTP's table of trips. Give the network's file (…_net.tntp).")
    headings: list[str] = []
    ends: set[int] = set()
    for number, line in enumerate(io.StringIO(text), 1):
        content = line.replace(";", "").strip()
        cells = content[:1000].replace(":", "").split()
        if content.startswith("~") or (cells and cells[0].isalpha() and not ends):
            words = re.split(r"\t|  " if re.search(r"\t.*\t|\w  +\w", content) else " ", content)
            headings = [word for each in words if (word := each.strip("~: ").lower())]
        elif cells and not content.startswith("<"):
            if not re.fullmatch("[0-9]{1,9} [0-9]{1,9}", " ".join(cells[:2])):
                raise ScenarioError(
                    f"line {number}: expected the numbers of a link's nodes, got {shown(content)}."
                )
            names = headings[2:] if len(headings) == len(cells) else _USUAL_COLUMNS
            tail, head = map(int, cells[:2])
            graph.edge(str(tail), str(head), False, dict(zip(names, cells[2:], strict=False)))
            ends |= {tail, head}
    # Nodes without links are only counted. Some networks leave gaps in their numbers.
    count = int(facts.get("NUMBER OF NODES", 0))
    for node in (
        range(1, count + 1) if ends and 0 < min(ends) <= max(ends) <= count else sorted(ends)
    ):
        graph.node(str(node))
    if graph.edge_count != int(facts.get("NUMBER OF LINKS", graph.edge_count)):
        graph.notes.assumed.append(
            f"The file announces {facts['NUMBER OF LINKS']} links, but lists {graph.edge_count}."
        )
    if int(facts.get("FIRST THRU NODE", 1)) > 1:
        graph.notes.ignored.append("The first through node: robots may pass through any node.")
