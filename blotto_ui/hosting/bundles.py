"""A run's messages reach its tab together, since the tab lays out the page for every trickle."""

import asyncio
from collections import deque
from contextlib import suppress

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from blotto_ui.hosting.internals import begins_or_ends_a_run, is_page_stream

_LONGEST_HOLD = 0.15  # Then a slow run shows what it has.


class BundledRuns:
    """Middleware."""

    def __init__(self, app: ASGIApp, longest_hold: float = _LONGEST_HOLD) -> None:
        self._app = app
        self._longest_hold = longest_hold

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not is_page_stream(scope):
            await self._app(scope, receive, send)
            return
        bundle = _Bundle(send, self._longest_hold)
        courier = asyncio.create_task(bundle.send_when_overdue())
        try:
            await self._app(scope, receive, bundle.add)
        finally:
            courier.cancel()


class _Bundle:
    def __init__(self, send: Send, longest_hold: float) -> None:
        self._send = send
        self._longest_hold = longest_hold
        self._held: deque[Message] = deque()
        self._sending = asyncio.Lock()
        self._timer: asyncio.TimerHandle | None = None
        self._overdue = asyncio.Event()

    async def add(self, message: Message) -> None:
        self._held.append(message)
        if not (content := message.get("bytes")) or begins_or_ends_a_run(content):
            await self._flush()
        elif self._timer is None:
            loop = asyncio.get_running_loop()
            self._timer = loop.call_later(self._longest_hold, self._overdue.set)

    async def send_when_overdue(self) -> None:
        # Streamlit learns of a closed connection when it next reads or sends.
        with suppress(OSError, RuntimeError):
            while await self._overdue.wait():
                await self._flush()

    async def _flush(self) -> None:
        async with self._sending:
            if self._timer is not None:
                self._timer.cancel()
            self._timer = None
            self._overdue.clear()
            while self._held:
                await self._send(self._held.popleft())
