"""Tells a text's format from its content, and names those that are known but not read."""

import re

from blotto_core.files.graphs import dot, mermaid
from blotto_core.files.tables.printed import bare_literal
from blotto_core.game.validation import ScenarioError

_EXTENSIONS = {
    **{"json": "JSON", "cyjs": "JSON", "gml": "GML", "dot": "DOT", "gv": "DOT"},
    **{"graphml": "GraphML", "gexf": "GEXF", "mmd": "Mermaid", "mermaid": "Mermaid"},
}
_SIGNS = {
    "GML": r"(?im)^[ \t]*+graph\s{0,80}+\[\s*+(#|\]|\w++\s)",
    "Pajek": r"(?im)^[ \t]*+\*vertices\b",
    "TNTP": r"(?im)^[ \t]*+<(number of (zones|nodes|links)|end of metadata)>",
}
_RETYPE = "Write its arrows as lines like “Mill -> Dock”, or redraw it on the Draw page."
_GEPHI = "Open it in Gephi, and export GraphML or GEXF."
_EXPORT = "Export the graph as GraphML, GML, GEXF, DOT or an edge list."
# A name, a line that gives the format away, its extensions, and what to do instead.
_UNREAD = (
    ("a draw.io drawing", r"<(mxfile|mxGraphModel)\b", "drawio", _RETYPE),
    ("an Excalidraw drawing", r'.{0,9}"type": ?"excalidraw', "excalidraw", _RETYPE),
    ("PlantUML", r"@start[a-z]+\b", "puml plantuml", _RETYPE),
    ("a TikZ picture", r"\\(begin\{tikz|tikz\b|draw\b|node\b)", "", _RETYPE),
    (
        "a Mermaid diagram other than a flowchart",
        r"((sequence|class|state|er|requirement)Diagram(-v2)?|mindmap|gantt|[a-z]+-beta) *$",
        "",
        "Write it as a flowchart, with lines like “Mill --> Dock”.",
    ),
    ("GDF", r"(node|edge)def>", "gdf", _GEPHI),
    ("UCINET DL", r"dl([\s,]+(n|nr|nm|format) ?[= ]| *$)", "dl", _GEPHI),
    ("Netdraw VNA", r"\*(node|tie) data", "vna", _GEPHI),
    ("Tulip", r"\(tlp\b", "tlp", _GEPHI),
    ("LEDA", r"LEDA\.GRAPH", "gw lgr leda", "Keep only its edges, as two node numbers a line."),
    ("DIMACS", r"p [a-z]+ +\d+ +\d+", "dimacs", "Keep only its edges, as two node numbers a line."),
    (
        "Matrix Market",
        r"%%?MatrixMarket",
        "mtx",
        "Keep only the lines after the one with its size.",
    ),
    ("Trivial Graph Format", r"(?!)", "tgf", "Save it from yEd as GraphML."),
    ("TSPLIB", r"(NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION", "tsp atsp", _EXPORT),
    ("SteinLib", r"33D32945|SECTION Graph", "stp", _EXPORT),
    ("METIS", r"(?!)", "metis", _EXPORT),
    ("LGL", r"(?!)", "lgl", _EXPORT),
    ("graph6", r">>(di)?(graph|sparse)6<<", "g6 s6 d6", _EXPORT),
    ("Network Workbench", r"\*Nodes\b", "nwb", _EXPORT),
    ("RDF", r"@prefix |<http\S+> <http", "ttl nt rdf", _EXPORT),
    ("GeoJSON", r'.{0,9}"type": ?"(FeatureCollection|Topology)"', "geojson", _EXPORT),
    ("Cytoscape's CX", r'.{0,9}"(numberVerification|CXVersion)"', "cx cx2", _EXPORT),
    ("YAML", r"(nodes|edges|links): *\n *(- |\w+:)", "yaml yml", "Save it as JSON. " + _EXPORT),
    ("rich text", r"\{\\rtf", "rtf", "Save it as plain text, or paste its text."),
    (
        "a program",
        r"import [\w.]+( as \w+)?$|from [\w.]+ import |library\(\w+\)|#include"
        r"|\w+\.add_?(edge|node)\w*\("
        r"|(create|merge|match) \(\w*[:)]|\w+ <- [\w.]+\(|create table |insert into ",
        "py ipynb sql",
        "Paste what it prints, or let it write GraphML or CSV.",
    ),
)
_TGF = re.compile(r"\s*+(?>\d++(?: [^\n]*+)?\n)++#\n\d++ \d")
_XML = re.compile(r"(?i)<(\?xml|!doctype|!--|html|svg|[\w:]++(?=[ >][^\0]*(</\w|/>)))")


def format_of(text: str, file_name: str) -> str:
    """ "JSON", a graph format's name or "table". A format that is not read is refused by name."""
    start = text.lstrip()[:100_000]
    extension = file_name.rpartition(".")[2].lower() if "." in file_name else ""
    if start.startswith("<") and (root := re.search(r"(?i)<(?:\w{1,20}:)?(graphml|gexf)\b", start)):
        return _EXTENSIONS[root[1].lower()]
    if dot.START.match(text):
        return "DOT"
    is_json = re.match(r'(\[\s*+)?\{\s*+["}\'“/]|\{\d++:', start) and not bare_literal(start)
    for name, sign in _SIGNS.items():
        if not is_json and re.search(sign, start) and _EXTENSIONS.get(extension) != "DOT":
            return name
    _refuse_unread(start[:5000], "tgf" if _TGF.match(start) else extension)
    if is_json:
        return "JSON"
    if mermaid.is_mermaid(start):
        return "Mermaid"
    if _XML.match(start) and extension not in _EXTENSIONS:
        raise ScenarioError(f"this is XML or HTML, but neither GraphML nor GEXF. {_EXPORT}")
    return "table" if bare_literal(start) else _EXTENSIONS.get(extension, "table")


def _refuse_unread(start: str, extension: str) -> None:
    for name, sign, extensions, advice in _UNREAD:
        if extension in extensions.split() or re.search(rf"(?im)^[ \t]*+(?:{sign})", start):
            raise ScenarioError(f"this is {name}, which is not read. {advice}")
