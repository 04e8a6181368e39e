"""Mermaid's flowcharts."""

import html
import itertools
import re

from blotto_core.files.graphs.builder import GraphBuilder
from blotto_core.files.limits import MAX_ITEMS, too_many
from blotto_core.files.text import line_at
from blotto_core.game.validation import ScenarioError, shown

_BLANK = re.compile(r"(?>[\s;]++|%%\{.*?(?:\}%%|\Z)|%%[^\n]*+)*+", re.DOTALL)
_FRONT = r"\s*+(?:---\n.{0,2000}?\n---)?" + _BLANK.pattern
_HEADER = r"(?:flowchart(?:-elk)?(?: ++\S\w?\b)?|graph\s++(?:TB|TD|BT|RL|LR)\b|graph)(?= *+[\n;%])"
_START = re.compile(f"{_FRONT}({_HEADER})?", re.DOTALL | re.IGNORECASE)
_FENCED = re.compile(r"(?s)```+ ?mermaid *+\n(.*?)(?:```|\Z)")
_OWN_MARKS = re.compile(r"(?m)^[ \t]*+\w++[\[({][^\n]{0,200}?[\])}] *+--|--> *+(\||\w++[\[({])")
_SETTING = re.compile(
    r"(?:style|classDef|class|click|linkStyle|direction) ++\w[^\n;]*+"
    r"|acc(?:Title|Descr) *+(?::[^\n]*+|\{[^}]*+\})|end(?= *+(?:[\n;%]|\Z))"
)
_SUBGRAPH = re.compile(r"subgraph\b *+(\w*+)[^\n;]*+")
_NODE = re.compile(
    r"[ \t]*+(?P<id>(?>\w|[^\x00-\x7f\s])++(?>[-.]\w++)*+)"
    r"(?: ?(?:[\[({]{1,3}+|>)"
    r'(?:[/\\]?\s*+"(?P<quoted>[^"]*+)"\s*+[/\\]?|(?P<text>(?>\([^()\]\n]{0,200}+\)|[^\])}])*+))[\])}]{1,3}'
    r"|@\{(?P<settings>[^}]*+)\})?(?::::[\w-]*\w)?"
)
_AND = re.compile(r"[ \t]*+&")
_LINK = re.compile(
    r"\s*+(?:\w++@)?(?P<back>[<xo])?(?:"
    r"(?P<line>(?:-{2,}+[>xo]|-{3,}+|={2,}+[>xo]|={3,}+|-?\.++-[>xo]?|~{3,}+))"
    r"|(?:--|==|-\.)(?P<text>[^\n]{1,300}?)(?P<end>(?:-{2,}+|={2,}+|\.++-)[>xo]?)"
    r')(?: *+\|(?P<label>"[^"\n]*+"|[^|\n]*+)\|)?\s*+'
)


def is_mermaid(text: str) -> bool:
    """Whether text has a flowchart's first line, or else marks that only Mermaid uses."""
    start = _START.match(text)
    has_header = start and start[1] and (start[1].lower() != "graph" or "--" in text)
    return bool(has_header or _FENCED.search(text) or _OWN_MARKS.search(text))


def read_mermaid(text: str, graph: GraphBuilder) -> None:
    if fenced := _FENCED.search(text):
        graph.notes.ignored.append("The text around the first Mermaid diagram.")
        text = "\n" * text.count("\n", 0, fenced.start(1)) + fenced[1]
    _Parser(text, graph).read()


class _Parser:
    def __init__(self, text: str, graph: GraphBuilder) -> None:
        self.text, self.graph = text, graph
        self.at = self.taken = 0

    def read(self) -> None:
        self._take(_START)
        while self._take(_BLANK) and self.at < len(self.text):
            if box := self._take(_SUBGRAPH):
                self.graph.groups.append(box[1])
            elif not self._take(_SETTING):
                self._chain()

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.at, self.taken = found.end(), self.taken + 1
            if self.taken > MAX_ITEMS:
                raise too_many("words", MAX_ITEMS)
        return found

    def _chain(self) -> None:
        tails = self._nodes()
        while link := self._take(_LINK):
            heads, line = self._nodes(), link["line"] or link["end"]
            label = _plain(link["label"] or link["text"] or "")
            both_ways = bool(link["back"]) or line[-1] not in ">xo"
            if line.startswith("~"):
                self.graph.unused("Links", ["~~~ (invisible)"])
            else:
                for tail, head in itertools.product(tails, heads):
                    self.graph.edge(tail, head, both_ways, {"label": label} if label else {})
            tails = heads
        if not re.match(r"[ \t]*+(?:[\n;]|%%|\Z)", self.text[self.at : self.at + 200]):
            raise self._unexpected("an arrow such as -->")

    def _nodes(self) -> list[str]:
        keys: list[str] = []
        while not keys or self._take(_AND):
            node = self._take(_NODE)
            if node is None:
                raise self._unexpected("a node such as A[Mill]")
            label = node["quoted"] or (node["text"] or "").strip("/\\")
            if settings := node["settings"]:
                if re.search(r"\b(animat\w+|curve) *:", settings):  # These describe an edge.
                    return []
                found = re.search(r"""\blabel *: *("[^"]*"|'[^']*'|[^,\n]*)""", settings)
                label = found[1] if found else ""
            self.graph.node(node["id"], _plain(label))
            keys.append(node["id"])
        return keys

    def _unexpected(self, wanted: str) -> ScenarioError:
        rest = self.text[self.at : self.at + 60].partition("\n")[0].strip()
        return ScenarioError(
            f"line {line_at(self.text, self.at)} of the Mermaid flowchart: expected {wanted}, "
            f"got {shown(rest) if rest else 'the end of the line'}."
        )


def _plain(label: str) -> str:
    """A label without quotes, icons, line breaks, HTML or Markdown."""
    label = label[:1000].strip().strip('"')
    if label.startswith("`"):
        label = re.sub(r"[`*]|\b_|_\b", "", label)
    label = re.sub(r"(?i)<br */?>|\\n|\bfa[a-z]?:fa-[\w-]+", " ", label)
    label = re.sub(r"#(?=\d+;)", "&#", re.sub(r"#(?=[a-z]+;)", "&", label))
    return html.unescape(re.sub(r"</?[a-zA-Z][^<>]*>", "", label)).strip()
