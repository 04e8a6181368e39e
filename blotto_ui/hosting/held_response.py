"""For middleware that changes a response as a whole."""

import asyncio

from starlette.responses import Response
from starlette.types import ASGIApp, Message, Scope

# With any of these, the content might not come whole and plain.
_SHORTCUTS = {b"accept-encoding", b"if-modified-since", b"if-none-match", b"range"}


async def held_response(app: ASGIApp, scope: Scope) -> Response:
    """What ``app`` answers to a GET. It never hears that the visitor has left, and so finishes."""
    messages: list[Message] = []
    incoming: asyncio.Queue[Message] = asyncio.Queue()
    incoming.put_nowait({"type": "http.request"})

    async def hold(message: Message) -> None:
        messages.append(message)

    plain = [header for header in scope["headers"] if header[0] not in _SHORTCUTS]
    await app({**scope, "headers": plain}, incoming.get, hold)
    start, *parts = messages
    response = Response(b"".join(part.get("body", b"") for part in parts), start["status"])
    response.raw_headers = list(start["headers"])
    return response


def replace_body(response: Response, body: bytes) -> None:
    response.body = body
    response.headers["Content-Length"] = str(len(body))
