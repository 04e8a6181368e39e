"""One server and one Chromium for all browser tests. BLOTTO_TEST_URL names a running server."""

import functools
import os
import time
from pathlib import Path

import numpy as np
import pytest

# No time goes on optimising scripts to the full, on keeping their memory small, or on smooth edges.
THRIFTY = (
    "--js-flags=--max-opt=2 --no-flush-bytecode"
    " --min-semi-space-size=64 --initial-old-space-size=512",
    "--webgl-antialiasing-mode=none",
)
# Sifted in the page, since the whole report is slow to hand over.
SERIOUS_FAULTS = """async () => {
  const {violations} = await axe.run({resultTypes: ['violations']});
  return violations.flatMap(({id, nodes}) => nodes
    .filter(node => ['serious', 'critical'].includes(node.impact))
    .map(node => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`));
}"""


@pytest.fixture(scope="session")
def harness():
    """Imported late, so that other tests don't wait for Streamlit and Playwright."""
    from benchmarks import browser_harness

    return browser_harness


def outlasting_duplicates(method, seconds):
    """Try a Playwright call again while its locator matches several elements.

    During a rerun, Streamlit shows the outgoing elements beside the new ones. Playwright waits
    for a missing element, but gives up at once on two, before it has done anything.
    """

    @functools.wraps(method)
    def patient(*args, **kwargs):
        deadline = time.monotonic() + seconds
        while True:
            try:
                return method(*args, **kwargs)
            except Exception as error:
                if "strict mode violation" not in str(error) or time.monotonic() > deadline:
                    raise
            time.sleep(0.1)

    return patient


@pytest.fixture(scope="session")
def patient_locators(harness):
    from playwright.sync_api import Locator, LocatorAssertions

    seconds = harness.PATIENCE_MS / 1000 / 4  # A locator that is truly ambiguous fails after this.
    with pytest.MonkeyPatch.context() as patch:
        for kind in (Locator, LocatorAssertions):
            for name, method in list(vars(kind).items()):
                if callable(method) and not name.startswith("_"):
                    patch.setattr(kind, name, outlasting_duplicates(method, seconds))
        yield


@pytest.fixture(scope="session")
def browser(harness, patient_locators):
    if harness.find_chromium() is None:
        reason = "browser tests need Chromium, on PATH or named in BLOTTO_CHROMIUM"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    with harness.chromium(*THRIFTY) as launched:
        yield launched


@pytest.fixture(scope="session")
def server(harness, browser):
    with harness.Server() as started:
        yield started
        assert "Traceback" not in started.log(), started.log()


@pytest.fixture(scope="session")
def server_url(request):
    return (
        os.environ.get("BLOTTO_TEST_URL", "").rstrip("/") or request.getfixturevalue("server").url
    )


@pytest.fixture(scope="session")
def idle_labs():
    """Tabs that tests have left, by their options. A used one opens a page three times as fast."""
    return {}


@pytest.fixture
def new_lab(harness, browser, idle_labs, request):
    """Makes visitors. A traceback, page error or outside request in any of them fails the test."""
    labs = []

    def new(url, **context_options):
        lab = harness.Lab(browser, url, **context_options)
        if context_options.get("is_mobile"):
            lab.context.add_init_script(path=Path(__file__).with_name("older_browser.js"))
        return lab

    def make(url=None, viewport=harness.DESKTOP, **context_options):
        kind = url is None, *sorted(context_options.items())  # Another server's page cools a tab.
        url = url or request.getfixturevalue("server_url")
        idle = idle_labs.setdefault(kind, [])
        lab = idle.pop() if idle else new(url, **context_options)
        lab.url = url
        lab.page.set_viewport_size(viewport)
        labs.append((kind, lab))
        return lab

    yield make
    problems = [problem for _, lab in labs for problem in lab.problems]
    for kind, lab in reversed(labs):
        is_plain = lab.url.startswith("http") and lab.context.pages == [lab.page]
        if is_plain and not problems:
            lab.leave()
            idle_labs[kind].append(lab)
        else:
            lab.close()
    assert problems == []


@pytest.fixture
def lab(new_lab):
    return new_lab()


@pytest.fixture
def other_lab(lab, new_lab):
    return new_lab()


@pytest.fixture
def phone_lab(harness, new_lab):
    return new_lab(**harness.PHONE)


@pytest.fixture
def fresh_lab(harness, browser, server_url):
    """A tab with nothing cached, which is not used again. Its test judges its problems."""
    lab = harness.Lab(browser, server_url)
    yield lab
    lab.close()


@pytest.fixture
def disk_lab(new_lab):
    return new_lab(url="file://", offline=True)


@pytest.fixture
def stroke():
    """A finger's stroke, which sets off after ``hold`` seconds whatever the machine's speed.

    Later moves carry the present time, since Chromium leaves old ones out of a scroll. The finger
    rests before it lifts, or the page would glide on for a second.
    """

    def draw(lab, start, end, hold=0.0):
        screen, began = lab.context.new_cdp_session(lab.page), time.time() - hold
        points = [{"x": x, "y": y} for x, y in np.linspace(start, end, 6).tolist()]
        strokes = [("touchStart", points[:1]), *(("touchMove", [point]) for point in points[1:])]
        for step, (phase, touches) in enumerate([*strokes, ("touchEnd", [])]):
            moment = began + hold * step if step < 2 else time.time() + 0.2 * (phase == "touchEnd")
            event = {"type": phase, "touchPoints": touches, "timestamp": moment}
            screen.send("Input.dispatchTouchEvent", event)

    return draw


@pytest.fixture(scope="session")
def serious_faults():
    """What axe-core finds on a page as it stands, Streamlit's own parts included."""
    from axe_playwright_python.base import AXE_SCRIPT

    def find(page):
        if page.evaluate("!window.axe"):
            page.evaluate(AXE_SCRIPT)
        return page.evaluate(SERIOUS_FAULTS)

    return find
