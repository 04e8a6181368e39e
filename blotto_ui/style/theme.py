"""Colours and Plotly styling. Every colour reads on a light and on a dark background."""

from typing import Any

ColourScale = list[list[Any]]

# Blue against orange stays distinct under all three kinds of colour blindness.
PLAYER_COLOURS = {1: "#2B7FDB", 2: "#E07A00"}
PLAYER_NAMES = {1: "Player 1", 2: "Player 2"}
# The first three also differ in lightness, since cyclic games show them side by side.
TYPE_COLOURS = (
    "#0E9478",
    "#B04A9E",
    "#C9B227",
    "#7A6FE0",
    "#5BB8D9",
    "#A5683A",
    "#E8879C",
    "#7FA63A",
    "#6F8394",
    "#D6453D",
)
NEUTRAL = "#8A919C"
ACCENT = "#C2479B"
PROVED = "#12A082"
FONT_SIZE = 15


def rgba(colour: str, alpha: float) -> str:
    """A ``#RRGGBB`` colour with an opacity."""
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{alpha:.3g})"


def player_scale(player: int) -> ColourScale:
    """From faint to the player's full colour. Faint is transparent, so it suits both themes."""
    return [[0, rgba(PLAYER_COLOURS[player], 0.08)], [1, rgba(PLAYER_COLOURS[player], 1)]]


DIVERGING: ColourScale = [
    [0, rgba(PLAYER_COLOURS[2], 1)],
    [0.5, rgba("#B4B8BF", 0.15)],
    [1, rgba(PLAYER_COLOURS[1], 1)],
]


def template(dark: bool) -> dict[str, Any]:
    """The Plotly template for one theme: large type on a transparent background."""
    ink, paper = ("#E8EAED", "#1E232B") if dark else ("#1F2630", "#FFFFFF")
    clear = "rgba(0,0,0,0)"
    lines = {
        "gridcolor": "#2C333D" if dark else "#E6E9ED",
        "linecolor": NEUTRAL,
    }
    zero_line = {"zerolinecolor": "#59626F" if dark else "#B4BAC3"}
    axis = lines | zero_line | {"automargin": True, "title": {"standoff": 8}}
    scene_axis = zero_line | {
        "showbackground": False,
        "gridcolor": "#3D4551" if dark else "#D3D8DE",
        "tickfont": {"size": 12},
    }
    return {
        # Plotly would choose these by each cell's colour, as if it were opaque.
        "data": {"heatmap": [{"textfont": {"color": ink}}]},
        "layout": {
            "font": {
                "family": '"Source Sans", system-ui, sans-serif',
                "size": FONT_SIZE,
                "color": ink,
            },
            "paper_bgcolor": clear,
            "plot_bgcolor": clear,
            "colorway": [*PLAYER_COLOURS.values(), *TYPE_COLOURS],
            "margin": {"l": 10, "r": 10, "t": 36, "b": 10},
            "title": {"x": 0, "xref": "paper", "font": {"size": FONT_SIZE + 2}},
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "bgcolor": clear},
            "hoverlabel": {"bgcolor": paper, "font": {"size": FONT_SIZE, "color": ink}},
            "modebar": {"bgcolor": clear, "color": NEUTRAL, "activecolor": ink},
            "annotationdefaults": {"arrowcolor": ink},
            "xaxis": axis,
            "yaxis": axis,
            "scene": {"xaxis": scene_axis, "yaxis": scene_axis, "zaxis": scene_axis},
            "ternary": {"bgcolor": clear, "aaxis": lines, "baxis": lines, "caxis": lines},
        },
    }
