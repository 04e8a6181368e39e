"""What Streamlit's page must hold as it is served, since a component's script would be too late."""

from pathlib import Path

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# With any of these, the page might not come whole and plain.
_SHORTCUTS = {b"accept-encoding", b"if-modified-since", b"if-none-match", b"range"}
_SCRIPTS = "".join(
    f"<script>{Path(__file__).with_name(name).read_text(encoding='utf-8')}</script>"
    for name in ("browser_check.js", "stand_ins.js")
)
_AMENDMENTS = {
    # A browser's translation replaces the text that React goes on using. The page then keeps an
    # earlier game's numbers, or ends in an error.
    b"<html": b'<html translate="no"',
    b"<head>": b'<head><meta name="google" content="notranslate">',
    # These run before Streamlit's, which are modules.
    b"</body>": f"{_SCRIPTS}</body>".encode(),
}


class AmendedIndex:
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
        for original, amended in _AMENDMENTS.items():
            body = body.replace(original, amended, 1)
        MutableHeaders(scope=start)["content-length"] = str(len(body))
        await send(start)
        await send({"type": "http.response.body", "body": body})
