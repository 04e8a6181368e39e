"""The JavaScript that draws a figure. The handout shares it, and is made without Streamlit."""

from blotto_ui.hosting.assets import beside

_DRAWING = "camera", "drawer", "fit", "labels", "names", "projection", "spacing"


def drawing_script(*more_parts: str) -> str:
    return "".join(beside(__file__, f"chart_{part}.js") for part in (*_DRAWING, *more_parts))
