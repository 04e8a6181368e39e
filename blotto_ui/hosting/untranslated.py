"""The dashboard declines a browser's translation, which replaces the text that React goes on using.

A translated page keeps an earlier game's numbers, or ends in an error. The mark is in the page as
it is served, because a script would set it only after the first text has appeared.
"""

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# With any of these, the page might not come whole and plain.
_SHORTCUTS = {b"accept-encoding", b"if-modified-since", b"if-none-match", b"range"}


class Untranslated:
    """Middleware, for the pages directly under ``base``."""

    def __init__(self, app: ASGIApp, base: str) -> None:
        self._app = app
        self._base = f"{base}/"

    def _is_visit(self, scope: Scope) -> bool:
        return (
            scope.get("method") == "GET"
            and "/" not in scope["path"].removeprefix(self._base)
            and "text/html" in Headers(scope=scope).get("accept", "")
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not self._is_visit(scope):
            await self._app(scope, receive, send)
            return
        messages: list[Message] = []

        async def hold(message: Message) -> None:
            messages.append(message)

        plain = [header for header in scope["headers"] if header[0] not in _SHORTCUTS]
        await self._app({**scope, "headers": plain}, receive, hold)
        start, *parts = messages
        body = b"".join(part.get("body", b"") for part in parts)
        body = body.replace(b"<html", b'<html translate="no"', 1)
        body = body.replace(b"<head>", b'<head><meta name="google" content="notranslate">', 1)
        MutableHeaders(scope=start)["content-length"] = str(len(body))
        await send(start)
        await send({"type": "http.response.body", "body": body})
