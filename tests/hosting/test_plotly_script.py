import gzip

from starlette.requests import Request

from blotto_ui.hosting.plotly_script import plotly_script


def fetched(encodings):
    return plotly_script(Request({"type": "http", "headers": [(b"accept-encoding", encodings)]}))


def test_the_script_is_compressed_only_for_a_browser_that_accepts_it():
    plain, compressed = fetched(b"identity"), fetched(b"gzip, br")
    assert b"plotly.js" in plain.body[:100] and "Content-Encoding" not in plain.headers
    assert compressed.headers["Content-Encoding"] == "gzip"
    assert gzip.decompress(compressed.body) == plain.body
    assert "immutable" in compressed.headers["Cache-Control"]
