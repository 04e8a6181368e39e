"""One user's handle on background work."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from blotto_ui.hosting.turnstile import TURNSTILE

State = Literal["waiting", "running", "paused", "done", "stopped", "failed"]

_LANDING = 0.3  # Seconds that a pause waits for the item under way.


@dataclass(frozen=True, eq=False)
class JobView:
    """A job at one moment.

    ``item`` is the latest one yielded (None before the first); it may be shared, so never
    change it. ``message`` is plain text for the user, often empty. ``place`` counts from 1
    while the job queues for a worker. ``version`` rises whenever anything else changes.
    """

    state: State
    item: Any = None
    message: str = ""
    place: int | None = None
    version: int = 0

    @property
    def active(self) -> bool:
        """Whether more will come without the user doing anything."""
        return self.state in ("waiting", "running")

    @property
    def ended(self) -> bool:
        return self.state in ("done", "stopped", "failed")


class _Controls(Protocol):
    """What a job asks of its pool."""

    def hold(self, job: Job, steps: int) -> bool: ...
    def resume(self, job: Job) -> None: ...
    def stop(self, job: Job) -> None: ...


class Job:
    """Made by `Pool.submit`. Every method is thread-safe, and none waits for a long step."""

    def __init__(
        self, pool: _Controls, owner: str, note: str, adapt: Callable[[Any], Any] | None
    ) -> None:
        self.owner = owner
        self.guest: str | None = None  # The owner's address, if it is another computer's.
        self.from_cache = False
        self.was_cut_off = False  # Whether it was under way when its owner's connection was lost.
        self._pool = pool
        self.note = note
        self._adapt = adapt
        self._source: Any = None
        self._view = JobView("waiting")
        self._changed = threading.Condition()

    @property
    def account(self) -> str:
        """A guest's tabs have one share of the processor between them."""
        return self.guest or self.owner

    def view(self) -> JobView:
        return self._view

    def wait(self, version: int, timeout: float | None = None) -> JobView:
        """The view as soon as it is newer than ``version`` or final, or after ``timeout``."""
        return self.wait_for(lambda view: view.version > version, timeout)

    def wait_for(
        self, condition: Callable[[JobView], object], timeout: float | None = None
    ) -> JobView:
        """The view as soon as it meets ``condition`` or is final, or after ``timeout``."""

        def reached() -> object:
            return self._view.ended or condition(self._view)

        if not reached():
            with TURNSTILE.aside(), self._changed:
                self._changed.wait_for(reached, timeout)
        return self._view

    def join(self, timeout: float | None = None) -> JobView:
        """The view as soon as the job is no longer active, or after ``timeout``."""
        return self.wait_for(lambda view: not view.active, timeout)

    def pause(self) -> None:
        """Hold the job. Only an item whose computation is long may still arrive afterwards."""
        if self._pool.hold(self, steps=0):
            self.wait(self._view.version, _LANDING)

    def step(self) -> None:
        """Compute exactly one more item, then pause."""
        self._pool.hold(self, steps=1)

    def resume(self) -> None:
        self._pool.resume(self)

    def stop(self) -> None:
        """End the job for good. Its latest item stays."""
        self._pool.stop(self)

    def publish(
        self, state: State, source: Any = None, message: str = "", place: int | None = None
    ) -> None:
        """For the pool: show a new state, and ``source`` unless it is None."""
        old = self._view
        item = old.item
        if source is not None and source is not self._source:
            self._source = source
            item = self._adapt(source) if self._adapt else source
        message = message or self.note
        if item is not old.item or (state, message, place) != (old.state, old.message, old.place):
            with self._changed:
                self._view = JobView(state, item, message, place, old.version + 1)
                self._changed.notify_all()
