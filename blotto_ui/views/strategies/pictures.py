"""Sketches with their words. Unlike ``st.html``, this keeps SVG and lets an animation run on."""

from streamlit.components.v2 import component

from blotto_ui.figures import sketch
from blotto_ui.hosting.assets import beside

_mount = component(
    "blotto_pictures",
    html='<div id="pictures"></div>',
    css=beside(sketch.__file__, "sketch.css") + beside(__file__, "pictures.css"),
    js="""export default function ({ data: [markup], parentElement }) {
      const root = parentElement.querySelector("#pictures");
      if (root.shown !== markup) root.innerHTML = root.shown = markup;
    }""",
)


def show(markup: str, key: str) -> None:
    """Show HTML in which users' text is already escaped."""
    _mount(key=key, data=(markup,))  # Bare text would make Streamlit import pandas.
