"""Every phone in these tests lacks what older browsers lack: see plugins/older_browser.js."""

import re
from pathlib import Path

import pytest
import streamlit
from playwright.sync_api import expect

SCRIPTS = Path(streamlit.__file__).parent / "static/static/js"
# The source text of each pattern that is made with the flag v.
WITH_FLAG_V = re.compile(r"RegExp\((`[^`$]*(?:\$(?!\{)[^`$]*)*`),`([a-z]*v[a-z]*)`\)")
SAMPLE = "Łódź e\u0301 \u0338 ^` – - it’s 7% %2F a[3] b[] (c)*! ﬁ \ufe70 x:list"
READ_DIFFERENTLY = """([patterns, sample]) => patterns.filter(([source, flags]) => {
  const [ours, modern] = [RegExp, ModernRegExp].map(kind => kind(eval(source), flags));
  return sample.replace(ours, '<$&>') !== sample.replace(modern, '<$&>');
})"""


@pytest.fixture
def tab(fresh_lab):
    """A tab in which errors are expected."""
    return fresh_lab.page


def test_an_older_browser_uploads_a_file_and_reads_patterns_as_a_new_one_does(phone_lab):
    page = phone_lab.page
    phone_lab.open("files")
    assert page.evaluate("[window.Iterator, /a/.unicodeSets]") == [None, None]
    upload = {"name": "roads.txt", "mimeType": "text/plain", "buffer": "Łódź -> Köln".encode()}
    page.locator("input[type=file]").set_input_files(upload)
    page.get_by_role("button", name="Use this game").tap()
    expect(page.locator(".blotto-title")).to_contain_text("2 nodes, 1 edge")

    scripts = [*SCRIPTS.glob("index.*.js"), *SCRIPTS.glob("StreamlitMarkdown.*.js")]
    patterns = [found for path in scripts for found in WITH_FLAG_V.findall(path.read_text("utf-8"))]
    assert any("--" in source for source, _ in patterns), "stand_ins.js may need less now."
    assert page.evaluate(READ_DIFFERENTLY, [[list(each) for each in patterns], SAMPLE]) == []


def test_a_dashboard_that_cannot_start_says_why(tab, server_url):
    script = "**/static/js/index.*.js"
    tab.route(script, lambda route: route.fulfill(body="[].new()", content_type="text/javascript"))
    tab.goto(f"{server_url}/solve")
    expect(tab.get_by_role("alert")).to_contain_text(re.compile("not start.*new is not a function"))

    tab.route(script, lambda route: route.abort())
    tab.reload()
    expect(tab.get_by_role("alert")).to_contain_text("did not arrive")

    tab.add_init_script("delete Array.prototype.toSorted")
    tab.reload()
    expect(tab.get_by_role("alert")).to_contain_text(re.compile("too old.*Safari or iOS 16.4"))


@pytest.mark.parametrize("path", ["j/ABCDE", "teach/ABCDE"])
def test_a_room_page_that_cannot_start_says_why(tab, server_url, path):
    notice = tab.get_by_text("this browser may be too old")
    tab.goto(f"{server_url}/{path}")
    expect(tab.locator("main input").first).to_be_visible()
    expect(notice).to_have_count(0)

    tab.route("**/common.js", lambda route: route.abort())
    tab.reload()
    tab.evaluate("document.getAnimations().forEach(animation => animation.finish())")
    expect(notice).to_be_visible()
