"""A teacher and her students, each in a browser of their own."""

import csv
import html
import itertools
import re
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from blotto_core import preset
from blotto_core.game.plans import Referee
from blotto_ui.views.classroom.board import board
from blotto_ui.views.classroom.rooms import home, teacher
from blotto_ui.views.lessons import wording
from blotto_ui.views.lessons.catalogue import LESSONS

MARKUP = "<img src=x onerror=f()>"
TRY_AS_TEACHER = """async ([actions, room]) => {
  const { token } = JSON.parse(localStorage.getItem(`blotto / student ${room}`));
  const body = JSON.stringify({ room, activity: 1, step: 1, student: 1, C: "1", nickname: "x" });
  const options = { method: "POST", headers: { "X-Blotto-Secret": token }, body };
  const replies = actions.map((action) => fetch(`/rooms/teacher/${action}`, options));
  return (await Promise.all(replies)).map((reply) => reply.status);
}"""
WAKE_LOCK_ON_RETURNING = """() => {
  let asked;
  navigator.wakeLock.request = async (kind) => (asked = kind);
  document.dispatchEvent(new Event("visibilitychange"));
  return asked;
}"""
SET_MARKDOWN = """async texts => {
  const { h } = await import("/rooms/web/common.js");
  const { paragraphs } = await import("/rooms/web/poll.js");
  return texts.map((text) => h("", paragraphs(text)).innerHTML);
}"""
FIDDLE = """async ([forces, wishes]) => {
  const { Placement } = await import("/rooms/web/placement.js");
  return forces.map((side) => side.map((force) => {
    const placement = new Placement(force);
    const taps = force.total / force.step;
    for (const [node, share] of wishes) placement.set(node, Math.round(share * taps) * force.step);
    placement.spread();
    return new Placement(force, placement.amounts).amounts;
  }));
}"""


def press(page, name):
    page.get_by_role("button", name=name).click()


def open_room(lab, key, game):
    lab.open("class", game)
    lab.page.get_by_label("Teacher's key").fill(key)
    press(lab.page, "Unlock")
    press(lab.page, "Open a room")
    return lab.page.locator(".address").get_attribute("href")


def join(phone, address, nickname):
    phone.goto(address)
    phone.get_by_label("Nickname").fill(nickname)
    phone.get_by_role("button", name="Join").tap()
    expect(phone.locator("header b")).to_have_text(nickname)


def place(page, amounts):
    press(page, "Clear")
    for node, amount in enumerate(amounts, 1):
        page.get_by_label(re.compile(f"Robots on (Node|Castle) {node}$")).fill(str(amount))


def placed(page):
    expect(page.locator(".node").first).to_be_visible()
    return [float(box.input_value()) for box in page.locator(".node input").all()]


def hand_in(phone, first, second):
    for side, amounts in enumerate((first, second), 1):
        phone.locator(".tabs").get_by_role("button", name=f"Player {side}").tap()
        place(phone, amounts)
    phone.get_by_role("button", name="Hand in").tap()


def on_a_hotspot(route):
    route.continue_(post_data=route.request.post_data_json | {"address": "http://192.0.2.8/"})


@contextmanager
def low_window(page):
    size = page.viewport_size
    page.set_viewport_size(size | {"height": 240})
    yield
    page.set_viewport_size(size)


def is_cut_off_on(page, medium):
    """Whether the leaderboard is, where it has little height."""
    with low_window(page):
        page.emulate_media(media=medium)
        is_cut_off = page.get_by_label("By meetings won").evaluate(
            "e => e.scrollHeight > e.clientHeight"
        )
        page.emulate_media(media="screen")
    return is_cut_off


def test_a_class_through_two_rounds_a_poll_a_reload_and_a_killed_server(
    harness, new_lab, serious_faults, tmp_path
):
    faults = []

    def check_accessibility(*pages):
        for page, theme in itertools.product(pages, ("dark", "light")):
            page.emulate_media(color_scheme=theme, reduced_motion="reduce")
            faults.extend(serious_faults(page))

    server = harness.Server({home.FOLDER_VARIABLE: str(tmp_path)})
    lab = new_lab(server.url)
    screen = lab.page
    phones = even, leaning, heap = [new_lab(server.url, **harness.PHONE).page for _ in range(3)]
    with server:
        key = re.search(r"Teacher's key.*: (\S+)", server.log())[1]
        address = open_room(lab, key, preset("one-6-against-5"))
        for phone, nickname in zip(phones, ("Even", "Leaning", MARKUP), strict=True):
            join(phone, address, nickname)
        expect(screen.locator(".names li")).to_have_text(["Even", "Leaning", MARKUP])
        expect(screen.get_by_text("the command: --server.address=0.0.0.0")).to_be_visible()
        press(screen, "Open round 1")
        assert screen.evaluate(WAKE_LOCK_ON_RETURNING) == "screen"
        press(screen, "Join:")
        screen.route("**/entrance", on_a_hotspot)

        for _ in range(7):
            heap.get_by_role("button", name="More on Node 1").tap()
        expect(heap.get_by_label("Robots left")).to_have_text("0 of 6 left")
        heap.reload()
        press(heap, "Player 1")
        assert placed(heap) == [6, 0, 0]
        hand_in(heap, [6], [99])
        hand_in(even, ["٢", "۲", "２"], [2, 2, 1])
        expect(screen.get_by_text("2 of 3 plans handed in")).to_be_visible()

        expect(screen.locator(".address")).to_contain_text(["192.0.2.8"] * 2)
        screen.unroute("**/entrance")
        screen.keyboard.press("Escape")

        check_accessibility(screen, heap)

        tries = heap.evaluate(TRY_AS_TEACHER, [list(teacher.ACTIONS), address[-5:]])
        assert tries == [401] * len(teacher.ACTIONS)
        leaning.goto(screen.url)
        leaning.get_by_label("Teacher's key").fill("let-me-in")
        press(leaning, "Unlock")
        expect(leaning.get_by_text("That is not the key.")).to_be_visible()
        leaning.goto(address)
        with low_window(screen):
            scrolled = screen.locator(".slide").evaluate("e => (e.scrollTop = 20, e.scrollTop)")
            hand_in(leaning, [4, 1, 1], [3, 1, 1])
            expect(screen.get_by_text("3 of 3 plans handed in")).to_be_visible()
            assert screen.locator(".slide").evaluate("e => e.scrollTop") == scrolled > 0

        press(screen, "Close the round")
        names = screen.get_by_label("By meetings won").locator("td:nth-child(2)")
        expect(names).to_have_text(["Even", "Leaning", MARKUP])
        assert is_cut_off_on(screen, "screen") and not is_cut_off_on(screen, "print")
        expect(leaning.locator(".rank")).to_contain_text("2nd of 3")
        leaning.get_by_label("Your meeting with").select_option(index=1)
        expect(leaning.locator("caption").first).to_have_text("As Player 1, you won: +1")
        check_accessibility(screen, leaning)
        for heading in (
            "The champion: Even",
            "beside the equilibrium",
            "would have come",
            "gain 0.833",
        ):
            press(screen, "Next:")
            expect(screen.locator("main h2")).to_contain_text(heading)
            check_accessibility(screen)
        assert key.replace("-", "") not in (screen.content() + screen.url).replace("-", "")

        press(screen, "Ask a prediction")
        press(screen, "Why randomise?")
        for phone, choice in zip(phones, (1, 0, 0), strict=True):
            phone.locator(".choices button").nth(choice).tap()
        expect(screen.get_by_text("3 of 3 votes in")).to_be_visible()
        press(screen, "Show the tally")
        expect(screen.locator(".votes")).to_have_text(["2 · 67%", "1 · 33%", "0 · 0%"])
        expect(screen.locator(".right")).to_have_count(0)
        press(screen, "Show the answer")
        expect(even.get_by_text("You were right.")).to_be_visible()
        expect(screen.locator("main")).to_contain_text("mixed strategy")
        check_accessibility(screen, even)
        assert faults == []

        screen.get_by_label("C", exact=True).fill("2")
        press(screen, "Open round 2")
        hand_in(even, [3, 3, 0], [0, 2, 3])
        expect(even.get_by_text("✓ Handed in")).to_be_visible()
        expect(heap.get_by_text("This is your last plan")).to_be_visible()
        assert "Traceback" not in server.log()

    press(heap, "Hand in")
    expect(heap.get_by_text("Not handed in. No connection")).to_be_visible()
    expect(screen.get_by_text("No connection")).to_be_visible()

    with server:
        expect(heap.get_by_text("✓ Handed in")).to_be_visible()
        press(leaning, "Hand in")
        expect(screen.get_by_text("3 of 3 plans handed in")).to_be_visible()
        press(screen, "Close the round")
        expect(screen.get_by_text("1 of 6")).to_be_visible()
        for _ in range(5):
            screen.keyboard.press("PageDown")
        expect(screen.locator(".label")).to_have_text(["Round 1C = 1", "Round 2C = 2"])

        press(screen, "Manage")
        press(screen, "Rename: Leaning")
        screen.get_by_label("Nickname", exact=True).fill("Tilted")
        screen.keyboard.press("Enter")
        screen.get_by_label("Hide names").click()
        expect(leaning.locator("header b")).to_have_text("Tilted (shown as Student 2)")
        press(screen, "New phones for all")
        screen.keyboard.press("Tab")
        screen.keyboard.press("Enter")
        expect(screen.get_by_text("3 students, 3 waiting for a new phone")).to_be_visible()
        even.get_by_label("Nickname").fill("even")
        press(even, "Join")
        expect(even.locator(".rank")).to_contain_text("of 3")
        with screen.expect_download() as download:
            press(screen, "Download CSV")
        with download.value.path().open(encoding="utf-8-sig") as file:
            rows = [row for row in csv.DictReader(file) if row["name"] == "Even"]
        assert [row["node 2"] for row in rows] == ["", "2.0", "2.0", "", "3.0", "2.0"]
        assert not any(page.locator("img[src=x]").count() for page in (screen, *phones))

        screen.get_by_role("link", name="All classes").click()
        screen.get_by_role("link", name="Classic Blotto").click()
        expect(screen.get_by_text("6 of 6")).to_be_visible()
        press(screen, "Manage")
        press(screen, "Delete the class")
        screen.get_by_role("button", name="Delete", exact=True).click()
        expect(even.get_by_text("There is no room with this code")).to_be_visible()
        screen.wait_for_url("**/class*", wait_until="commit")
        screen.goto("about:blank")
        assert "Traceback" not in server.log()


def test_whatever_a_thumb_does_the_plan_is_legal(lab, random_game, case):
    lab.page.goto(f"{lab.url}/j")
    expect(lab.page.get_by_label("Room code")).to_be_visible()
    games = [random_game(seed, size=7, scale=10.0 ** (seed % 7 - 3)) for seed in range(7)]
    games += [case(f"rules/{name}") for name in ("travel-closed-bridge", "whole-cyclic-ring")]
    rng = np.random.default_rng(0)
    for game in [*games, preset("college-538")]:
        referee = Referee(game)
        wishes = [[int(rng.integers(len(game.nodes))), rng.uniform(-0.2, 0.7)] for _ in range(40)]
        referee.check(lab.page.evaluate(FIDDLE, [board(referee)["forces"], wishes]))


def test_a_poll_sets_a_lessons_markdown_and_leaves_other_text_alone(lab):
    lab.page.goto(f"{lab.url}/j")
    expect(lab.page.get_by_label("Room code")).to_be_visible()
    expected = {
        "($U_u$), $x^{12}$": "<p>(<i>U<sub>u</sub></i>), <i>x<sup>12</sup></i></p>",
        "**a *b* c** _d_ `*e*`": "<p><b>a <i>b</i> c</b> <i>d</i> <code>*e*</code></p>",
        "### Why\nSo:\n- a\nb\n- c": "<p><b>Why</b></p><p>So:</p>"
        '<ul class="points"><li>a\nb</li><li>c</li></ul>',
        "2. a\n3. b": '<ol class="points" start="2"><li>a</li><li>b</li></ol>',
        r"\$1 and $\frac12$": r"<p>$1 and <code>\frac12</code></p>",
        "$5 or $10, 2 * 3 * 4, a_b_c": "<p>$5 or $10, 2 * 3 * 4, a_b_c</p>",
        f"**{MARKUP}**": f"<p><b>{html.escape(MARKUP)}</b></p>",
    }
    assert lab.page.evaluate(SET_MARKDOWN, list(expected)) == list(expected.values())
    originals = [wording.load(lesson)[0] for lesson in LESSONS]
    texts = [text for each in originals for text in (each.introduction, each.question, each.answer)]
    assert not re.search(r"[$*`#\\]", "".join(lab.page.evaluate(SET_MARKDOWN, texts)))


def test_a_swipe_over_the_bars_scrolls_and_a_drag_along_one_sets_it(phone_lab, stroke):
    lab = phone_lab
    lab.page.set_viewport_size({"width": 390, "height": 600})
    page = lab.page
    lab.open("class")
    page.get_by_role("tab", name="1,349 real plans").tap()
    bar, left = page.locator(".bar").nth(2), page.get_by_label("Robots left")
    expect(left).to_be_in_viewport()
    box = bar.bounding_box()
    x, y = box["x"] + 20, box["y"] + 20
    stroke(lab, (x, y), (x + box["width"], y + 5))
    expect(left).to_have_text("45 of 100 left")
    stroke(lab, (x, y), (x + 5, y - 250))
    expect(page.get_by_role("tab", name="1,349 real plans")).not_to_be_in_viewport()
    expect(left).to_have_text("45 of 100 left")
    expect(left).to_be_in_viewport()


def test_a_table_and_a_plan_alone_need_no_key(lab):
    page = lab.page
    lab.open("class", preset("one-6-against-5").replace(player2=[6, 0, 0]))
    page.get_by_role("tab", name="From a table").click()
    table = f"Name,Castle 1,Castle 2,Castle 3\n{MARKUP},2,2,2\nGreedy,6,6,6\nHeap,6,0,0"
    upload = {"name": "form.csv", "mimeType": "text/csv", "buffer": table.encode()}
    page.locator("input[type=file]").set_input_files(upload)
    expect(page.get_by_text("Line 3 ('Greedy') is left out")).to_be_visible()
    for heading in (f"The champion: {MARKUP}", "beside the equilibrium", "would have come", "gain"):
        press(page, "Next:")
        expect(page.locator(".slide h2")).to_contain_text(heading)

    page.get_by_role("tab", name="1,349 real plans").click()
    place(page, [3, 5, 8, 10, 13, 1, 26, 30, 2, 2])
    press(page, "Play them all")
    expect(page.locator(".rank")).to_contain_text("1,132 meetings won")
    expect(page.get_by_text("CC BY 4.0")).to_be_visible()


@contextmanager
def nginx(folder, port, upstream):
    """With the configuration that the manual gives."""
    manual = (Path(__file__).parents[2] / "docs" / "classes.md").read_text(encoding="utf-8")
    location = re.search(r"```nginx(.*?)```", manual, re.DOTALL)[1].replace("8501", str(upstream))
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {} http { access_log off; "
        + "".join(f"{kind}_temp_path {kind}; " for kind in kinds)
        + f"server {{ listen 127.0.0.1:{port}; {location} }} }}"
    )
    with subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as proxy:
        try:
            yield
        finally:
            proxy.terminate()


@pytest.mark.skipif(not shutil.which("nginx"), reason="needs nginx")
def test_a_class_behind_nginx_under_a_path(harness, new_lab, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    public = f"http://127.0.0.1:{port}/blotto"
    server = harness.Server({home.FOLDER_VARIABLE: str(tmp_path)}, "blotto", public)
    with nginx(tmp_path, port, server.port), server:
        lab, phone = new_lab(public), new_lab(public, **harness.PHONE).page
        address = open_room(lab, home.teacher_key(tmp_path), preset("one-6-against-5"))
        assert re.fullmatch(f"{public}/j/[A-Z]{{5}}", address)
        with phone.expect_websocket() as news:
            join(phone, address.lower(), "Far away")
        press(lab.page, "Open round 1")
        hand_in(phone, [6], [5])
        with news.value.expect_event("framereceived"):
            expect(lab.page.get_by_text("1 of 1 plan handed in")).to_be_visible()
            press(lab.page, "Close the round")
        expect(phone.locator(".rank")).to_contain_text("1st of 1")
        lab.open("solve")
        lab.plot("convergence")
        expect(lab.page.locator("html")).to_have_attribute("translate", "no")
        assert phone.evaluate("document.body.translate")
        lab.page.goto("about:blank")
        assert "Traceback" not in server.log()
