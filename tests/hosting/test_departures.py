import asyncio
from contextlib import suppress

import pytest
from starlette.websockets import WebSocket, WebSocketDisconnect

from blotto_ui.hosting.departures import QuietDepartures


async def sends_and_then_reads(scope, receive, send):
    socket = WebSocket(scope, receive, send)
    await socket.accept()
    with suppress(WebSocketDisconnect):
        await socket.send_bytes(b"page")
    await socket.receive_bytes()
    raise RuntimeError("a fault of the app's own")


def visit(app, leaves):
    """Returns the kinds of message that reached the tab."""
    incoming = [{"type": "websocket.connect"}, {"type": "websocket.receive", "bytes": b"rerun"}]
    delivered = []

    async def receive():
        return incoming.pop(0)

    async def send(message):
        if leaves and message["type"] == "websocket.send":
            raise ConnectionResetError
        delivered.append(message["type"])

    asyncio.run(app({"type": "websocket"}, receive, send))
    return delivered


def test_a_tab_that_leaves_in_the_middle_of_a_page_is_no_error():
    with pytest.raises(RuntimeError, match="not connected"):
        visit(sends_and_then_reads, leaves=True)
    assert visit(QuietDepartures(sends_and_then_reads), leaves=True) == ["websocket.accept"]


def test_a_fault_beside_a_connected_tab_is_not_hidden():
    with pytest.raises(RuntimeError, match="of the app's own"):
        visit(QuietDepartures(sends_and_then_reads), leaves=False)
