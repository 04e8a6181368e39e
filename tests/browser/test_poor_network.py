"""A tab on a network that is slow, or that fails while a script is on its way."""

from playwright.sync_api import expect

from blotto_core import preset

PLACEHOLDER = "element => getComputedStyle(element, '::before').content"
RECEIVED = """() => performance.getEntriesByType('resource')
  .filter(({name, decodedBodySize}) => name.endsWith('.js') && decodedBodySize > 5000)
  .map(({encodedBodySize, decodedBodySize}) => encodedBodySize / decodedBodySize)"""


def ask_to_sign_in(route):
    route.fulfill(content_type="text/html", body="<h1>Sign in to the Wi-Fi</h1>")


def test_scripts_come_once_and_compressed_and_a_lost_one_is_no_dead_end(fresh_lab):
    lab = fresh_lab
    page, messages, held = lab.page, [], []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda m: messages.append(m)))
    page.route("**/scripts/*", lambda route: route.abort(), times=1)
    page.route("**/scripts/*", ask_to_sign_in, times=1)
    page.route("**/plotly.min.js", lambda route: route.abort())
    page.route("**/plotly.min.js", ask_to_sign_in, times=1)
    page.route("**/js/ButtonGroup.*", lambda route: route.abort(), times=1)
    page.route("**/MaterialSymbols*", lambda route: route.abort(), times=1)
    lab.open("solve", preset("one-g2"))
    lab.set_c(0.3)
    lab.wait_for_result()
    icon = page.get_by_test_id("stIconMaterial").first
    expect(icon).to_have_css("opacity", "0")
    assert "Loading the figure" in page.locator(".blotto-chart > div").first.evaluate(PLACEHOLDER)
    page.unroute("**/plotly.min.js")
    expect(lab.plot("convergence").locator(".point").first).to_be_attached()
    assert "Unexpected token '<'" in lab.problems.pop()  # The sign-in page, run as plotly.js.
    assert messages and not any(b"class Chart" in message for message in messages)
    shares = page.evaluate(RECEIVED)
    assert len(shares) > 10 and max(shares) < 0.6

    expect(page.get_by_text("Failed to fetch").first).to_be_attached()
    expect(page.get_by_text("Failed to fetch").filter(visible=True)).to_have_count(0)
    page.route("**/js/index.*", lambda route: held.append(route), times=1)
    with page.expect_request("**/js/index.*.js"):
        page.get_by_role("button", name="Load again").click(no_wait_after=True)
    expect(page).to_have_title("Blotto Lab")
    assert "Loading Blotto Lab" in page.locator("#root").evaluate(PLACEHOLDER)
    held.pop().continue_()
    expect(page.get_by_role("radio", name="Fast search")).to_be_checked()
    expect(page.locator(".blotto-title")).to_have_attribute("data-c", "0.3")
    expect(icon).to_have_css("opacity", "1")

    page.route("**/common.js", lambda route: route.abort())
    lab.goto("Class")
    expect(page.get_by_role("button", name="Load again")).to_be_visible()
    expect(page.get_by_text("Failed to fetch")).to_have_count(0)
    assert lab.problems == []
