"""Scripts and styles that never change are compressed once, for all visitors.

Streamlit sends its own plain, which is slow on a class's Wi-Fi, and would compress ours again for
each visitor.
"""

import asyncio
import gzip
import re

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from blotto_ui.hosting.held_response import held_response, replace_body

# Strict, so that what is kept can't grow by other spellings of one file's address.
_FILES = r"/(static/js|static/css|scripts|plotly/\d[\w.]*)/\w[\w.-]*\.(js|css)"


class CompressedOnce:
    """Middleware, for the dashboard under ``base``."""

    def __init__(self, app: ASGIApp, base: str) -> None:
        self._app = app
        self._files = re.compile(re.escape(base) + _FILES, re.ASCII)
        self._kept: dict[str, Response] = {}
        self._compressing = asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if (
            scope.get("method") != "GET"
            or not self._files.fullmatch(scope["path"])
            or "gzip" not in Headers(scope=scope).get("accept-encoding", "")
        ):
            await self._app(scope, receive, send)
            return
        name = scope["path"].lower()
        if (response := self._kept.get(name)) is None:
            async with self._compressing:  # A whole class arrives at once.
                response = self._kept.get(name) or await self._compress(name, scope)
        await response(scope, receive, send)

    async def _compress(self, name: str, scope: Scope) -> Response:
        response = await held_response(self._app, scope)
        if response.status_code == 200 and "immutable" in response.headers.get("cache-control", ""):
            replace_body(response, await asyncio.to_thread(gzip.compress, response.body, 6))
            response.headers.update({"Content-Encoding": "gzip", "Vary": "Accept-Encoding"})
            for untrue_or_personal in ("Accept-Ranges", "Set-Cookie"):
                del response.headers[untrue_or_personal]
            self._kept[name] = response
        return response
