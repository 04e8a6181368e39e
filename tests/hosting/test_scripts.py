"""What a visitor downloads, through the routes and middleware of the dashboard."""

import asyncio
import gzip
import re

import pytest
from starlette.applications import Starlette
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.responses import HTMLResponse
from starlette.routing import Route

from blotto_ui.hosting.compression import CompressedOnce
from blotto_ui.hosting.scripts import PLOTLY_PATH, script_routes, served

SCRIPT = "export default () => 'Łódź';" * 100


@pytest.fixture
def app():
    # Streamlit answers an unknown address with its page.
    page = Route("/{any:path}", HTMLResponse("page", headers={"Cache-Control": "no-cache"}))
    style = HTMLResponse("a {}", headers={"Cache-Control": "immutable", "Set-Cookie": "user=1"})
    routes = [*script_routes("/lab"), Route("/lab/static/css/a.css", style), page]
    return Starlette(routes=routes, middleware=[Middleware(CompressedOnce, "/lab")])


async def get(app, path, encodings=b"gzip, br"):
    messages = []

    async def send(message):
        messages.append(message)

    async def receive():
        return {"type": "http.disconnect"}

    headers = [(b"accept-encoding", encodings)]
    await app(
        {"type": "http", "method": "GET", "path": f"/lab/{path}", "headers": headers}, receive, send
    )
    start, *parts = messages
    headers, body = Headers(raw=start["headers"]), b"".join(part["body"] for part in parts)
    assert int(headers["Content-Length"]) == len(body)
    return start["status"], headers, body


def path_of(script):
    return re.search(r"scripts/\w+\.js", served(script))[0]


def test_a_script_is_compressed_only_for_a_browser_that_accepts_it(app):
    for path, beginning in ((PLOTLY_PATH, b"plotly.js"), (path_of(SCRIPT), "Łódź".encode())):
        _, headers, compressed = asyncio.run(get(app, path))
        _, plain_headers, plain = asyncio.run(get(app, path, b"identity"))
        assert beginning in plain[:100] and "Content-Encoding" not in plain_headers
        assert (headers["Content-Encoding"], headers["Vary"]) == ("gzip", "Accept-Encoding")
        assert gzip.decompress(compressed) == plain
        assert "immutable" in headers["Cache-Control"]


def test_a_class_that_arrives_together_shares_one_compression(app, monkeypatch):
    sizes, compress = [], gzip.compress
    monkeypatch.setattr(gzip, "compress", lambda body, _: sizes.append(len(body)) or compress(body))

    async def arrive():
        return await asyncio.gather(*(get(app, path_of(SCRIPT)) for _ in range(30)))

    assert {gzip.decompress(body).decode() for _, _, body in asyncio.run(arrive())} == {SCRIPT}
    assert sizes == [len(SCRIPT.encode())]


def test_one_visitors_cookie_is_not_kept_for_the_next(app):
    for _ in range(2):
        _, headers, body = asyncio.run(get(app, "static/css/a.css"))
    assert gzip.decompress(body) == b"a {}" and "Set-Cookie" not in headers


def test_a_changed_script_gets_another_address():
    assert path_of(SCRIPT) == path_of(SCRIPT) != path_of(f"{SCRIPT} ")


def test_what_is_not_there_yet_is_not_kept(app, monkeypatch):
    path = path_of(SCRIPT)
    with monkeypatch.context() as restarted:
        restarted.setattr("blotto_ui.hosting.scripts._served", {})
        status, headers, _ = asyncio.run(get(app, path))
    assert (status, headers["Cache-Control"]) == (404, "no-store")
    assert asyncio.run(get(app, path))[0] == 200
    assert asyncio.run(get(app, "static/js/gone.js"))[2] == b"page"
