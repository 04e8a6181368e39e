"""The current game as a link, and as files to download."""

import re
from collections.abc import Callable
from functools import partial
from urllib.parse import urljoin

import streamlit as st
from streamlit.components.v2 import component

from blotto_core import Result, Scenario, ScenarioError, to_nfg
from blotto_core.files.csv_export import strategies_csv
from blotto_core.files.documents import to_bytes
from blotto_core.files.links import LINK_PARAMETER, encode_link
from blotto_ui.frame import navigation, state
from blotto_ui.hosting.addresses import student_addresses, why_unreachable
from blotto_ui.hosting.assets import beside
from blotto_ui.style import text

_link_box = component(
    "blotto_link",
    html='<div><input readonly aria-label="Link to this game"><button></button></div>',
    css=beside(__file__, "link.css"),
    js=beside(__file__, "link.js"),
)
_PAGE_PATHS = {
    title: "" if stem == "start" else stem
    for stem, title, _ in navigation.PAGES + navigation.UNLISTED
}


def show_link(scenario: Scenario) -> None:
    known, encoded = state.remembered("link", (None, ""))
    if known is not scenario:
        try:
            encoded = encode_link(scenario)
        except ScenarioError as error:
            encoded = error.with_traceback(None)
        state.remember("link", (scenario, encoded))
    if isinstance(encoded, ScenarioError):
        st.info(text.markdown(str(encoded)), icon=":material/link_off:")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**A link to this game**, opening on", width="content")
        page = st.selectbox("The link opens on", list(_PAGE_PATHS), label_visibility="collapsed")
    own = urljoin(st.context.url or "/", ".").rstrip("/")
    listening_on = st.get_option("server.address") or ""
    reachable = student_addresses(own, listening_on)
    address = reachable[0] if reachable else own
    if len(reachable) > 1:
        address = st.selectbox("The address that your students can reach", reachable)
    link = f"{address}/{_PAGE_PATHS[page]}?{LINK_PARAMETER}={encoded}"
    _link_box(key="link", data={"link": link})
    if not reachable:
        st.caption("  \n".join(map(text.markdown, why_unreachable(listening_on).splitlines())))


def show_scenario_download(scenario: Scenario) -> None:
    _download("The game (JSON)", scenario, ".json", partial(to_bytes, scenario))


def show_result_downloads(result: Result) -> None:
    scenario = result.scenario
    _download("The result (JSON)", scenario, "-result.json", partial(to_bytes, result))
    _download("The strategies (CSV)", scenario, "-strategies.csv", partial(strategies_csv, result))
    _download("The subgame, for Gambit (NFG)", scenario, ".nfg", lambda: to_nfg(result).encode())
    _download(
        "A handout that works offline (HTML)", scenario, "-handout.html", partial(_handout, result)
    )
    _download(
        "A worksheet, with answers apart (HTML)",
        scenario,
        "-worksheet.html",
        partial(_worksheet, result),
    )


def file_stem(name: str) -> str:
    """A game's name as the start of a file name that any system accepts.

    >>> file_stem("One-way ring (G2)"), file_stem("../..")
    ('one-way-ring-g2', 'game')
    """
    return "-".join(re.findall(r"\w+", name.lower()))[:50].strip("-") or "game"


def _download(label: str, scenario: Scenario, ending: str, build: Callable[[], bytes]) -> None:
    """A button whose file is built only when it is pressed."""
    st.download_button(
        label,
        build,
        file_name=file_stem(scenario.name) + ending,
        mime={
            "json": "application/json",
            "csv": "text/csv",
            "html": "text/html",
            "nfg": "text/plain",
        }[ending.rpartition(".")[2]],
        icon=":material/download:",
        on_click="ignore",
        width="stretch",
    )


def _handout(result: Result) -> bytes:
    # It brings in every figure, which most visits to this page never need.
    from blotto_ui.views.files.handout import handout_html

    return handout_html(result).encode()


def _worksheet(result: Result) -> bytes:
    from blotto_ui.views.files.worksheet import worksheet_html

    return worksheet_html(result).encode()
