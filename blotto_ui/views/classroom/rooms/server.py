"""The rooms' routes, served beside Streamlit's.

Every address in the pages is relative, so they work under any path.
"""

import asyncio
import hashlib
import json
import sys
from collections import defaultdict
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.requests import ClientDisconnect, Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import BaseRoute, Route, WebSocketRoute
from starlette.websockets import WebSocket

from blotto_core import ScenarioError
from blotto_ui.views.classroom.rooms import home, limits, student, teacher
from blotto_ui.views.classroom.rooms.limits import Refusal
from blotto_ui.views.classroom.rooms.school import Call, School

_WEB = Path(__file__).parent.parent / "web"
# Named here, because Windows takes these from its registry, where they are often wrong.
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_FILE_HEADERS = {
    "Cache-Control": "no-cache",
    "Content-Security-Policy": "default-src 'self'; img-src data:; connect-src 'self' ws: wss:; "
    "base-uri 'none'; frame-ancestors 'self'",
    "X-Content-Type-Options": "nosniff",
}
_ACTIONS: dict[str, dict[str, Any]] = {"student": student.ACTIONS, "teacher": teacher.ACTIONS}
_THREADS = 3  # More would only contend for the database and the interpreter.
_OPEN_FILES = 4096


class RoomServer:
    """``routes`` and ``lifespan`` are for ``st.App``."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder or home.data_folder()
        self.school = School(self._folder)
        self._listeners: dict[str, set[WebSocket]] = defaultdict(set)
        # Apart, so that the projector never queues behind two hundred phones.
        self._threads = {role: ThreadPoolExecutor(_THREADS, role) for role in _ACTIONS}
        self._files = {path.name: path for path in _WEB.iterdir() if path.suffix in _MEDIA_TYPES}

    def routes(self, base: str = "") -> list[BaseRoute]:
        async def file(request: Request) -> Response:
            return self._file(request, request.path_params["name"])

        async def phone(request: Request) -> Response:
            if "/" in (code := request.path_params["code"]):  # Relative addresses need the depth.
                return RedirectResponse("../" * code.count("/") + code.split("/")[0])
            return self._file(request, "phone.html")

        async def projector(request: Request) -> Response:
            return self._file(request, "projector.html")

        return [
            Route(f"{base}/j", RedirectResponse("j/")),
            Route(f"{base}/j/{{code:path}}", phone),
            Route(f"{base}/teach/{{code}}", projector),
            Route(f"{base}/rooms/web/{{name}}", file),
            Route(f"{base}/rooms/{{role}}/{{action}}", self._call, methods=["POST"]),
            WebSocketRoute(f"{base}/rooms/news/{{code}}", self._listen),
        ]

    @asynccontextmanager
    async def lifespan(self, _: object) -> AsyncIterator[None]:
        _allow_many_connections()
        if not st.get_option("logger.hideWelcomeMessage"):  # `blotto` has a welcome of its own.
            print(f"  {home.key_line()}\n", flush=True)
        yield
        self.school.database.close()

    def _file(self, request: Request, name: str) -> Response:
        if (path := self._files.get(name)) is None:
            return Response(status_code=404)
        content = path.read_bytes()
        tag = f'"{hashlib.sha256(content).hexdigest()[:16]}"'
        headers = _FILE_HEADERS | {"ETag": tag}
        if tag in request.headers.get("If-None-Match", ""):
            return Response(status_code=304, headers=headers)
        return Response(content, headers=headers, media_type=_MEDIA_TYPES[path.suffix])

    async def _call(self, request: Request) -> Response:
        try:
            status, reply = 200, await self._answer(request)
        except Refusal as refusal:
            status, reply = refusal.status, {"error": str(refusal)}
        except ScenarioError as error:
            status, reply = 400, {"error": str(error)}
        content = json.dumps(reply, separators=(",", ":"))
        return Response(content, status, {"Cache-Control": "no-store"}, "application/json")

    async def _answer(self, request: Request) -> dict[str, Any]:
        role, name = request.path_params["role"], request.path_params["action"]
        if (action := _ACTIONS.get(role, {}).get(name)) is None:
            raise Refusal(404, "There is no such action.")
        # A header, not a cookie: no other site's page can make the browser send it.
        secret = request.headers.get("X-Blotto-Secret", "")
        if role == "teacher" and not home.is_key(secret, home.teacher_key(self._folder)):
            raise Refusal(401, "That needs the teacher's key, which the server printed at start.")
        most = limits.MAX_TEACHER_BYTES if role == "teacher" else limits.MAX_STUDENT_BYTES
        call = Call(
            await _body(request, most), request.client.host if request.client else "", secret
        )
        reply = await asyncio.wrap_future(self._threads[role].submit(action, self.school, call))
        if action in teacher.NEWS:
            listeners = self._listeners.get(call.body["room"].strip().upper(), ())
            await asyncio.gather(
                *(each.send_text("news") for each in listeners), return_exceptions=True
            )
        return reply or {}

    async def _listen(self, socket: WebSocket) -> None:
        """Says only that there is news. A phone then asks for it, with its token."""
        if sum(map(len, self._listeners.values())) >= limits.MAX_LISTENERS:
            await socket.close()
            return
        await socket.accept()
        code = socket.path_params["code"].upper()
        self._listeners[code].add(socket)
        try:
            await socket.receive()  # Phones send nothing, so this is the end.
        finally:
            self._listeners[code].remove(socket)
            if not self._listeners[code]:
                del self._listeners[code]


async def _body(request: Request, most: int) -> dict[str, Any]:
    data = bytearray()
    try:
        async for chunk in request.stream():
            data += chunk
            if len(data) > most:
                raise Refusal(413, f"The request is larger than the limit of {most // 1024:,} kB.")
        if isinstance(body := json.loads(data), dict):
            return body
    except (ValueError, RecursionError, ClientDisconnect):
        pass
    raise Refusal(400, "Expected a JSON object.")


def _allow_many_connections() -> None:
    """macOS starts a program with 256 open files, and each phone needs two or more."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < _OPEN_FILES:
            with suppress(ValueError, OSError):
                wanted = _OPEN_FILES if hard < 0 else min(_OPEN_FILES, hard)
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
