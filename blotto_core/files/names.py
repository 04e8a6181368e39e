"""Names as people retype them: in another letter case, padded, or with accents composed apart."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping

from blotto_core.game.validation import MAX_NAME_LENGTH, shown

_LONGEST = 4 * MAX_NAME_LENGTH  # Longer text is no name, however it is spelt.


def tidy(name: str) -> str:
    """The name on one line, without padding or invisible spaces, and with accents composed."""
    if not name.isascii() and len(name) <= _LONGEST:
        name = unicodedata.normalize("NFC", name.replace("\u200b", ""))
    return " ".join(name.split())


def folded(name: str) -> str:
    """Equal for two spellings that a reader would take for one name."""
    plain = unicodedata.normalize("NFKC", tidy(name[:_LONGEST])).replace("’", "'").replace("–", "-")
    key = " ".join(plain.casefold().split())
    # A spreadsheet or pandas may have turned the name 3 into 3.0.
    return key[:-2] if key.endswith(".0") and key[:-2].isdigit() else key


def keyword(text: str) -> str:
    """A heading or key reduced to its letters and digits: ``Player 1`` is ``player1``."""
    return "".join(filter(str.isalnum, folded(text[:MAX_NAME_LENGTH])))


def listed(names: Iterable[object], most: int = 6) -> str:
    """The first few names, quoted, for a message."""
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(shown, names[:most])) + more


def _mangled(key: str) -> str:
    """Equal for "old mill" and "12", and the "old.mill" and "x12" that R makes of them."""
    return re.sub(r"^x(?=\d)", "", re.sub(r"[ -/:-@\[-`{-~]", ".", key))


class NameIndex:
    """Finds a known name from its exact spelling, or from another that fits it alone."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self.names = list(names)
        self._exact = set(self.names)
        self._aliases = aliases or {}
        self._folded: dict[str, str | None] = {}
        self._mangled: dict[str, str | None] = {}
        for name in self.names:
            key = folded(name)
            for known, form in ((self._folded, key), (self._mangled, _mangled(key))):
                known[form] = None if form in known else name

    def find(self, spelling: str) -> str | None:
        if spelling in self._exact:
            return spelling
        if tidy(spelling) in self._exact:
            return tidy(spelling)
        # A CSV file guards a name like =1+1 with an apostrophe, and people write "Node 3" for 3.
        key = folded(spelling)
        forms = key, key.removeprefix("'"), key.removeprefix("node ")
        found = next(filter(None, map(self._folded.get, forms)), None)
        if not found and any(map(str.isalpha, key)):
            found = self._mangled.get(_mangled(key))
        return found or self._aliases.get(spelling)

    def hint(self, spelling: str) -> str:
        """A sentence for the message about a name that was not found."""
        by_key = {folded(name): name for name in self.names}
        nearest = difflib.get_close_matches(folded(spelling[:MAX_NAME_LENGTH]), by_key, n=1)
        if nearest:
            return f"Did you mean {shown(by_key[nearest[0]])}?"
        return f"The nodes are {listed(self.names)}."


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def base_name(path: str) -> str:
    """A file's name without its folder or its extension."""
    name = path.replace("\\", "/").rpartition("/")[2]
    return re.sub(r"\.\w{1,8}$", "", name)
