"""The plotly package's own plotly.js, at an address whose content never changes.

It is compressed once, and browsers keep both the file and the code that they compile from it.
"""

import functools
import gzip
from importlib.metadata import version
from importlib.resources import files

from starlette.requests import Request
from starlette.responses import Response

PLOTLY_PATH = f"plotly/{version('plotly')}/plotly.min.js"  # Relative to a page.


def plotly_script(request: Request) -> Response:
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" not in request.headers.get("Accept-Encoding", ""):
        return Response(gzip.decompress(_compressed()), 200, headers, "text/javascript")
    return Response(_compressed(), 200, headers | {"Content-Encoding": "gzip"}, "text/javascript")


@functools.cache
def _compressed() -> bytes:
    return gzip.compress((files("plotly") / "package_data" / "plotly.min.js").read_bytes(), 4)
