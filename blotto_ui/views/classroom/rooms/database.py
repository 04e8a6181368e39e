"""The rooms' SQLite file: its schema, and transactions that are on disk when they end."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from blotto_core.files.writing import NO_ROOM
from blotto_ui.views.classroom.rooms.home import private_file
from blotto_ui.views.classroom.rooms.limits import Refusal

FILE_NAME = "rooms.sqlite"
# Item n takes a file from version n to n + 1. A released item is never changed.
MIGRATIONS = [
    """
    CREATE TABLE rooms (
        code TEXT PRIMARY KEY,
        title TEXT NOT NULL,
        created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
        names_hidden INTEGER NOT NULL DEFAULT 0,
        locked INTEGER NOT NULL DEFAULT 0,
        seats INTEGER NOT NULL DEFAULT 0,  -- How many have ever joined.
        showing INTEGER REFERENCES activities ON DELETE SET NULL,
        version INTEGER NOT NULL DEFAULT 0  -- Rises with every change.
    );
    CREATE TABLE games (
        room TEXT PRIMARY KEY REFERENCES rooms ON DELETE CASCADE,
        scenario TEXT NOT NULL  -- A scenario file.
    );
    CREATE TABLE students (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        seat INTEGER NOT NULL,
        name TEXT NOT NULL,
        folded_name TEXT NOT NULL,
        token TEXT,  -- SHA-256 of the phone's secret. Without one, a new phone may take the name.
        from_table INTEGER NOT NULL DEFAULT 0,
        UNIQUE (room, folded_name),
        UNIQUE (room, token)
    );
    CREATE TABLE activities (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        kind TEXT NOT NULL CHECK (kind IN ('round', 'poll')),
        number INTEGER NOT NULL,
        content TEXT NOT NULL,  -- JSON: a round's C, or a poll's words.
        step INTEGER NOT NULL DEFAULT 0,  -- Of the reveal. At 0 answers are taken, and hidden.
        revision INTEGER NOT NULL DEFAULT 0,  -- Rises when someone is removed or renamed.
        theory TEXT NOT NULL DEFAULT '{}'  -- JSON: what has been solved for these answers.
    );
    CREATE INDEX activities_by_room ON activities (room);
    CREATE TABLE answers (
        activity INTEGER NOT NULL REFERENCES activities ON DELETE CASCADE,
        student INTEGER NOT NULL REFERENCES students ON DELETE CASCADE,
        answer TEXT NOT NULL,  -- JSON: a plan, or the index of a choice.
        PRIMARY KEY (activity, student)
    );
    CREATE INDEX answers_by_student ON answers (student);
    """,
]
_SETTINGS = "journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON", "secure_delete = ON"


class Database:
    """Opened at its first use, so that a bad file costs the dashboard only its rooms."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        self._connection: sqlite3.Connection | None = None
        self._lock = threading.Lock()

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        """All or nothing. If the block ends without a `Refusal`, its changes have been synced."""
        with self._lock:
            try:
                connection = self._connection = self._connection or self._open()
                with connection:
                    connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                    yield connection
            except (sqlite3.DatabaseError, OSError) as error:
                raise _refusal(error) from error

    def erase_history(self) -> None:
        """Empty the log, which still holds what has been deleted."""
        with self._lock, suppress(sqlite3.OperationalError):
            if self._connection:
                self._connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def close(self) -> None:
        with self._lock:
            if self._connection:
                self._connection.close()
            self._connection = None

    def _open(self) -> sqlite3.Connection:
        private_file(self.path)
        connection = sqlite3.connect(self.path, isolation_level=None, check_same_thread=False)
        try:
            version = connection.execute("PRAGMA user_version").fetchone()[0]
            if version > len(MIGRATIONS):
                raise Refusal(
                    503,
                    f"The rooms were saved by a newer Blotto Lab (version {version} of "
                    f"{FILE_NAME}; this one reads up to {len(MIGRATIONS)}). Update it.",
                )
            for setting in _SETTINGS:
                connection.execute(f"PRAGMA {setting}")
            for number, script in enumerate(MIGRATIONS[version:], version + 1):
                connection.executescript(
                    f"BEGIN IMMEDIATE; {script}; PRAGMA user_version = {number}; COMMIT"
                )
        except BaseException:
            connection.close()
            raise
        connection.row_factory = sqlite3.Row
        return connection


def _refusal(error: Exception) -> Refusal:
    name = getattr(error, "sqlite_errorname", "")
    if name == "SQLITE_FULL" or getattr(error, "errno", None) in NO_ROOM:
        return Refusal(507, "The server's disk is full, so it can save nothing more.")
    if name.startswith("SQLITE_IOERR"):
        return Refusal(507, "The server can't write to its disk, which may be full.")
    if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        return Refusal(503, f"{FILE_NAME} is damaged. Move it out of the data folder, and restart.")
    cause = getattr(error, "strerror", None) or error
    return Refusal(503, f"The server can't use {FILE_NAME} in its data folder: {cause}.")
