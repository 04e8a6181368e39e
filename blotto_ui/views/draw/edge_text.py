"""A graph as text that can be typed: ``1 -> 2 -> 3``, ``a <-> b``, or a lone node's name."""

import json
import re
from collections.abc import Collection, Iterator

import numpy as np

from blotto_core.game.validation import ScenarioError, shown
from blotto_ui.views.draw.draft import Draft

_FORWARD, _BACKWARD, _BOTH = (True, False), (False, True), (True, True)
_TOKEN = re.compile(
    r"""(?P<quoted>"(?:[^"\\]|\\.)*")
      | (?P<both><[-=–—]*>|[↔⇄])
      | (?P<forward>[-=–—]{0,3}>|→)
      | (?P<backward><[-=–—]{0,3}|←)
      | (?P<dash>--|[–—]|(?<=\s)-(?=\s))
      | (?P<separator>[,;])""",
    re.VERBOSE,
)
_ARROWS = {"forward": _FORWARD, "backward": _BACKWARD, "both": _BOTH, "dash": _BOTH}
_PAIR = re.compile(r"[(\[]([^()\[\],]+),([^()\[\],]+)[)\]]")
_PLAIN_NAME = re.compile(r"[\w.']+")

Token = tuple[str, str]  # Its sort ("bare", "quoted", or one of the groups above) and its text.


def write(draft: Draft) -> str:
    """A line per edge or pair of opposite edges, then a line per node with no edge."""
    names = [
        node if _PLAIN_NAME.fullmatch(node) else json.dumps(node, ensure_ascii=False)
        for node in draft.nodes
    ]
    lines = []
    for tail, head in zip(*draft.links.nonzero(), strict=True):
        if tail == head or not draft.links[head, tail]:
            lines.append(f"{names[tail]} -> {names[head]}")
        elif tail < head:
            lines.append(f"{names[tail]} <-> {names[head]}")
    linked = draft.links.any(axis=0) | draft.links.any(axis=1)
    return "\n".join(lines + [names[node] for node in np.flatnonzero(~linked)])


def read(text: str, known: Collection[str] = ()) -> tuple[list[str], list[tuple[str, str]]]:
    """The nodes, in order of first mention, and the edges. ``known`` are the present nodes.

    >>> read("a -> b <-> c")
    (['a', 'b', 'c'], [('a', 'b'), ('b', 'c'), ('c', 'b')])
    """
    nodes: dict[str, None] = {}
    edges = []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            for chain in _chains(list(_tokens(_without_brackets(line))), known):
                names = [name for _, name in chain[::2]]
                nodes.update(dict.fromkeys(names))
                for tail, (arrow, _), head in zip(names, chain[1::2], names[1:], strict=False):
                    forward, backward = _ARROWS[arrow]
                    edges += [(tail, head)] * forward + [(head, tail)] * backward
        except ScenarioError as error:
            raise ScenarioError(f"Line {number}, {shown(line.strip())}: {error}") from None
    if not nodes:
        raise ScenarioError("Type at least one edge, such as 1 -> 2.")
    return list(nodes), edges


def _without_brackets(line: str) -> str:
    """Pairs written as in the paper, ``(1, 2), (2, 3)``, with arrows instead."""
    rest = _PAIR.sub("", line)
    if rest == line or rest.strip(" \t\r,;[]{}"):
        return line
    return ";".join(f"{tail} -> {head}" for tail, head in _PAIR.findall(line))


def _tokens(line: str) -> Iterator[Token]:
    end = 0
    for match in _TOKEN.finditer(line):
        yield from _bare(line[end : match.start()])
        end = match.end()
        if match.lastgroup != "quoted":
            yield str(match.lastgroup), match.group()
            continue
        try:
            yield "quoted", json.loads(match.group(), strict=False)
        except ValueError:
            raise ScenarioError("inside quotes, write a backslash twice.") from None
    yield from _bare(line[end:])


def _bare(text: str) -> Iterator[Token]:
    if '"' in text:
        raise ScenarioError("a quotation mark is not closed.")
    if text.strip():
        yield "bare", text.strip()


def _chains(tokens: list[Token], known: Collection[str]) -> Iterator[list[Token]]:
    """Each item of a line, as names with an arrow between each two."""
    if [_is_name(token) for token in tokens] == [True, False, True] and tokens[1][1] == ",":
        tokens[1] = ("forward", "")
    chain: list[Token] = []
    for token in [*tokens, ("separator", "")]:
        if token[0] != "separator":
            chain.append(token)
        elif chain:
            yield _checked(chain, known)
            chain = []


def _checked(chain: list[Token], known: Collection[str]) -> list[Token]:
    sort, text = chain[0]
    if len(chain) == 1 and sort == "bare" and text not in known:
        if len(ends := text.split()) == 2:
            return [(sort, ends[0]), ("forward", ""), (sort, ends[1])]
        if len(ends) > 2:
            raise ScenarioError("put an arrow (->) between the names, or quotes round one name.")
        if len(ends := text.split("-")) > 1 and all(ends):
            return [token for end in ends for token in ((sort, end), ("both", ""))][:-1]
    if len(chain) % 2 == 0 or any(
        _is_name(token) != (position % 2 == 0) for position, token in enumerate(chain)
    ):
        raise ScenarioError("expected names with one arrow between each two, as in 1 -> 2.")
    return chain


def _is_name(token: Token) -> bool:
    return token[0] in ("bare", "quoted")
