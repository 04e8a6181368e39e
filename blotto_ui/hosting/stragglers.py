"""A fragment's request that leaves a tab just after a change of page is not passed on.

It still names the old page, so it would undo the change or leave the tab empty. The browser can't
recall it, since Streamlit sends it a moment after it was made.
"""

import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from blotto_ui.hosting.internals import is_page_stream, requested_run

_LONGEST_LAG = 15.0  # After so many seconds, the server itself may have led the tab back.


class NoStragglers:
    """Middleware."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not is_page_stream(scope):
            await self._app(scope, receive, send)
            return
        page, until = "", 0.0

        async def sifting_receive() -> Message:
            nonlocal page, until
            while True:
                message = await receive()
                named, is_fragment = requested_run(message.get("bytes") or b"")
                if named and not is_fragment:
                    page, until = named, time.monotonic() + _LONGEST_LAG
                if not is_fragment or named == page or time.monotonic() > until:
                    return message

        await self._app(scope, sifting_receive, send)
