"""The headings that people give to an edge's two ends."""

import itertools
import re
from collections.abc import Sequence

from blotto_core.files.names import keyword
from blotto_core.files.tables.headings import node_word

_TAILS = "source|from|src|tail|origin|orig|start|init|sender|ego|departure|von|quelle|origen|de"
_HEADS = (
    "target|to|dst|dest(?:ination|ino)?|tgt|head|end|term|receiver|recipient|alter|arrival"
    "|nach|ziel|vers|sink|goal"
)
_PLAIN = r"(?:node)?(?:{})(?:node)?(?:id|name)?"
_WITH_NOUN = r"(?:{0})(.{{2,}})|(.{{2,}}?)(?:{0})"
NEIGHBOURS = re.compile(
    r"neighbou?rs?|adjacent.*|successors|(connect(s|ed)|links|leads)to|connections"
)
MEASURE = re.compile(
    r".*(weight|length|dist|cost|time|date|minute|capacity|value|count|freq|lat|lon|lng).*"
    r"|km|m|miles?|w|n|wt|len|mins?"
)
_RELATIVES = ({"parent", "child"}, {"predecessor", "successor"})
_TWIN_ENDINGS = {("1", "2"), ("0", "1"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y")}


def named_ends(headings: Sequence[str]) -> tuple[int, int] | None:
    """The columns of tail and head, if the headings say so, as ``from_city, to_city`` do."""
    words = [keyword(heading) for heading in headings[:100]]
    for pair in (("source", "target"), ("from", "to")):
        if set(pair) <= set(words):
            return words.index(pair[0]), words.index(pair[1])
    tails, heads = (
        [at for at, word in enumerate(words) if re.fullmatch(_PLAIN.format(names), word)]
        for names in (_TAILS, _HEADS)
    )
    if tails and heads:
        return tails[0], heads[0]
    starts, stops = (
        {
            noun: at
            for at, word in reversed(list(enumerate(words)))
            if (found := re.fullmatch(_WITH_NOUN.format(names), word))
            and not MEASURE.fullmatch(noun := found[1] or found[2])
        }
        for names in (_TAILS, _HEADS)
    )
    if shared := starts.keys() & stops.keys():
        return min((starts[noun], stops[noun]) for noun in shared)
    for at, (word, following) in enumerate(itertools.pairwise(words)):
        is_node = node_word(word) > 1 or word in ("source", "from")
        if (word, following) == ("node", "node") or (is_node and NEIGHBOURS.fullmatch(following)):
            return at, at + 1
    return None


def are_twins(first: str, second: str) -> bool:
    """Whether two headings differ only as ``city 1, city 2`` and ``u, v`` do."""
    one, other = keyword(first), keyword(second)
    if {one, other} in _RELATIVES:
        return True
    if one[:-1] != other[:-1] or (one[-1:], other[-1:]) not in _TWIN_ENDINGS:
        return False
    return one in ("u", "i") if len(one) == 1 else not MEASURE.fullmatch(one[:-1])
