"""The messages between a worker and its caller, pickled over a pair of pipes."""

import pickle
from dataclasses import dataclass
from typing import IO, Any


@dataclass(frozen=True)
class Ready:
    """A worker's first message. On Windows its pid is not that of the launcher we started."""

    pid: int


@dataclass(frozen=True)
class Turn:
    """Advance a generator for about ``seconds``, but not past ``until`` items in all.

    ``call`` is the pickled function and its arguments, sent on the first turn only.
    """

    task_id: int
    call: bytes | None
    seconds: float
    until: int | None


@dataclass(frozen=True)
class Drop:
    """Forget a generator."""

    task_id: int


@dataclass(frozen=True)
class Interrupt:
    """End the present turn at the next item."""


Order = Turn | Drop | Interrupt


@dataclass(frozen=True)
class Report:
    """The end of a turn: how many items the generator has yielded, and the last one, pickled."""

    position: int
    item: bytes | None
    finished: bool = False
    error: str | None = None
    cpu_seconds: float = 0.0


def dumps(value: object) -> bytes:
    # Protocol 5 keeps read-only arrays read-only.
    return pickle.dumps(value, protocol=5)


def send(stream: IO[bytes], message: object) -> None:
    stream.write(dumps(message))
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    """The next message, or None once the other side has gone."""
    try:
        return pickle.load(stream)
    except (EOFError, OSError, pickle.UnpicklingError):
        return None
