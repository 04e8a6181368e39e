"""What all rooms share: the database, the games and standings worked out from it, and the rates."""

import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from blotto_core import Scenario
from blotto_core.experiments.tournament import standings
from blotto_core.game.plans import Referee
from blotto_ui.views.classroom.reveal import Field
from blotto_ui.views.classroom.rooms import limits
from blotto_ui.views.classroom.rooms.database import Database
from blotto_ui.views.classroom.rooms.limits import RateLimit, Refusal
from blotto_ui.views.classroom.rooms.room import Activity, Room

Value = TypeVar("Value")
_KINDS = {str: "text", int: "a whole number", bool: "true or false", dict: "an object"}


@dataclass(frozen=True)
class Call:
    """One request: what was sent, from which network address, and with which phone's token."""

    body: dict[str, Any]
    address: str = ""
    token: str = ""

    def get(self, name: str, kind: type[Value]) -> Value:
        value = self.body.get(name)
        if type(value) is not kind or (isinstance(value, int) and abs(value) > 2**53):
            raise Refusal(400, f"{name}: expected {_KINDS[kind]}.")
        return value


class School:
    """Nothing here is a record: after a restart it all follows from the database again."""

    def __init__(self, folder: Path) -> None:
        self.database = Database(folder)
        self.student_rate = RateLimit(*limits.STUDENT_RATE, "requests")
        self.join_rate = RateLimit(*limits.JOIN_RATE, "attempts to join this room")
        self.wrong_code_rate = RateLimit(*limits.WRONG_CODE_RATE, "wrong codes from this network")
        self.practice_rate = RateLimit(*limits.PRACTICE_RATE, "requests from this network")
        self.referee = lru_cache(16)(self._referee)
        self._played = lru_cache(32)(self._play)
        self._playing = threading.Lock()  # All phones ask for the same standings at once.

    @contextmanager
    def room(self, code: str, *, write: bool = False) -> Iterator[Room]:
        with self.database.transaction(write=write) as sql:
            room = Room(sql, code)
            yield room
            if write:
                room.update()

    def _referee(self, code: str, C: float | None = None) -> Referee:
        """For the room's game, at its own C or another."""
        if C is not None:
            return Referee(self.referee(code).scenario.replace(C=C))
        with self.room(code) as room:
            text = room.scenario_text()
        return Referee(Scenario.from_dict(json.loads(text)))

    def field(self, activity: Activity) -> Field | None:
        """A closed round's entries and standings; None if all who played have been removed."""
        with self._playing:
            return self._played(activity.room, activity.id, activity.revision)

    def _play(self, code: str, activity_id: int, _revision: int) -> Field | None:
        with self.room(code) as room:
            activity = room.activity(activity_id)
            plans = room.answers(activity)
        if not plans:
            return None
        scenario = self.referee(code, activity.content["C"]).scenario
        tournament = standings(scenario, np.array(list(plans.values())), [""] * len(plans))
        return Field(tournament, list(plans))

    def forget(self) -> None:
        """After a deletion: of the plans, and of the game of a code that may be drawn again."""
        self.referee.cache_clear()
        self._played.cache_clear()
        self.database.erase_history()
