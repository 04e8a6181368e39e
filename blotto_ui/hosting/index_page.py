"""What Streamlit's page must hold as it is served, since a component's script would be too late."""

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from blotto_ui.hosting.assets import beside
from blotto_ui.hosting.held_response import held_response, replace_body


def _inline(tag: str, *names: str) -> str:
    return "".join(f"<{tag}>{beside(__file__, name)}</{tag}>" for name in names)


_STYLE = _inline("style", "arrival.css")
_SCRIPTS = _inline("script", "browser_check.js", "stand_ins.js", "arrival.js")
_AMENDMENTS = {
    # A browser's translation replaces the text that React goes on using. The page then keeps an
    # earlier game's numbers, or ends in an error.
    b"<html": b'<html translate="no"',
    b"<head>": b'<head><meta name="google" content="notranslate">',
    b"<title>Streamlit</title>": f"<title>Blotto Lab</title>{_STYLE}".encode(),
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
        response = await held_response(self._app, scope)
        page = bytes(response.body)
        for original, amended in _AMENDMENTS.items():
            page = page.replace(original, amended, 1)
        replace_body(response, page)
        await response(scope, receive, send)
