"""One room inside a transaction: its people, rounds and polls, and the rules for changing them."""

import hashlib
import json
import secrets
import sqlite3
import unicodedata
from dataclasses import dataclass
from typing import Any

from blotto_core.files.names import folded, tidy
from blotto_ui.views.classroom.rooms import limits
from blotto_ui.views.classroom.rooms.limits import Refusal

STEPS = {"round": 6, "poll": 2}
_CODE_LETTERS = "BCDFGHJKMNPQRSTVWXYZ"  # Without vowels, no code is a word.
_CODE_LENGTH = 5
_JOINERS = "\u200c\u200d"  # Invisible, but a part of Persian words and of emoji.
_BLANKS = "\u115f\u1160\u2800\u3164\uffa0"  # Letters and symbols that show nothing.


@dataclass(frozen=True)
class Activity:
    """A round or a poll. The schema explains the fields."""

    id: int
    room: str
    kind: str
    number: int
    content: dict[str, Any]
    step: int
    revision: int
    theory: dict[str, Any]

    @property
    def is_open(self) -> bool:
        return self.step == 0


def clean(text: str, what: str, longest: int) -> str:
    """A name on one line, without the characters that would hide it or turn a line around."""
    name = tidy(
        "".join(
            letter
            for letter in tidy(text)
            if letter in _JOINERS
            or not (unicodedata.category(letter) in ("Cc", "Cf", "Cs") or letter in _BLANKS)
        )
    )
    if all(unicodedata.category(letter)[0] in "MZ" or letter in _JOINERS for letter in name):
        raise Refusal(400, f"Type a {what}.")
    if len(name) > longest:
        raise Refusal(400, f"A {what} has {longest} characters at most; this has {len(name)}.")
    return name


def create_room(sql: sqlite3.Connection, title: str, scenario: dict[str, Any]) -> str:
    codes = {code for (code,) in sql.execute("SELECT code FROM rooms")}
    if len(codes) >= limits.MAX_ROOMS:
        raise Refusal(409, f"The server keeps {limits.MAX_ROOMS} rooms at most. Delete an old one.")
    while (code := "".join(secrets.choice(_CODE_LETTERS) for _ in range(_CODE_LENGTH))) in codes:
        pass
    sql.execute("INSERT INTO rooms (code, title) VALUES (?, ?)", (code, title))
    sql.execute("INSERT INTO games VALUES (?, ?)", (code, json.dumps(scenario)))
    return code


def list_rooms(sql: sqlite3.Connection) -> list[dict[str, Any]]:
    rows = sql.execute(
        """SELECT code, title, created,
            (SELECT count(*) FROM students WHERE room = code) AS students,
            (SELECT count(*) FROM activities WHERE room = code AND kind = 'round') AS rounds
        FROM rooms ORDER BY rowid DESC"""
    )
    return [dict(row) for row in rows]


class Room:
    """``row`` is the room's own record as the transaction found it."""

    def __init__(self, sql: sqlite3.Connection, code: str) -> None:
        self._sql, self.code = sql, code.strip().upper()
        row = None
        if self.code.isascii():
            row = sql.execute("SELECT * FROM rooms WHERE code = ?", (self.code,)).fetchone()
        if row is None:
            raise Refusal(404, "There is no room with this code. It may have been deleted.")
        self.row: sqlite3.Row = row

    def _rows(self, query: str, *values: Any) -> list[sqlite3.Row]:
        """The query's first parameter is the room's code."""
        return self._sql.execute(query, (self.code, *values)).fetchall()

    def scenario_text(self) -> str:
        return self._rows("SELECT scenario FROM games WHERE room = ?")[0][0]

    def update(self, **columns: Any) -> None:
        """Set columns of the room's record, and mark the room as changed."""
        changes = "".join(f"{column} = :{column}, " for column in columns)
        self._sql.execute(
            f"UPDATE rooms SET {changes}version = version + 1 WHERE code = :code",
            columns | {"code": self.code},
        )

    def delete(self) -> None:
        self._rows("DELETE FROM rooms WHERE code = ?")

    # People

    def students(self) -> list[sqlite3.Row]:
        return self._rows("SELECT * FROM students WHERE room = ? ORDER BY seat")

    def label(self, student: sqlite3.Row) -> str:
        """What others see of a student."""
        return f"Student {student['seat']}" if self.row["names_hidden"] else student["name"]

    def holder(self, token: str) -> sqlite3.Row | None:
        return self._student("token", _digest(token))

    def _student(self, column: str, value: object) -> sqlite3.Row | None:
        found = self._rows(f"SELECT * FROM students WHERE room = ? AND {column} = ?", value)
        return found[0] if found else None

    def join(self, nickname: str, token: str) -> None:
        """The phone chooses its token, so that asking again after a lost reply does no harm."""
        if self.holder(token):
            return
        name = clean(nickname, "nickname", limits.MAX_NICKNAME)
        namesake = self._student("folded_name", folded(name))
        if namesake and namesake["token"] is None and not namesake["from_table"]:
            self._set_token(namesake["id"], _digest(token))
            return
        if self.row["locked"]:
            raise Refusal(403, "This room is locked. Ask your teacher to let you in.")
        if namesake:
            raise Refusal(
                409,
                "That nickname is taken. Choose another, or if it was you on another phone or "
                "browser, ask your teacher to press “New phone”.",
            )
        phones = self._rows("SELECT count(*) FROM students WHERE room = ? AND NOT from_table")
        if phones[0][0] >= limits.MAX_PHONES:
            raise Refusal(409, f"This room is full: it takes {limits.MAX_PHONES} students.")
        self._add(name, _digest(token))

    def enrol(self, name: str, used: set[int]) -> int:
        """A table's entrant: the same person as in an earlier table, but never a phone's."""
        for copy in range(1, limits.MAX_PEOPLE + 2):
            unique = name if copy == 1 else f"{name} ({copy})"
            namesake = self._student("folded_name", folded(unique))
            if namesake is None:
                break
            if namesake["from_table"] and namesake["id"] not in used:
                return namesake["id"]
        return self._add(unique, None)

    def _add(self, name: str, token: str | None) -> int:
        if self._rows("SELECT count(*) FROM students WHERE room = ?")[0][0] >= limits.MAX_PEOPLE:
            raise Refusal(409, f"A room takes {limits.MAX_PEOPLE:,} people, with those of tables.")
        self._rows("UPDATE rooms SET seats = seats + 1 WHERE code = ?")
        added = self._sql.execute(
            """INSERT INTO students (room, seat, name, folded_name, token, from_table)
            SELECT code, seats, ?, ?, ?, ? FROM rooms WHERE code = ?""",
            (name, folded(name), token, token is None, self.code),
        )
        return added.lastrowid or 0

    def rename(self, student: int, nickname: str) -> None:
        self._check_present(student)
        name = clean(nickname, "nickname", limits.MAX_NICKNAME)
        if (namesake := self._student("folded_name", folded(name))) and namesake["id"] != student:
            raise Refusal(409, "Someone else has that nickname.")
        self._sql.execute(
            "UPDATE students SET name = ?, folded_name = ? WHERE id = ?",
            (name, folded(name), student),
        )
        self._rows("UPDATE activities SET revision = revision + 1 WHERE room = ?")

    def remove(self, student: int) -> None:
        self._check_present(student)
        self._sql.execute(
            """UPDATE activities SET revision = revision + 1, theory = '{}'
            WHERE id IN (SELECT activity FROM answers WHERE student = ?)""",
            (student,),
        )
        self._sql.execute("DELETE FROM students WHERE id = ?", (student,))

    def release(self, student: int) -> None:
        """Let the next phone that types this name take it over, without a hidden answer."""
        self._check_present(student)
        self._set_token(student, None)
        self._sql.execute(
            """DELETE FROM answers
            WHERE student = ? AND activity IN (SELECT id FROM activities WHERE step = 0)""",
            (student,),
        )

    def _set_token(self, student: int, token: str | None) -> None:
        self._sql.execute("UPDATE students SET token = ? WHERE id = ?", (token, student))

    def _check_present(self, student: int) -> None:
        if self._student("id", student) is None:
            raise Refusal(409, "That student is no longer in the room.")

    # Rounds and polls

    def activities(self) -> list[Activity]:
        return list(
            map(_activity, self._rows("SELECT * FROM activities WHERE room = ? ORDER BY id"))
        )

    def activity(self, activity: int) -> Activity:
        found = self._rows("SELECT * FROM activities WHERE room = ? AND id = ?", activity)
        if not found:
            raise Refusal(409, "That round or poll has been discarded.")
        return _activity(found[0])

    def showing(self) -> Activity | None:
        return None if self.row["showing"] is None else self.activity(self.row["showing"])

    def begin(self, kind: str, content: dict[str, Any]) -> None:
        self._check_none_open()
        earlier = self.activities()
        if len(earlier) >= limits.MAX_ACTIVITIES:
            raise Refusal(409, f"A room takes {limits.MAX_ACTIVITIES} rounds and polls at most.")
        number = 1 + max((each.number for each in earlier if each.kind == kind), default=0)
        added = self._sql.execute(
            "INSERT INTO activities (room, kind, number, content) VALUES (?, ?, ?, ?)",
            (self.code, kind, number, json.dumps(content)),
        )
        self.update(showing=added.lastrowid)

    def show(self, activity: Activity, step: int) -> None:
        """Any step closes the activity for good, since its answers can then be seen."""
        if not 1 <= step <= STEPS[activity.kind]:
            raise Refusal(400, f"step: expected 1 to {STEPS[activity.kind]}.")
        if not activity.is_open:
            self._check_none_open()
        elif activity.kind == "round" and not self.answered(activity):
            raise Refusal(409, "No plan has been handed in yet.")
        self._sql.execute("UPDATE activities SET step = ? WHERE id = ?", (step, activity.id))
        self.update(showing=activity.id)

    def discard(self, activity: Activity) -> None:
        if not activity.is_open:
            raise Refusal(409, f"This {activity.kind} is closed, and stays in the record.")
        self._rows("DELETE FROM activities WHERE room = ? AND id = ?", activity.id)
        self.update(showing=max((each.id for each in self.activities()), default=None))

    def _check_none_open(self) -> None:
        if (showing := self.showing()) and showing.is_open:
            raise Refusal(409, f"Close or discard the open {showing.kind} first.")

    def keep_theory(self, activity: Activity, part: str, solved: dict[str, Any]) -> None:
        self._sql.execute(
            "UPDATE activities SET theory = json_set(theory, ?, json(?)) "
            "WHERE id = ? AND revision = ?",
            (f"$.{part}", json.dumps(solved), activity.id, activity.revision),
        )

    # Plans and votes

    def hand_in(self, activity: Activity, student: int, answer: Any) -> None:
        if not activity.is_open:
            raise Refusal(409, f"Too late: this {activity.kind} is closed.")
        self._sql.execute(
            "INSERT OR REPLACE INTO answers VALUES (?, ?, ?)",
            (activity.id, student, json.dumps(answer)),
        )

    def answered(self, activity: Activity) -> list[int]:
        found = self._sql.execute("SELECT student FROM answers WHERE activity = ?", (activity.id,))
        return [student for (student,) in found]

    def own_answer(self, activity: Activity, student: int) -> Any:
        query = "SELECT answer FROM answers WHERE activity = ? AND student = ?"
        found = self._sql.execute(query, (activity.id, student)).fetchone()
        return found and json.loads(found[0])

    def earlier_plan(self, activity: Activity, student: int) -> Any:
        found = self._sql.execute(
            """SELECT answer FROM answers JOIN activities ON id = activity
            WHERE student = ? AND kind = 'round' AND id < ? ORDER BY id DESC LIMIT 1""",
            (student, activity.id),
        ).fetchone()
        return found and json.loads(found[0])

    def answers(self, activity: Activity) -> dict[int, Any]:
        """Everyone's, by student. This is the only way to them, and it opens at the reveal."""
        if activity.is_open:
            raise Refusal(403, f"Answers are hidden until this {activity.kind} is closed.")
        query = "SELECT student, answer FROM answers WHERE activity = ? ORDER BY student"
        return {row[0]: json.loads(row[1]) for row in self._sql.execute(query, (activity.id,))}


def _activity(row: sqlite3.Row) -> Activity:
    parsed: dict[str, Any] = {column: json.loads(row[column]) for column in ("content", "theory")}
    return Activity(**dict(row) | parsed)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
