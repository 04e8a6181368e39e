"""A dashboard server and a browser tab on it, for tests, benchmarks and screenshots."""

import math
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import Browser, Locator, expect, sync_playwright
from playwright.sync_api import Error as PlaywrightError

from blotto_core import Scenario
from blotto_core.files.links import LINK_PARAMETER, encode_link
from blotto_ui.frame.navigation import PAGES, UNLISTED

ROOT = Path(__file__).resolve().parent.parent
PATIENCE_MS = 1000 * float(os.environ.get("BLOTTO_TEST_PATIENCE", 120))
DESKTOP = {"width": 1366, "height": 768}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
# The value on the status line if that is the header's game and matches a selector, else NaN.
SHOWN_VALUE = """selector => {
  const game = document.querySelector('.blotto-title')?.dataset.game;
  const line = `.blotto-status[data-game="${game}"]:is(${selector})`;
  return Number(document.querySelector(`${line} .blotto-value`)?.textContent.replace('−', '-'));
}"""
_DRAWN = "[data-drawings][aria-busy=false]"
_ARRIVED = "!document.querySelector('[data-awaits-script]')"
# A scene may still be moving after a drag.
_RESTING_CAMERA = """async plot => {
  for (let last; ; ) {
    const {x, y, z} = plot.drawer.camera().eye;
    if (last === (last = String([x, y, z]))) return [x, y, z];
    await new Promise(done => setTimeout(() => requestAnimationFrame(done), 150));
  }
}"""
# The shell comes first: it builds no window around each visitor, which saves a second or two.
_CHROMIUM_NAMES = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
)
_CHROMIUM_FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card.
)


def find_chromium() -> str | None:
    """The browser named by BLOTTO_CHROMIUM, or else a Chromium on PATH."""
    return os.environ.get("BLOTTO_CHROMIUM") or next(
        filter(None, map(shutil.which, _CHROMIUM_NAMES)), None
    )


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    """A headless Chromium."""
    if (path := find_chromium()) is None:
        raise SystemExit("No Chromium: put one on PATH, or name it in BLOTTO_CHROMIUM.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_CHROMIUM_FLAGS + flags)
        try:
            yield browser
        finally:
            browser.close()


def renamed(game: Scenario, nodes: list[str]) -> Scenario:
    new = dict(zip(game.nodes, nodes, strict=True))
    edges = [(new[source], new[target]) for source, target in game.edges]
    return game.replace(nodes=nodes, edges=edges)


class Server:
    """A dashboard on a free loopback port, for the length of a ``with`` block.

    ``launcher`` is "streamlit" for ``streamlit run app.py``, or "blotto". With a
    ``public_url``, that one serves under its path. The block ends as ``kill -9`` would.
    """

    def __init__(
        self,
        environment: Mapping[str, str] | None = None,
        launcher: str = "streamlit",
        public_url: str = "",
    ) -> None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}{urlsplit(public_url).path}"
        self._environment = {**os.environ, **(environment or {})}
        arguments = {
            "streamlit": f"streamlit run app.py --server.headless=true --server.port={self.port}",
            "blotto": f"blotto_cli --no-browser --port={self.port}",
        }
        self._command = [sys.executable, "-m", *arguments[launcher].split()]
        self._command += [f"--public-url={public_url}"] * bool(public_url)

    def __enter__(self) -> "Server":
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._log = Path(self._folder.name, "server.log")
        self._environment.setdefault("BLOTTO_DATA", self._folder.name)  # Not the user's own rooms.
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                self._command, cwd=ROOT, env=self._environment, stdout=log, stderr=log
            )
        try:
            self._wait_until_healthy()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        children = []
        with suppress(psutil.Error):
            children = psutil.Process(self.process.pid).children(recursive=True)
        self.process.kill()
        self.process.wait()
        for child in children:
            with suppress(psutil.Error):
                child.kill()
        self._folder.cleanup()

    def log(self) -> str:
        """All that the server has printed."""
        return self._log.read_text(encoding="utf-8", errors="replace")

    def _wait_until_healthy(self) -> None:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while self.process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError), direct.open(f"{self.url}/_stcore/health", timeout=5):
                return
            time.sleep(0.05)
        raise RuntimeError(f"The server did not start:\n{self.log()}")


class Lab:
    """One visitor: a browser context of their own, which notes whatever goes wrong in it."""

    def __init__(self, browser: Browser, url: str, **context_options: Any) -> None:
        self.url = url
        self.problems: list[str] = []
        options: dict[str, Any] = {"viewport": DESKTOP} | context_options
        self.context = browser.new_context(**options)
        self.context.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        self.context.on("request", lambda request: self._note_request(request.url))
        # A traceback may be gone again by the next rerun, so it is noted as it appears.
        self.context.expose_function("noteProblem", lambda found: self.problems.append(found))
        self.context.add_init_script(_WATCH_FOR_TRACEBACKS)
        self.context.add_init_script(path=Path(__file__).with_name("restartable.js"))
        self.page = self.context.new_page()
        self._devtools = self.context.new_cdp_session(self.page)
        self.page.on("pageerror", lambda error: self.problems.append(f"Page error: {error}"))
        self.page.on("websocket", lambda connection: self._note_request(connection.url))

    def _note_request(self, url: str) -> None:
        local = (f"{self.url}/", f"{self.url.replace('http', 'ws', 1)}/", "blob:", "data:", "file:")
        if not url.startswith(local):
            self.problems.append(f"A request left the local server: {url}")

    def open(self, page: str = "", game: Scenario | None = None) -> None:
        """Load a page, by its file's stem, in a new session."""
        query = "" if game is None else f"?{LINK_PARAMETER}={encode_link(game)}"
        self.visit(f"{self.url}/{'' if page == 'start' else page}{query}")

    def visit(self, address: str) -> None:
        """Begin a new session at an address. A tab that has the dashboard's scripts keeps them."""
        if self.page.url.startswith(f"{self.url}/") and self.page.evaluate("window.app?.stop()"):
            self.page.evaluate("address => app.start(address)", address)
        else:
            self.page.goto(address)
        self.wait_for_page()

    def wait_for_page(self) -> None:
        """Wait until a page that is loading has been laid out."""
        self._wait("document.querySelector('.blotto-title')")
        self.settle()

    def goto(self, title: str) -> None:
        """Change page through the menu, or to the paper's figures through Experiments."""
        stem = next(stem for stem, page_title, _ in PAGES + UNLISTED if page_title == title)
        if stem == "paper":
            self.goto("Experiments")
        elif self.page.get_by_test_id("stSidebar").count():
            self.page.get_by_role("button", name="Menu", exact=True).click()
        kinds = "stPageLink-NavLink" if stem == "paper" else "stTopNavLink|stSidebarNavLink$"
        links = self.page.get_by_test_id(re.compile(kinds))
        links.filter(has_text=re.compile(title)).filter(visible=True).last.click()
        self._wait("location.pathname === arg", "/" if stem == "start" else f"/{stem}")
        self.wait_for_page()

    def settle(self) -> None:
        """Wait until no script is running, and every component has its own."""
        self._wait(f"document.querySelector('[data-test-script-state=notRunning]') && {_ARRIVED}")

    def pick(self, label: str, option: str) -> None:
        """Choose from a select box, even if a rerun replaces the box as it is opened."""
        choice = self.page.get_by_role("option", name=option, exact=True)
        deadline, patience = time.monotonic() + PATIENCE_MS / 1000, 600
        while True:
            if not choice.count():
                self.page.get_by_role("combobox", name=label).click()
            try:
                # Only the search is cut short: a click that timed out may yet have landed.
                return choice.element_handle(timeout=patience).click()
            except PlaywrightError:  # The option never came, or left before the click.
                patience *= 2
                if time.monotonic() > deadline:
                    raise

    def show_detail(self, figure: str) -> None:
        """On Strategies, choose one of the figures under "In detail"."""
        self.page.get_by_role("radio", name="In detail", exact=True).click()
        self.pick("Figure", figure)

    def set_c(self, value: float | str) -> None:
        """Type a value of C, and wait until the page is that game's."""
        box = self.page.get_by_label("C value")
        box.fill(str(value))
        box.press("Enter")
        if not isinstance(value, str):
            self._wait("Number(document.querySelector('.blotto-title')?.dataset.c) === arg", value)

    def wait_for_value(self, value: float, tolerance: float = 1e-4) -> None:
        """Wait until the status line shows this value, proved or estimated."""
        self._wait(
            f"Math.abs(({SHOWN_VALUE})('[data-status=proved], [data-status=estimated]') - arg[0])"
            " <= arg[1]",
            [value, tolerance],
        )

    def wait_for_result(self) -> None:
        """Wait until the current game has a result, proved or estimated."""
        self.wait_for_value(0, 1e300)

    def plot(self, key: str) -> Locator:
        """A chart's Plotly element, once it has been drawn."""
        self._wait("document.querySelector(arg)", f".st-key-{key} {_DRAWN}")
        return self.page.locator(f".st-key-{key} .js-plotly-plot")

    def wait_for_plots(self) -> None:
        """Wait until every visible chart has been drawn."""
        self._wait(
            f"{_ARRIVED} && [...document.querySelectorAll('.blotto-chart:not({_DRAWN})')]"
            ".every(chart => !chart.clientWidth)"
        )

    def camera(self, plot: Locator) -> list[float]:
        """Where a 3D scene is seen from, once it has come to rest."""
        return list(plot.evaluate(_RESTING_CAMERA))

    def turn(self, plot: Locator) -> list[float]:
        """Drag a 3D scene round. Returns its new camera."""
        before, box = self.camera(plot), plot.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + 90, y + 30, steps=4)
        self.page.mouse.up()
        self.page.mouse.move(0, 0)
        return self.check_turn(plot, before, 90)

    def check_turn(self, plot: Locator, before: list[float], pixels: float) -> list[float]:
        """Check that a drag so far to the right turned a scene to match. Returns its new camera."""
        after = self.camera(plot)
        turn = math.degrees(math.atan2(before[1], before[0]) - math.atan2(after[1], after[0])) % 360
        height = plot.evaluate("plot => plot._fullLayout._size.h")
        due = 180 * pixels / height
        assert abs(turn - due) < 1, f"The scene turned by {turn:.0f}°, not {due:.0f}°."
        return after

    def _wait(self, condition: str, arg: object = None) -> None:
        # After a traceback the condition may never come true, so that ends the wait too.
        self.page.wait_for_function(
            f"arg => window.traceback || ({condition})", arg=arg, polling=20
        )
        if traceback := self.page.evaluate("window.traceback"):
            raise AssertionError(traceback)

    def leave(self) -> None:
        """Become a new visitor, who keeps only the browser's cache and the loaded scripts."""
        is_stopped = self.page.evaluate("window.app?.stop()")
        with suppress(PlaywrightError):  # A blank page or an error page has no storage.
            self.page.evaluate("sessionStorage.clear(), localStorage.clear()")
        if not is_stopped:
            self.page.goto("about:blank")
        self._devtools.send("Page.resetNavigationHistory")
        self.page.mouse.up()
        self.page.mouse.move(0, 0)
        self.context.clear_cookies()
        self.context.clear_permissions()
        self.page.emulate_media(
            color_scheme="light", reduced_motion="no-preference", forced_colors="none"
        )
        self.problems.clear()

    def close(self) -> None:
        self.context.close()


_WATCH_FOR_TRACEBACKS = """
new MutationObserver(() => {
  const found = document.querySelector('[data-testid=stException]');
  if (found && !window.traceback) noteProblem((window.traceback = found.textContent));
}).observe(document, { childList: true, subtree: true });
"""
