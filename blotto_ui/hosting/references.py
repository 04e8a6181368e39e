"""Which messages a tab can be sent as a short reference, because it surely still holds them.

A tab lists what it holds with each request, and forgets what no recent run has used. While a
request is on its way, the run before it may end and make the tab forget a message that it has
listed. A reference to that one would end the tab's connection.
"""

import threading
from collections import OrderedDict
from collections.abc import Collection, Iterator

_MOST_TABS = 1000


class Held:
    """One tab's messages, by their hashes. Asking for one notes that this run uses it."""

    def __init__(self) -> None:
        self._listed: Collection[str] = ()
        self._ages: dict[str, int] = {}

    def begin_run(self, listed: Collection[str], lifetime: int) -> None:
        self._listed = listed
        self._ages = {name: age + 1 for name, age in self._ages.items() if age + 1 < lifetime}

    def __contains__(self, name: str) -> bool:
        is_recent = name in self._ages
        self._ages[name] = 0
        return is_recent and name in self._listed

    def __iter__(self) -> Iterator[str]:
        """``st.rerun`` hands the list on to the next run."""
        return iter(self._listed)


_tabs: OrderedDict[str, Held] = OrderedDict()
_lock = threading.Lock()


def held_by(tab: str, listed: Collection[str], lifetime: int) -> Held:
    """Call this once for each run. The tab forgets a message after ``lifetime`` runs."""
    with _lock:
        held = _tabs[tab] = _tabs.pop(tab, Held())
        if len(_tabs) > _MOST_TABS:
            _tabs.popitem(last=False)
    held.begin_run(listed, lifetime)
    return held
