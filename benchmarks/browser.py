"""How quickly the dashboard answers in a real browser, against its targets.

Each time is taken inside the page, from the user's action to the frame that shows the answer.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator

from browser_harness import SHOWN_VALUE, Lab, Server, chromium
from playwright.sync_api import Browser

from blotto_core import preset
from blotto_core.engine.warmup import warm_up
from blotto_ui.frame.navigation import PAGES

Row = tuple[str, float, list[float]]

NO_TARGET = float("inf")
_SETTLED = "[data-status=proved], [data-status=estimated]"
_START_CLOCK = """([event, condition]) => {
  const holds = new Function(`return ${condition}`);
  window.elapsed = new Promise((resolve) => {
    let start;
    // The last such event counts: opening a menu is not yet choosing from it.
    const note = (happened) => (start = happened.timeStamp);
    addEventListener(event, note, true);
    const check = () => {
      if (start === undefined || !holds()) return requestAnimationFrame(check);
      removeEventListener(event, note, true);
      resolve((performance.now() - start) / 1000);
    };
    check();
  }).then((seconds) => (window.seconds = seconds));
  window.seconds = undefined;
}"""
_REMEMBER_SHOWN = """() => {
  window.shownNumber = () => {
    const number = document.querySelector('.blotto-number');
    const foretold = getComputedStyle(number, '::after').content;
    return foretold === 'none' ? number.textContent : JSON.parse(foretold);
  };
  window.drawings = () =>
    [...document.querySelectorAll('.blotto-chart')].reduce((n, c) => n + +c.dataset.drawings, 0);
  window.before = { number: shownNumber(), drawings: drawings() };
}"""
_NEW_NUMBER = "shownNumber() !== before.number"
_NEW_FIGURES = (
    "drawings() > before.drawings && !document.querySelector('.blotto-chart[aria-busy=true]')"
)


def timed(lab: Lab, event: str, action: Callable[[], object], condition: str) -> float:
    """Seconds from the DOM ``event`` that ``action`` causes until ``condition`` holds."""
    lab.page.evaluate(_START_CLOCK, [event, condition])
    action()
    return lab.page.wait_for_function("window.seconds", polling=100).json_value()


def rest(lab: Lab) -> None:
    """Let a page finish opening. Without a graphics card, 3D scenes compile for seconds."""
    lab.wait_for_plots()
    lab.page.screenshot(animations="disabled")  # It returns only once a frame has been painted.


def change_c(lab: Lab, value: float, status: str) -> float:
    shown = f"({SHOWN_VALUE})('{status}')"
    condition = f"document.querySelector('.blotto-title').dataset.c == {value} && !isNaN({shown})"
    return timed(lab, "keydown", lambda: lab.set_c(value), condition)


def new_values(repeats: int, offset: float) -> list[float]:
    """Values of C from 0.1 to 0.5, far apart, that no cache holds."""
    return [round(0.1 + (0.17 * step + offset) % 0.4, 4) for step in range(1, repeats + 1)]


def live_c(lab: Lab, repeats: int) -> Iterator[Row]:
    for page, offset in (("solve", 0.001), ("strategies", 0.002)):
        lab.open(page, preset("one-g2"))
        lab.wait_for_result()
        rest(lab)
        values = new_values(repeats, offset)
        for kind in ("new", "cached"):
            times = [change_c(lab, value, "[data-status=proved]") for value in [*values, 0.25]]
            yield f"{kind} C to proved value, one-g2, {page} page", 1, times[:-1]

    lab.open("solve", preset("cyclic-g2"))
    lab.wait_for_result()
    first, estimated = [], []
    for value in new_values(repeats, 0.003):
        first.append(change_c(lab, value, "*"))
        lab.wait_for_result()
    for value in new_values(repeats, 0.004):
        estimated.append(change_c(lab, value, _SETTLED))
    yield "new C to first estimate, cyclic-g2", 2, first
    yield "new C to status estimated, cyclic-g2", NO_TARGET, estimated


def across_c(lab: Lab, repeats: int) -> Iterator[Row]:
    """Moves of the thumb by the keyboard, to stops that the background has solved."""
    page = lab.page
    lab.open("strategies", preset("one-g2"))
    began = time.perf_counter()
    page.locator(".st-key-c_control .blotto-track[data-complete=true]").wait_for()
    yield "every stop of the slider solved, one-g2", NO_TARGET, [time.perf_counter() - began]

    slider = page.get_by_label("C slider")
    for view in ("the first view", "Across C"):
        if view == "Across C":
            page.get_by_role("radio", name=view).click()
            lab.plot("across_2")
        rest(lab)
        times: dict[str, list[float]] = {_NEW_NUMBER: [], _NEW_FIGURES: []}
        # To the left of this game's C, each stop has a value of its own.
        for key in ["ArrowLeft", "ArrowRight"] * repeats:
            for condition, seconds in times.items():
                page.evaluate(_REMEMBER_SHOWN)
                seconds.append(timed(lab, "input", lambda key=key: slider.press(key), condition))
                page.wait_for_function(_NEW_FIGURES)
                rest(lab)
        yield f"thumb to number, {view} of Strategies", 0.05, times[_NEW_NUMBER]
        yield f"thumb to figures, {view} of Strategies", 0.3, times[_NEW_FIGURES]


def stop(lab: Lab, repeats: int) -> Iterator[Row]:
    lab.open("solve", preset("cyclic-g3"))
    button = lab.page.get_by_role("button", name="Stop")
    times = []
    for _ in range(repeats):
        lab.page.locator(".blotto-status[data-state=running] .blotto-value").wait_for()
        lab.page.wait_for_timeout(1000)
        stopped = "document.querySelector('.blotto-status[data-state=stopped]')"
        times.append(timed(lab, "click", button.click, stopped))
        lab.page.get_by_role("button", name="Run").click()
    button.click()
    yield "Stop, cyclic-g3", 0.5, times


def page_changes(lab: Lab, repeats: int) -> Iterator[Row]:
    lab.open("start", preset("one-g2"))
    lab.page.get_by_role("button", name="Play round").click(trial=True)
    titles = [title for _, title, _ in PAGES]
    times: dict[str, list[float]] = {title: [] for title in titles}
    for title in (titles[1:] + titles[:1]) * (1 + repeats):
        lab.page.evaluate(
            "window.oldTitle = document.querySelector('.blotto-title h1').textContent"
        )
        laid_out = (
            "(document.querySelector('.blotto-title h1')?.textContent ?? oldTitle) !== oldTitle"
            " && document.querySelector('[data-test-script-state=notRunning]')"
        )
        times[title].append(timed(lab, "click", lambda title=title: lab.goto(title), laid_out))
        rest(lab)
    # The first round is what warms the server: it imports each page's libraries.
    yield "first visit to each page", NO_TARGET, [seconds[0] for seconds in times.values()]
    for title, seconds in times.items():
        yield f"page change to {title}", 1, seconds[1:]


def cold_start(browser: Browser, launcher: str) -> Iterator[Row]:
    """From the command to a first round and a first plot, with nothing compiled or cached."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        start = time.perf_counter()
        with Server({"NUMBA_CACHE_DIR": empty}, launcher) as server:
            lab = Lab(browser, server.url)
            lab.page.goto(server.url)
            lab.page.locator(".picture").wait_for()
            drawn = time.perf_counter() - start
            lab.page.get_by_role("button", name="Play round").click()
            lab.page.get_by_text("Was that luck?").wait_for()
            played = time.perf_counter() - start
            lab.goto("Solve")
            lab.plot("convergence").locator(".point").first.wait_for(state="attached")
            plotted = time.perf_counter() - start
            lab.close()
    yield f"cold start by {launcher} to the game's picture", NO_TARGET, [drawn]
    yield f"cold start by {launcher} to the first round's score", 10, [played]
    yield f"cold start by {launcher} to that, then Solve's plot", NO_TARGET, [plotted]


def warm(browser: Browser, parts: list[str], repeats: int) -> Iterator[Row]:
    for kind in ("homogeneous", "linear", "cyclic"):
        warm_up(kind)
    with Server() as server:
        for part in parts:
            lab = Lab(browser, server.url)
            yield from WARM_PARTS[part](lab, repeats)
            lab.page.goto("about:blank")
            lab.close()
            if lab.problems:
                raise SystemExit("\n".join(lab.problems))


WARM_PARTS = {"pages": page_changes, "stop": stop, "c": live_c, "across": across_c}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--only", nargs="+", choices=["cold", *WARM_PARTS])
    args = parser.parse_args()
    parts = args.only or ["cold", *WARM_PARTS]

    print("| Action | Median (s) | Worst (s) | Target (s) | Met |\n|---|---|---|---|---|")
    missed = False
    with chromium() as browser:
        sources = [
            cold_start(browser, launcher) for launcher in ("blotto", "streamlit") if "cold" in parts
        ]
        if warm_parts := [part for part in WARM_PARTS if part in parts]:
            sources.append(warm(browser, warm_parts, args.repeats))
        for name, target, times in (row for source in sources for row in source):
            met = max(times) <= target
            missed |= not met
            verdict = "| |" if target == NO_TARGET else f"{target:g} | {'yes' if met else 'NO'} |"
            median = statistics.median(times)
            print(f"| {name} | {median:.3f} | {max(times):.3f} | {verdict}", flush=True)
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
