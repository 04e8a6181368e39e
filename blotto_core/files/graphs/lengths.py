"""Edge lengths: taken from an attribute or a column when asked for, and offered otherwise."""

import re
from collections.abc import Mapping

from blotto_core.files.choices import DecimalMark, Notes
from blotto_core.files.names import counted, listed
from blotto_core.files.numbers import is_missing, is_number, parse_typed
from blotto_core.game.validation import ScenarioError, check_positive, shown

_UNIT = re.compile(r"(?<=\d) ?(km|m|mi|miles?|min|mins|minutes?|h|hours?|s|days?)$")
_NO_MEASURES = re.compile(
    r".*\bid|(osm|link|edge|su)id|key|kind|type|.*(width|size|colou?r)|[rgb]|source|target|start|end"
)
_LIKELY = re.compile(r"(?i)len|dist|km|mile|time|minut|cost")


class Lengths:
    def __init__(self, wanted: str | None, decimal: DecimalMark | None) -> None:
        self.wanted, self.decimal = wanted, decimal
        self._values: dict[str, set[str]] = {}  # A sample of each attribute.
        self._unit = ""
        self._found = self._missing = 0

    def is_wanted(self, name: str) -> bool:
        return self.wanted is not None and name.lower() == self.wanted.lower()

    def of(self, tail: str, head: str, attributes: Mapping[str, object]) -> float:
        """An edge's length, which is 1 unless the wanted attribute says otherwise."""
        text = ""
        for name, value in attributes.items():
            self.see(name, value)
            if self.is_wanted(name):
                text = str(value).strip()
        if self.wanted is None or is_missing(text):
            self._missing += tail != head
            return 1.0
        self._found += 1
        where = f"the length ({shown(self.wanted)}) of the edge from {shown(tail)} to {shown(head)}"
        if unit := _UNIT.search(text):
            self._unit = self._unit or unit[1]
            if unit[1].rstrip("s")[:3] != self._unit.rstrip("s")[:3]:
                raise ScenarioError(f"{where} is in {unit[1]}, but others are in {self._unit}.")
        try:
            number = parse_typed(_UNIT.sub("", text), self.decimal)
        except ScenarioError as error:
            raise ScenarioError(f"{where}: {error}") from None
        return 1.0 if tail == head and not number else check_positive(where, number)

    def see(self, name: str, value: object) -> None:
        sample = self._values.setdefault(name, set())
        if len(sample) < 50:
            sample.add(str(value)[:100])

    def offered(self) -> list[str]:
        """The attributes that hold numbers other than 0 and 1, the likeliest lengths first."""
        names = [
            name
            for name, sample in self._values.items()
            if not _NO_MEASURES.fullmatch(name.lower().replace("_", " "))
            and (texts := {_UNIT.sub("", text) for text in sample if not is_missing(text)})
            and all(map(is_number, texts))
            and texts - {"0", "1", "0.0", "1.0"}
        ]
        return sorted(
            names, key=lambda name: (not _LIKELY.search(name), "weight" not in name.lower())
        )

    def report(self, lengths: list[float], notes: Notes) -> None:
        offered = notes.lengths = self.offered()
        if self.wanted is None:
            if offered:
                notes.assumed.append(
                    f"Every edge has length 1, so the numbers in {listed(offered)} are not used. "
                    f"They can be the edges' lengths (--length {_quoted(offered[0])})."
                )
        elif not self._found:
            others = f"Numbers are in {listed(offered)}" if offered else "The edges have no numbers"
            raise ScenarioError(
                f"no edge has a {shown(self.wanted)} to be its length. {others} (--length)."
            )
        else:
            notes.read.append(
                f"Edge lengths from {shown(self.wanted)}: {min(lengths):g} to {max(lengths):g}."
            )
            if self._missing:
                notes.assumed.append(
                    f"Length 1 where {shown(self.wanted)} is missing, on "
                    f"{counted(self._missing, 'edge')}."
                )


def _quoted(name: str) -> str:
    return name if re.fullmatch(r"\w+", name) else "NAME" if set(name) & {*"()'"} else f"'{name}'"
