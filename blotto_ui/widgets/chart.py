"""Plotly figures on the page. Unlike ``st.plotly_chart``, these keep their 3D camera."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import streamlit as st
from streamlit.components.v2 import component

from blotto_ui.hosting.assets import beside
from blotto_ui.hosting.scripts import PLOTLY_PATH, served
from blotto_ui.style import theme
from blotto_ui.widgets.chart_script import drawing_script

if TYPE_CHECKING:
    import plotly.graph_objects as go

_DEFAULT_HEIGHT = 420
_MOST_KEPT_FIGURES = 24

_constants = {
    "TEMPLATES": {"light": theme.template(dark=False), "dark": theme.template(dark=True)},
    "PLOTLY_PATH": PLOTLY_PATH,
}
_mount = component(
    "blotto_chart",
    js=served(
        "".join(f"const {name} = {json.dumps(value)};\n" for name, value in _constants.items())
        + drawing_script("gestures", "tools")
        + beside(__file__, "chart.js")
    ),
    isolate_styles=False,  # Plotly styles itself from the document's head.
)


@dataclass(frozen=True)
class _Encoded:
    figure: str
    height: int
    depends: object


def chart(
    figure: "go.Figure | dict[str, Any] | Callable[[], go.Figure | dict[str, Any]]",
    *,
    key: str,
    caption: str,
    height: int | None = None,
    depends: object = None,
    on_click: Callable[[dict[str, Any]], None] | None = None,
    draw_in: int | None = None,
) -> None:
    """Show a figure in the page's theme, above a plain-text caption.

    Given a function and ``depends``, the figure is built again only when ``depends`` changes.
    Zoom and camera last as long as ``key`` and the layout's ``uirevision`` do. ``on_click``
    receives the point's ``curve``, ``index``, ``x``, ``y``, ``z`` and ``customdata``. Each
    new value of ``draw_in`` makes the lines appear from left to right.
    """
    kept: dict[str, _Encoded] = st.session_state.setdefault("_figures", {})
    encoded = kept.pop(key, None)
    if encoded is None or not _same(encoded.depends, depends):
        encoded = _encode(figure() if callable(figure) else figure, depends)
    if depends is not None:
        kept[key] = encoded
        if len(kept) > _MOST_KEPT_FIGURES:
            del kept[next(iter(kept))]

    def report_click() -> None:
        point = st.session_state[key].get("click")
        if on_click is not None and isinstance(point, dict):
            on_click(dict.fromkeys(("x", "y", "z", "customdata")) | point)

    # Streamlit sends a message that the browser already holds as a short reference.
    _mount(
        key=key,
        data={
            "key": key,
            "figure": encoded.figure,
            "height": height or encoded.height,
            "caption": caption,
            "clickable": on_click is not None,
            "drawIn": draw_in,
        },
        on_click_change=report_click,
    )


def _same(before: object, now: object) -> bool:
    try:
        return bool(before == now)
    except ValueError:  # Arrays compare element by element.
        return False


def _encode(figure: "go.Figure | dict[str, Any]", depends: object) -> _Encoded:
    parts = figure if isinstance(figure, dict) else figure.to_plotly_json()
    layout = {name: part for name, part in parts.get("layout", {}).items() if name != "template"}
    encoded = json.dumps(
        {"data": parts["data"], "layout": layout},
        separators=(",", ":"),
        default=_as_plain,
    )
    if "NaN" in encoded or "Infinity" in encoded:  # Browsers refuse these; null is a gap too.
        encoded = json.dumps(json.loads(encoded, parse_constant=lambda _: None))
    return _Encoded(encoded, layout.get("height") or _DEFAULT_HEIGHT, depends)


def _as_plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else list(value)
