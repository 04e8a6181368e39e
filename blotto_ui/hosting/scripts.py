"""plotly.js and the components' scripts, each at an address whose content never changes.

A browser then fetches each once. Streamlit would send a component's script again with every
change of its data, which is most of what a page sends.
"""

import hashlib
from importlib.metadata import version
from importlib.resources import files

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from blotto_ui.hosting.assets import beside

PLOTLY_PATH = f"plotly/{version('plotly')}/plotly.min.js"  # Relative to a page.
_FOR_GOOD = {"Cache-Control": "public, max-age=31536000, immutable"}
# This is sent with every change, so its reasons stand here. It fetches, as a browser never repeats
# a failed `import`. It awaits in a function, as Safari can't share a module that awaits outside.
# It goes by the reply's type, as a Wi-Fi's sign-in page comes with a status of success.
_LOADER = beside(__file__, "loader.js")

_served: dict[str, str] = {}


def served(script: str) -> str:
    """A short script for a component, which fetches this one until it arrives, and runs it."""
    name = f"{hashlib.sha256(script.encode()).hexdigest()[:16]}.js"
    _served[name] = script
    return f'const PATH = "scripts/{name}";\n{_LOADER}'


def script_routes(base: str) -> list[Route]:
    return [Route(f"{base}/{PLOTLY_PATH}", _plotly), Route(f"{base}/scripts/{{name}}", _component)]


def _plotly(request: Request) -> Response:
    script = files("plotly") / "package_data" / "plotly.min.js"
    return Response(script.read_bytes(), 200, _FOR_GOOD, "text/javascript")


async def _component(request: Request) -> Response:
    if (script := _served.get(request.path_params["name"])) is None:
        return Response(status_code=404, headers={"Cache-Control": "no-store"})
    return Response(script, 200, _FOR_GOOD, "text/javascript")
