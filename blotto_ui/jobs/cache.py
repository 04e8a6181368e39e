"""A least-recently-used cache, bounded by bytes."""

from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

# Python objects take more room than their pickles, and even an empty entry takes some.
_GROWTH = 2
_ENTRY_BYTES = 2000


@dataclass(frozen=True)
class Entry:
    """A generator's last item, and whether it had run to its end."""

    item: Any
    pickled_bytes: int
    finished: bool

    @property
    def size(self) -> int:
        return _GROWTH * self.pickled_bytes + _ENTRY_BYTES


class ResultCache:
    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.size = 0
        self._entries: OrderedDict[Hashable, Entry] = OrderedDict()

    def get(self, key: Hashable) -> Entry | None:
        if key in self._entries:
            self._entries.move_to_end(key)
        return self._entries.get(key)

    def put(self, key: Hashable, entry: Entry) -> None:
        """Keep ``entry``, unless it is too large or would replace a finished one by less."""
        old = self._entries.get(key)
        if entry.size > self.capacity or (old and old.finished and not entry.finished):
            return
        self.size += entry.size - (old.size if old else 0)
        self._entries[key] = entry
        self._entries.move_to_end(key)
        while self.size > self.capacity:
            self.size -= self._entries.popitem(last=False)[1].size
