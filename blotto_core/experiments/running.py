"""What the experiments share: running their steps, and checking their options."""

from collections.abc import Callable, Generator
from contextlib import closing
from threading import Event
from typing import TypeVar

from blotto_core.engine.options import check_count
from blotto_core.game.validation import ScenarioError, shown

Record = TypeVar("Record")
Steps = Generator[Record, None, None]

# An experiment solves many games, or has more to do afterwards, so it waits less than `solve`.
TIME_LIMIT = 10.0


def follow(
    steps: Steps[Record], progress: Callable[[Record], object] | None, cancel: Event | None
) -> Record:
    """The last of the steps, or the latest when ``cancel`` is set."""
    with closing(steps):
        for record in steps:
            if progress is not None:
                progress(record)
            if cancel is not None and cancel.is_set():
                break
    return record


def check_size(field: str, value: object, most: int) -> int:
    count = check_count(field, value, 1)
    if count > most:
        raise ScenarioError(f"{field}: the limit is {most:,}, got {shown(value)}.")
    return count
