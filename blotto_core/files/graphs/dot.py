"""Graphviz's DOT language."""

import html
import itertools
import re
from dataclasses import dataclass, field

from blotto_core.files.graphs.builder import GraphBuilder
from blotto_core.files.graphs.tokens import Tokens
from blotto_core.files.limits import MAX_ITEMS, MAX_NESTING, too_deep, too_many

_SKIPPED = r"(?>\s++|//[^\n]*+|\#[^\n]*+|/\*.*?(?:\*/|\Z))*+"
_TOKEN = re.compile(
    _SKIPPED + r'(?:(?P<string>"(?>[^"\\]++|\\.)*+")|(?P<arrow>->|--)'
    r"|(?P<word>-?(?>[\w.]|[^\x00-\x7f\s])++)|(?P<mark>.)|\Z)",
    re.DOTALL,
)
START = re.compile(
    _SKIPPED + r'(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[^\s{"=]++)?' + _SKIPPED + r"\{",
    re.DOTALL | re.IGNORECASE,
)
_ANGLE = re.compile("[<>]")
_MAX_ATTRIBUTES = 200

Attributes = dict[str, str]
Members = dict[str, None]  # A set that keeps its order.


@dataclass
class _Scope:
    """The defaults that a pair of braces sets, and the nodes between them."""

    node: Attributes = field(default_factory=dict)
    edge: Attributes = field(default_factory=dict)
    depth: int = 0
    members: Members = field(default_factory=dict)


def read_dot(text: str, graph: GraphBuilder) -> None:
    _Parser(Tokens(text, _TOKEN), graph).read()


def _label(key: str, attributes: Attributes) -> str:
    """Take out a node's label, as the text that Graphviz would show."""
    label = attributes.pop("label", "")[:4000]
    if attributes.get("shape", "").lower() in ("record", "mrecord"):
        label = re.sub(r"(?<!\\)(<[^<>]*>|[|{}])", " ", label)  # Ports and the fields' borders.
    escapes = {"N": key[:1000], "n": "\n", "l": "\n", "r": "\n"}
    return re.sub(r"\\(.)", lambda escape: escapes.get(escape[1], escape[1]), label)


class _Parser:
    def __init__(self, tokens: Tokens, graph: GraphBuilder) -> None:
        self.tokens, self.graph = tokens, graph
        self.subgraphs: dict[str, Members] = {}
        self.nodes: dict[str, Attributes] = {}
        self.attribute_names: set[str] = set()
        self.directed = False
        self.invisible = self.mentions = 0

    def read(self) -> None:
        self._keyword("strict")
        self.directed = self._keyword("digraph")
        if not self.directed and not self._keyword("graph"):
            raise self.tokens.unexpected("graph or digraph")
        if self.tokens.text != "{":
            self._id()
        self._block(_Scope())
        self.graph.drawing.y_up = True
        for key, attributes in self.nodes.items():
            label = _label(key, attributes)
            place = attributes.pop("pos", "")[:100].rstrip("!").split(",")
            self.graph.node(key, label, attributes | dict(zip("xy", place, strict=False)))
        if self.tokens.kind and self.tokens.text != ";":
            self.graph.notes.ignored.append("Everything after the first graph's closing brace.")
        if self.invisible:
            self.graph.notes.ignored.append(f"Invisible edges (style=invis): {self.invisible}.")

    def _keyword(self, word: str) -> bool:
        found = self.tokens.kind == "word" and self.tokens.text.lower() == word
        if found:
            self.tokens.take()
        return found

    def _block(self, outer: _Scope) -> Members:
        if outer.depth >= MAX_NESTING:
            raise too_deep()
        scope = _Scope(dict(outer.node), dict(outer.edge), outer.depth + 1)
        self.tokens.expect("{")
        while not self.tokens.skip("}"):
            if self.tokens.skip(";"):
                continue
            if self._keyword("node"):
                scope.node |= self._attributes()
            elif self._keyword("edge"):
                scope.edge |= self._attributes()
            elif self._keyword("graph"):
                self.graph.unused("Graph attributes", self._attributes().keys() - {"charset"})
            else:
                self._statement(scope)
        return scope.members

    def _statement(self, scope: _Scope) -> None:
        is_subgraph = self.tokens.text.lower() in ("{", "subgraph")
        chain = [self._endpoint(scope)]
        while self.tokens.kind == "arrow":
            if (self.tokens.text == "->") != self.directed:
                raise self.tokens.unexpected(
                    "-> in a digraph" if self.directed else "-- in a graph (or write digraph)"
                )
            self.tokens.take()
            chain.append(self._endpoint(scope))
        if len(chain) > 1:
            self._add_edges(chain, scope.edge | self._attributes())
        elif (attributes := self._attributes()) and not is_subgraph:
            for key in chain[0]:
                self.nodes[key] |= attributes

    def _endpoint(self, scope: _Scope) -> Members:
        if self._keyword("subgraph") or self.tokens.text == "{":
            members = {} if self.tokens.text == "{" else self.subgraphs.setdefault(self._id(), {})
            if self.tokens.text == "{":
                members |= self._block(scope)
        else:
            members = self._node_list(scope)
        self.mentions += len(members)
        if self.mentions > MAX_ITEMS:
            raise too_many("mentions of nodes", MAX_ITEMS)
        scope.members |= members
        return members

    def _node_list(self, scope: _Scope) -> Members:
        members: Members = {}
        while not members or self.tokens.skip(","):
            key = self._id()
            if self.tokens.skip("="):
                self._id()
                self.graph.unused("Graph attributes", [key])
                break
            while self.tokens.skip(":"):  # A port, which is a place on the node's outline.
                self._id()
            if key not in self.nodes:
                self.graph.node(key)
                self.nodes[key] = dict(scope.node)
            members[key] = None
        return members

    def _add_edges(self, chain: list[Members], attributes: Attributes) -> None:
        if "invis" in attributes.pop("style", "")[:100]:
            self.invisible += len(chain) - 1
            return
        way = attributes.pop("dir", "forward" if self.directed else "none")[:100].lower()
        for tails, heads in itertools.pairwise(chain):
            for tail, head in itertools.product(tails, heads):
                ends = (head, tail) if way == "back" else (tail, head)
                self.graph.edge(*ends, way in ("both", "none"), attributes)

    def _attributes(self) -> Attributes:
        attributes: Attributes = {}
        while self.tokens.skip("["):
            while not self.tokens.skip("]"):
                name = self._id().lower()
                attributes[name] = self._id() if self.tokens.skip("=") else "true"
                self.attribute_names.add(name)
                # Defaults are copied to every node and edge.
                if len(self.attribute_names) > _MAX_ATTRIBUTES:
                    raise too_many("kinds of attribute", _MAX_ATTRIBUTES)
                if not self.tokens.skip(","):
                    self.tokens.skip(";")
        return attributes

    def _id(self) -> str:
        if self.tokens.kind == "word":
            return self.tokens.take()
        if self.tokens.text == "<":
            return self._markup()
        parts: list[str] = []
        while not parts or self.tokens.skip("+"):
            if self.tokens.kind != "string":
                raise self.tokens.unexpected("a name")
            parts.append(self.tokens.take()[1:-1].replace("\\\n", "").replace('\\"', '"'))
        return "".join(parts)

    def _markup(self) -> str:
        """The words of an HTML-like label, which is written between angle brackets."""
        tokens, depth = self.tokens, 0
        for angle in _ANGLE.finditer(tokens.source, tokens.start):
            depth += 1 if angle[0] == "<" else -1
            if depth > MAX_NESTING:
                raise too_deep()
            if depth == 0:
                markup = tokens.source[tokens.start + 1 : angle.start()][:4000]
                tokens.end = angle.end()
                tokens.take()
                spaced = re.sub(r"(?i)<(br|td)\b[^<>]*>", " ", markup)
                return html.unescape(re.sub("<[^<>]*>", "", spaced))
        raise tokens.unexpected("a label that ends with >")
