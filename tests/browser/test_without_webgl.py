"""3D views in a browser that has no WebGL, or has lost it."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.browser_harness import renamed
from blotto_core import preset, solve
from blotto_ui.views.files.handout import handout_html

REFUSE_WEBGL = """
  window.usualContext = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind, ...options) {
    return kind === '2d' ? usualContext.call(this, kind, ...options) : null;
  };
  undefined"""
LOSE_CONTEXT = """plot =>
  plot._fullLayout.scene._scene.glplot.gl.getExtension('WEBGL_lose_context').loseContext()"""
PLACES = """(plot, name) => {
  const {x, y} = plot.data.find(trace => trace.name === name);
  return x.map((_, index) => [x[index], y[index]]).filter(([x]) => x !== null);
}"""
NAMES = ["R&amp;D", "<b>zq</b> %{x}", "$a$"]


@pytest.fixture
def refuse_webgl():
    pages = []

    def refuse(lab):
        pages.append(lab.page)
        lab.page.evaluate(REFUSE_WEBGL)

    yield refuse
    for page in pages:  # Other tests get the tab next.
        page.evaluate("void (HTMLCanvasElement.prototype.getContext = usualContext)")


def show_reachable_sets(lab):
    lab.wait_for_value(-0.1)
    lab.show_detail("Reachable sets")
    return lab.plot("reachable_1")


def test_a_scene_is_drawn_truly_and_keeps_its_names_and_numbers(lab, refuse_webgl):
    game = renamed(preset("one-g2"), NAMES)
    lab.open("strategies", game)
    refuse_webgl(lab)
    plot = show_reachable_sets(lab)
    titles = ["Robots on R&amp;D", "‹b>zq‹/b> %{x}", "Robots on $a$"]
    expect(plot.locator(".annotation-text")).to_have_text(titles)

    eye = np.array(lab.turn(plot))
    right = np.cross([0, 0, 1], eye)
    screen = np.array([way / np.linalg.norm(way) for way in (right, np.cross(eye, right))])
    start = game.start(1)[0]
    due = (np.eye(3) * start.sum() - start) @ screen.T
    drawn = np.array(plot.evaluate(PLACES, "Simplex")[:3]) - plot.evaluate(PLACES, "Start")
    assert drawn / np.linalg.norm(drawn) == pytest.approx(due / np.linalg.norm(due))

    plot.get_by_text("★").hover(force=True)
    where = "".join(f"Node {name}: {amount:g}" for name, amount in zip(NAMES, start, strict=True))
    expect(plot.locator(".hovertext")).to_have_text(f"Start{where}")


def test_a_scene_that_loses_webgl_goes_on_from_the_same_view(lab):
    lab.open("strategies", preset("one-g2"))
    plot = show_reachable_sets(lab)
    turned = lab.turn(plot)
    plot.evaluate(LOSE_CONTEXT)
    expect(plot.get_by_text("★")).to_be_visible()
    dots = len(plot.evaluate(PLACES, "Strategies"))
    lab.set_c(0.1)
    lab.page.wait_for_function(
        f"plot => ({PLACES})(plot, 'Strategies').length > {dots}", arg=plot.element_handle()
    )
    assert lab.camera(plot) == pytest.approx(turned, abs=1e-3)

    lab.page.locator(".st-key-reachable_1").get_by_label("Figure tools").click()
    lab.page.get_by_role("button", name="Reset the view").click()
    expect(plot.locator(".gl-container canvas")).to_be_visible()


def test_on_a_phone_only_a_sideways_stroke_turns_it(phone_lab, refuse_webgl, stroke):
    lab = phone_lab
    lab.open("outcome", preset("cyclic-g2"))
    refuse_webgl(lab)
    lab.page.get_by_text("In the paper's symbols").click()
    plot = lab.plot("interface")
    legend = ["g1 = 0", "g2 = 0", "g3 = 0", "+C: player 1 wins", "−C: player 2 wins"]
    expect(plot.locator(".legendtext")).to_have_text(legend)
    plot.evaluate("element => element.scrollIntoView({block: 'center'})")
    camera = lab.camera(plot)
    stroke(lab, (120, 430), (260, 430))
    turned = lab.check_turn(plot, camera, 140)
    expect(plot.locator(".legendtext")).to_have_text(legend)
    stroke(lab, (200, 480), (203, 380))
    assert lab.camera(plot) == turned


def test_the_handout_draws_turns_and_resets_its_scenes(disk_lab, tmp_path):
    html = handout_html(solve(preset("one-g2"), method="milp", gap=0.05))
    file = tmp_path / "handout.html"
    file.write_text(html.replace("<main>", f"<script>{REFUSE_WEBGL}</script><main>"), "utf-8")
    disk_lab.page.goto(file.as_uri())
    disk_lab.page.wait_for_selector("body[data-ready]")
    plot = disk_lab.page.locator("#reachable-2")
    plot.get_by_text("★").scroll_into_view_if_needed()
    camera = disk_lab.camera(plot)
    disk_lab.turn(plot)
    plot.get_by_label("Reset the view").click(force=True)
    expect(plot.get_by_text("★")).to_be_visible()
    assert disk_lab.camera(plot) == pytest.approx(camera)
