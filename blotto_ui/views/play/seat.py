"""One tab's matches, which the server keeps for a while so that a reload finds them again."""

import secrets
import threading
from collections import OrderedDict
from copy import copy

from blotto_core import Scenario
from blotto_core.game.scenario import game_key
from blotto_ui.views.play.match import Match
from blotto_ui.views.play.opponents import THEORIST

_MOST_MATCHES = 12
_MOST_SEATS = 500
_MOST_KEPT_SIZE = 5_000_000

_kept: OrderedDict[str, "Seat"] = OrderedDict()
_lock = threading.RLock()


class Seat:
    """The browser tab holds the ``ticket``. It is not in the address, which people pass on."""

    def __init__(self) -> None:
        self.ticket = secrets.token_urlsafe(12)
        self.player, self.character = 1, THEORIST
        self.resumed = False
        self._matches: dict[tuple[str, int, str], Match] = {}

    def match(self, scenario: Scenario, player: int, character: str) -> Match:
        """Rounds count only for their own game, side and opponent, and wait for their return."""
        key = game_key(scenario), player, character
        with _lock:
            match = self._matches.pop(key, None) or Match(scenario, player)
            played = [item for item in self._matches.items() if item[1].scores]
            self._matches = dict([*played[1 - _MOST_MATCHES :], (key, match)])
        match.scenario = scenario  # The same game may have other names by now.
        return match

    def forget(self, match: Match) -> None:
        with _lock:
            self._matches = {key: kept for key, kept in self._matches.items() if kept is not match}

    def keep(self) -> None:
        """Call this after each round. The seats that have been idle longest make room."""
        with _lock:
            _kept[self.ticket] = self
            _kept.move_to_end(self.ticket)
            sizes = [sum(match.size for match in seat._matches.values()) for seat in _kept.values()]
            while len(sizes) > 1 and (len(sizes) > _MOST_SEATS or sum(sizes) > _MOST_KEPT_SIZE):
                _kept.popitem(last=False)
                del sizes[0]

    def resume(self, ticket: object) -> bool:
        """Take over a copy of an earlier seat, since a duplicated tab may still be using it."""
        with _lock:
            earlier = _kept.get(ticket) if isinstance(ticket, str) else None
            if earlier is None or self.resumed or self.ticket in _kept:
                return False
            self._matches = {key: copy(match) for key, match in earlier._matches.items()}
            self.player, self.character, self.resumed = earlier.player, earlier.character, True
            self.keep()
            return True
