"""Names as people retype them: in another letter case, padded, or with accents composed apart."""

import difflib
import unicodedata
from collections.abc import Iterable

from blotto_core.game.validation import MAX_NAME_LENGTH, shown


def tidy(name: str) -> str:
    """The name without padding or invisible characters, and with its accents composed."""
    if name.isascii():
        return name.strip()
    return unicodedata.normalize("NFC", name.replace("\xa0", " ").replace("\u200b", "")).strip()


def folded(name: str) -> str:
    """Equal for two spellings that a reader would take for one name."""
    plain = unicodedata.normalize("NFKC", tidy(name)).replace("’", "'").replace("–", "-")
    return " ".join(plain.casefold().split())


def keyword(text: str) -> str:
    """A heading or key reduced to its letters and digits: ``Player 1`` is ``player1``."""
    return "".join(filter(str.isalnum, folded(text[:MAX_NAME_LENGTH])))


def listed(names: Iterable[object], most: int = 6) -> str:
    """The first few names, quoted, for a message."""
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(shown, names[:most])) + more


class NameIndex:
    """Finds a known name from its exact spelling, or from another that fits it alone."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self._exact = set(self.names)
        self._folded: dict[str, str | None] = {}
        for name in self.names:
            key = folded(name)
            self._folded[key] = None if key in self._folded else name

    def find(self, spelling: str) -> str | None:
        if spelling in self._exact:
            return spelling
        if tidy(spelling) in self._exact:
            return tidy(spelling)
        # A CSV file guards a name like =1+1 with an apostrophe.
        key = folded(spelling[: 2 * MAX_NAME_LENGTH])
        return self._folded.get(key) or self._folded.get(key.removeprefix("'"))

    def hint(self, spelling: str) -> str:
        """A sentence for the message about a name that was not found."""
        by_key = {folded(name): name for name in self.names}
        nearest = difflib.get_close_matches(folded(spelling[:MAX_NAME_LENGTH]), by_key, n=1)
        if nearest:
            return f"Did you mean {shown(by_key[nearest[0]])}?"
        return f"The nodes are {listed(self.names)}."
