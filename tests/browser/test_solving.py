"""The main job: pick a game, watch it being solved, step through it and change C."""

import re

import pytest
from playwright.sync_api import expect

from blotto_core import preset

# How far the dot's middle is above or below the label.
DOT_TO_LABEL = """track => {
  const [dot, label] = ['.dot', 'small'].map(s => track.querySelector(s).getBoundingClientRect());
  return Math.max(label.top - dot.bottom, dot.top - label.bottom);
}"""


def press(lab, name):
    lab.page.get_by_role("button", name=re.compile(rf"\b{name}$")).filter(visible=True).click()


def wait_for_status(lab, state, words=""):
    expect(lab.page.locator(f".blotto-status[data-state={state}]")).to_contain_text(words)


def wait_for_points(lab, count):
    """Wait until the convergence plot shows this many iterations."""
    plot = lab.plot("progress").element_handle()
    lab.page.wait_for_function(
        "([plot, count]) => plot.data[2].y.length === count", arg=[plot, count]
    )


def test_a_game_is_solved_on_arrival_and_its_figure_downloads(lab):
    lab.open("solve")
    lab.wait_for_value(-0.1)
    wait_for_status(lab, "done", "Proved: the value is −0.1, so the game favours Player 2")

    lab.plot("convergence")
    for kind, opening in [("PNG", b"\x89PNG"), ("SVG", b"<svg")]:
        lab.page.get_by_label("Figure tools").first.click()
        with lab.page.expect_download() as download:
            press(lab, f"Download as {kind}")
        assert download.value.path().read_bytes().startswith(opening)
    assert b"Source Sans" not in download.value.path().read_bytes()  # Only the page has that font.

    upper, lower = lab.plot("convergence").evaluate("plot => [plot.data[2].y, plot.data[3].y]")
    assert upper[0] - lower[0] > 0.1
    assert upper[-1] - lower[-1] < 1e-5


def test_stepping_shows_each_subgame_and_the_scrubber_goes_back(lab):
    lab.open("solve")
    lab.wait_for_value(-0.1)
    press(lab, "Reset")
    wait_for_status(lab, "paused", "no result yet")
    milp = lab.page.get_by_role("radio", name="Exact (milp)")
    milp.click()
    expect(milp).to_be_checked()

    for iteration in (1, 2):
        press(lab, "Step")
        wait_for_status(lab, "paused", f"Paused after {iteration} iteration")
        wait_for_points(lab, iteration)
    expect(lab.page.get_by_text("Iteration 2 solves the")).to_be_visible()
    for player in (1, 2):
        assert abs(sum(lab.plot(f"reply_{player}").evaluate("plot => plot.data[0].y")) - 1) < 1e-6

    press(lab, "Run")
    lab.wait_for_value(-0.1)
    lab.page.get_by_label("Iteration slider").press("Home")
    wait_for_points(lab, 1)
    expect(lab.page.get_by_text("Iteration 1 solves the 1 × 1 game")).to_be_visible()
    expect(lab.plot("subgame").locator(".heatmap-label")).to_have_count(1)


def test_a_long_solve_can_be_paused_resumed_and_stopped(lab):
    lab.open("solve", preset("cyclic-g3"))
    wait_for_status(lab, "running", "iteration")
    press(lab, "Pause")
    wait_for_status(lab, "paused", "Paused after")
    press(lab, "Run")
    wait_for_status(lab, "running")
    press(lab, "Stop")
    wait_for_status(lab, "stopped", re.compile("[Oo]nly proved to"))
    lab.goto("Strategies")
    wait_for_status(lab, "stopped", "Stopped after")


def test_progress_plots_and_a_drag_go_on_after_the_devices_clock_is_set_back(lab):
    lab.open("solve", preset("cyclic-g3"))
    lab.set_c(0.26)
    wait_for_status(lab, "running", "iteration")
    lab.plot("convergence")
    chart = lab.page.locator(".st-key-convergence [data-drawings]")
    press(lab, "Pin to compare")
    clock = lab.page.evaluate_handle("() => Date.now")
    try:
        lab.page.evaluate("now => { Date.now = () => now() - 3600e3; }", clock)
        for _ in range(3):  # The first two may have been on their way.
            expect(chart).not_to_have_attribute(
                "data-drawings", chart.get_attribute("data-drawings")
            )
        lab.page.get_by_label("C slider").evaluate(
            "slider => { slider.value = slider.max; slider.dispatchEvent(new Event('input')); }"
        )
        expect(lab.page.locator(".blotto-title")).not_to_have_attribute("data-c", "0.26")
    finally:
        lab.page.evaluate("now => { Date.now = now; }", clock)  # The next test may get this tab.


def test_c_is_followed_during_a_drag_and_compared_with_a_pinned_result(lab):
    lab.open("solve")
    lab.wait_for_value(-0.1)
    press(lab, "Pin to compare")
    expect(lab.page.locator(".blotto-pinned")).to_contain_text("C = 0.25")
    expect(lab.page.get_by_role("button", name="Unpin")).to_be_focused()
    entries = lab.page.evaluate("history.length")

    box = lab.page.get_by_label("C slider").bounding_box()
    middle = box["y"] + box["height"] / 2
    lab.page.mouse.move(box["x"] + box["width"] / 2, middle)
    lab.page.mouse.down()
    lab.page.mouse.move(box["x"] + box["width"], middle, steps=10)
    # With C above any lead, the utility is the difference of the totals: 0.
    expect(lab.page.locator(".blotto-title")).to_have_attribute("data-c", "2.0")
    lab.wait_for_value(0)
    lab.page.mouse.up()

    expect(lab.page.locator(".blotto-pinned")).to_contain_text("−0.1 (now +0.1)")
    expect(lab.plot("convergence")).to_contain_text("Pinned (C = 0.25)")
    assert lab.page.evaluate("history.length") == entries

    for typed, complaint in [("0", "greater than 0"), ("two", "a number"), ("1,000", "either")]:
        lab.set_c(typed)
        expect(lab.page.locator(".st-key-c_control [role=alert]")).to_contain_text(complaint)
    lab.set_c("1/4")
    lab.wait_for_value(-0.1)
    lab.set_c("٠٫۳５")
    expect(lab.page.locator(".blotto-title")).to_have_attribute("data-c", "0.35")


def test_the_number_follows_the_thumb_and_a_sweep_shows_the_mix_dissolve(lab):
    page = lab.page
    lab.open("strategies", preset("one-g2").replace(horizon=2))
    page.get_by_label("Horizon slider").press("ArrowLeft")
    lab.wait_for_value(-0.1)
    expect(page.get_by_label("Horizon value")).to_have_value("1")
    expect(page.locator("#blotto-announcer")).to_contain_text("C = 0.25. Proved: the value is −0.1")
    expect(page.locator(".st-key-c_control .blotto-track")).to_have_attribute(
        "data-complete", "true"
    )

    # Read in the same task as the input, so the server can have had no part in it.
    foretold = page.get_by_label("C slider").evaluate(
        """slider => {
          slider.value = slider.max;
          slider.dispatchEvent(new Event("input"));
          slider.dispatchEvent(new Event("change"));
          return getComputedStyle(document.querySelector(".blotto-number"), "::after").content;
        }"""
    )
    assert foretold == '"0"'
    lab.wait_for_value(0)
    expect(page.locator(".blotto-value")).to_be_visible()

    page.get_by_role("radio", name="Across C").click()
    chances = lab.plot("across_1").evaluate("plot => plot._fullData[0].z.map(row => [...row])")
    assert max(row[-1] for row in chances) > 0.99 > 0.5 > max(row[0] for row in chances)

    lab.plot("across_1").locator(".nsewdrag").click(position={"x": 3, "y": 60}, force=True)
    expect(page.get_by_label("C value")).to_have_value("0.02")

    sweep = page.get_by_role("button", name="Sweep C")
    sweep.click()
    page.wait_for_function(
        "(C => C > 0.1 && C < 1.7)(document.querySelector('.blotto-title').dataset.c)"
    )
    sweep.click()
    expect(sweep).to_have_attribute("aria-pressed", "false")


@pytest.mark.parametrize(("first", "second"), [(6, 5), (5, 6)])
def test_the_label_of_the_sliders_curve_does_not_hide_its_dot(lab, first, second):
    game = preset("one-6-against-5")
    lab.open("solve", game.replace(player1=[first, 0, 0], player2=[second, 0, 0]))
    track = lab.page.locator(".st-key-c_control .blotto-track")
    expect(track.locator(".dot")).to_have_attribute("d", re.compile("M"))
    assert track.evaluate(DOT_TO_LABEL) > 4


def test_a_value_whose_request_is_lost_is_sent_again(lab):
    lab.open("solve", preset("one-g2"))
    lab.wait_for_value(-0.1)
    lab.page.evaluate(
        """() => {
          const send = WebSocket.prototype.send;
          WebSocket.prototype.send = function (bytes) {
            if (!new TextDecoder().decode(bytes).includes(":0.37")) send.call(this, bytes);
            else [WebSocket.prototype.send, window.lost] = [send, true];
          };
        }"""
    )
    lab.set_c(0.37)
    assert lab.page.evaluate("window.lost")


def test_input_in_the_same_moment_as_a_question_for_news_takes_effect(lab):
    lab.open("solve", preset("cyclic-g3"))
    expect(lab.page.get_by_label("C value")).to_be_visible()
    # C is typed in the task in which a ticker asks, and the slider does not repeat it.
    lab.page.evaluate(
        """() => {
          const later = window.setTimeout;
          window.setTimeout = (work, ...rest) => {
            if (String(work).includes("isUnsent = false")) {
              window.setTimeout = later;
              const box = document.querySelector('[aria-label="C value"]');
              box.value = "0.37";
              box.dispatchEvent(new Event("change"));
            }
            return later(work, ...rest);
          };
          const slider = document.querySelector(".st-key-c_control .blotto-slider").control;
          slider.deliver = (choice) => slider.report(choice);
        }"""
    )
    expect(lab.page.locator(".blotto-title")).to_have_attribute("data-c", "0.37")


def test_no_question_for_news_follows_a_change_of_page_that_is_slow_to_arrive(lab):
    lab.open("solve", preset("cyclic-g3"))
    wait_for_status(lab, "running", "iteration")
    requests = lab.page.evaluate(
        """async () => {
          const [send, held] = [WebSocket.prototype.send, []];
          WebSocket.prototype.send = function (bytes) { held.push(() => send.call(this, bytes)); };
          [...document.querySelectorAll("a[href$='/outcome']")].at(-1).click();
          await new Promise(resolve => setTimeout(resolve, 3200));
          WebSocket.prototype.send = send;
          return held.map(release => release()).length;
        }"""
    )
    assert requests == 1
    expect(lab.page.locator(".blotto-title h1")).to_have_text("Outcome")
