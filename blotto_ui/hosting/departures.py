"""A tab that closes while it is being sent something is no error."""

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketDisconnect


class QuietDepartures:
    """Middleware. After a failed send, Streamlit still reads from the socket, and that raises."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            await self._app(scope, receive, send)
            return
        gone = False

        async def watchful_send(message: Message) -> None:
            nonlocal gone
            try:
                await send(message)
            except OSError:  # How a server says that the connection is closed.
                gone = True
                raise

        try:
            await self._app(scope, receive, watchful_send)
        except (RuntimeError, WebSocketDisconnect):
            if not gone:
                raise
