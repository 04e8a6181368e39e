"""Which column of a table of entries is which node, for headings as people word them in a form."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from blotto_core.files.names import NameIndex, folded, tidy
from blotto_core.game.scenario import Scenario, type_names

_WORD = re.compile(r"\d+|[^\W\d_]+")
_PLAYER = re.compile(r"(?i)(?<![^\W_])(?:player|side|p)[ _]?([12])(?![^\W_])")
_NOUNS = {"castle", "node", "field", "battlefield", "front", "state", "town", "site", "tower"}
_COUNTERS = {"q", "question", "round"}  # A number after one of these is no node.
_PUNCTUATION = " :;,.-–—_/|()[]"
_LONGEST_HEADING = 1000


class Slot(NamedTuple):
    """What a column holds. None where its heading doesn't say."""

    side: int | None
    robot_type: int | None
    node: int


@dataclass(frozen=True)
class _Mention:
    column: int
    slot: Slot
    lead: str | None  # The word before the node's name; None if the name is the whole heading.


class Headings:
    """Finds players, robot types and nodes in text, for one game."""

    def __init__(self, scenario: Scenario) -> None:
        self._nodes = NameIndex(scenario.nodes)
        self._numbers = {name: node for node, name in enumerate(scenario.nodes)}
        spellings = [_words(name) for name in scenario.nodes]
        if len({words[:1] for words in spellings}) == 1 and min(map(len, spellings)) > 1:
            spellings = [words[1:] for words in spellings]  # "3" is enough to find "Castle 3".
        self._by_words = {
            words: node for node, words in enumerate(spellings) if spellings.count(words) == 1
        }
        self._longest = max(map(len, spellings))
        names = type_names(scenario) if scenario.type_count > 1 else ()
        marks = [(re.escape(tidy(name)), row) for row, name in enumerate(names)]
        marks.sort(key=lambda mark: -len(mark[0]))  # "Heavy tank" before "Tank".
        marks += [(f"(?:r|type)[ _]?{row + 1}", row) for row in range(len(names))]
        self._types = [(re.compile(rf"(?i)(?<![^\W_]){mark}s?(?![^\W_])"), r) for mark, r in marks]

    def side(self, text: str) -> tuple[int | None, str]:
        """The player that ``text`` names, from 0, and the text without that."""
        found = _PLAYER.search(text)
        return (int(found[1]) - 1, _without(found)) if found else (None, text)

    def robot_type(self, text: str) -> tuple[int | None, str]:
        """The robot type that ``text`` names, from 0, and the text without that."""
        for pattern, row in self._types:
            if found := pattern.search(text):
                return row, _without(found)
        return None, text

    def slots(self, headings: Sequence[str]) -> dict[int, Slot]:
        """The columns that hold amounts.

        A number in a heading need not be a node ("Round 2", "3 points"). It counts where it is
        the whole heading, follows a word like "castle", or stands as most nodes do in theirs.
        """
        mentions = [
            mention
            for column, heading in enumerate(headings)
            for mention in self._mentions(column, tidy(heading[:_LONGEST_HEADING]))
            if mention.lead not in _COUNTERS
        ]
        nodes_after: dict[str | None, set[int]] = defaultdict(set)
        for mention in mentions:
            nodes_after[mention.lead].add(mention.slot.node)

        def trust(mention: _Mention) -> tuple[bool, int, bool]:
            lead = mention.lead
            return lead is None or lead in _NOUNS, len(nodes_after[lead]), lead != ""

        slots: dict[int, Slot] = {}
        taken: dict[Slot, str | None] = {}
        for mention in sorted(mentions, key=trust, reverse=True):
            is_plain, alike, _ = trust(mention)
            is_likely = is_plain or 2 * alike > len(self._numbers)
            # A slot's column may be repeated, but not by a heading of another pattern.
            is_free = taken.get(mention.slot, mention.lead) == mention.lead
            if is_likely and is_free and mention.column not in slots:
                slots[mention.column], taken[mention.slot] = mention.slot, mention.lead
        return dict(sorted(slots.items()))

    def _mentions(self, column: int, heading: str) -> Iterator[_Mention]:
        if (name := self._nodes.find(heading)) is not None:
            yield _Mention(column, Slot(None, None, self._numbers[name]), None)
            return
        side, rest = self.side(heading)
        robot_type, rest = self.robot_type(rest)
        for spelling in (rest.lstrip(" :"), rest.strip(_PUNCTUATION)):
            if (name := self._nodes.find(spelling)) is not None:
                yield _Mention(column, Slot(side, robot_type, self._numbers[name]), None)
                return
        words, start = _words(rest), 0
        while start < len(words):
            # The longest name first, so that West Virginia is not Virginia.
            for end in range(min(len(words), start + self._longest), start, -1):
                if (node := self._by_words.get(words[start:end])) is not None:
                    lead = words[start - 1] if start else ""
                    yield _Mention(column, Slot(side, robot_type, node), lead)
                    start = end - 1
                    break
            start += 1


def _words(text: str) -> tuple[str, ...]:
    words = _WORD.findall(folded(text))
    return tuple(word.lstrip("0") or "0" if word.isdigit() else word for word in words)


def _without(found: re.Match[str]) -> str:
    return f"{found.string[: found.start()]} {found.string[found.end() :]}"
