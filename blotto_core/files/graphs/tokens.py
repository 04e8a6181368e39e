"""The words of a GML or DOT file, one at a time."""

import re

from blotto_core.files.limits import MAX_ITEMS, too_many
from blotto_core.files.text import line_at
from blotto_core.game.validation import ScenarioError, shown


class Tokens:
    """``pattern`` skips blanks and comments, then matches a named group, or the end of the text.

    ``kind`` and ``text`` describe the next token; at the end both are empty.
    """

    def __init__(self, source: str, pattern: re.Pattern[str]) -> None:
        self.source, self._pattern = source, pattern
        self.kind = self.text = ""
        self.start = self.end = self._count = 0
        self.take()

    def take(self) -> str:
        """The next token's text, after which the one behind it is next."""
        taken = self.text
        found = self._pattern.match(self.source, self.end)
        assert found is not None
        self.kind = found.lastgroup or ""
        self.text = found[self.kind] if self.kind else ""
        self.start, self.end = found.end() - len(self.text), found.end()
        self._count += 1
        if self._count > MAX_ITEMS:
            raise too_many("words", MAX_ITEMS)
        return taken

    def skip(self, mark: str) -> bool:
        """Take the next token if it is this punctuation."""
        found = self.text == mark and self.kind == "mark"
        if found:
            self.take()
        return found

    def expect(self, mark: str) -> None:
        if not self.skip(mark):
            raise self.unexpected(repr(mark))

    def unexpected(self, wanted: str) -> ScenarioError:
        got = shown(self.text) if self.kind else "the end of the file"
        if self.kind == "mark" and self.text == '"':
            got = "a quotation mark that is never closed"
        return ScenarioError(
            f"line {line_at(self.source, self.start)}: expected {wanted}, got {got}."
        )
