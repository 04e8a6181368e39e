"""What holds on every page. The fixtures also fail on a traceback or an outside request."""

import ast
import math

import pytest
from playwright.sync_api import expect

from benchmarks.browser_harness import ROOT, Server, renamed
from blotto_core import PRESETS, preset
from blotto_ui.frame.navigation import PAGES, UNLISTED
from blotto_ui.hosting.assets import beside
from blotto_ui.widgets import chart

TITLES = {stem: title for stem, title, _ in PAGES + UNLISTED}
NAMES = ["<img src=x onerror=window.hacked=1>", "**zq** :smile:", "<b>zq</b> %{x} [zq](//zq)"]
MARKUP_AT_WORK = """() => [
  ...document.querySelectorAll('img[src=x], a[href*=zq]'),
  ...[...document.querySelectorAll('strong, b, tspan[style*=bold]')]
    .filter(element => element.textContent === 'zq'),
].map(element => element.outerHTML).concat(window.hacked ?? [])"""
# The titles and legends that reach beyond their figure, and rows of choices beyond their room.
CUT_OFF = """() => [...document.querySelectorAll('.js-plotly-plot')].flatMap(plot => {
  const room = plot.getBoundingClientRect();
  return [...plot.querySelectorAll('.infolayer text[class*=title], .legendtext')].filter(text => {
    const {left, right, top, bottom, width} = text.getBoundingClientRect();
    const beyond = [room.left - left, right - room.right, room.top - top, bottom - room.bottom];
    return width && Math.max(...beyond) > 5;
  }).map(text => `cut off: ${text.textContent}`);
}).concat([...document.querySelectorAll('[role=radiogroup], [role=tablist]')]
  .filter(row => row.scrollWidth > row.clientWidth + 2).map(row => `hidden: ${row.innerText}`))"""
# Not for `wait_for_function`, which takes any promise for true.
COME_TO_REST = """async main => {
  for (let last; last !== (last = main.scrollTop); ) {
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
  }
}"""
# In one task with the end of a drawing, so that no machine is too slow to be that quick.
DRAG_AFTER_REDRAWING = """async figure => {
  const {chart} = figure.parentElement;
  chart.drawn = undefined;
  await chart.draw();
  const canvas = figure.querySelector('.gl-container canvas');
  const {x, y} = canvas.getBoundingClientRect();
  for (const [buttons, along] of [[0, 100], [1, 100], [1, 140], [1, 190], [0, 190]]) {
    const place = {clientX: x + along, clientY: y + 100};
    canvas.dispatchEvent(new MouseEvent('mousemove', {bubbles: true, buttons, ...place}));
  }
}"""
WHEEL_AFTER_A_SLOW_FRAME = """scene => {
  for (const began = performance.now(); performance.now() < began + 500; );
  const wheel = new WheelEvent('wheel', {bubbles: true, ctrlKey: true, deltaY: 100});
  scene.querySelector('.gl-container canvas').dispatchEvent(wheel);
}"""
# Paints each axis title in a primary colour and each number in a pink of its own, and reads the
# scene's pixels from each view: degrees around and up, the zoom, and the fewest numbers it shows.
LABEL_FAULTS = """async (plot, views) => {
  const ink = axis => `scene.${axis}axis.title.font.color`;
  await Plotly.relayout(plot, {[ink('x')]: '#f00', [ink('y')]: '#0f0', [ink('z')]: '#00f'});
  const scene = plot._fullLayout.scene._scene, {gl} = scene.glplot;
  const text = Object.getPrototypeOf(scene.glplot.axes._text), {drawTicks} = text;
  let pinks = [];
  text.drawTicks = function (...call) {
    const blue = 100 + pinks.length;
    pinks.push(0xff0000ff + blue * 0x10000);
    drawTicks.apply(this, call.with(4, [1, 0, blue / 255, 1]));
  };
  const {eye, center} = scene.getCamera(), middle = [center.x, center.y, center.z];
  const distance = Math.hypot(eye.x - center.x, eye.y - center.y, eye.z - center.z);
  const faults = [];
  for (const view of views) {
    const [around, up] = view.map(degrees => degrees * Math.PI / 180), {sin, cos} = Math;
    const [zoom = 1, fewest = 3] = view.slice(2);
    const towards = [cos(around) * cos(up), sin(around) * cos(up), sin(up)];
    const from = middle.map((at, i) => at + distance * towards[i] / zoom);
    scene.camera.lookAt(from, middle, [0, 0, 1]);
    const drawn = i => scene.glplot.cameraParams.view[4 * i + 2]; // It lags behind the camera.
    do await new Promise(requestAnimationFrame);
    while (towards.some((part, i) => Math.abs(part - drawn(i)) > 1e-3));
    pinks = [];
    scene.glplot.redraw();
    const {drawingBufferWidth: width, drawingBufferHeight: height} = gl;
    const pixels = new Uint32Array(width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    const titles = [0xff0000ff, 0xff00ff00, 0xffff0000], labels = [...titles, ...pinks];
    const seen = new Set(), found = new Set();
    for (let at = 0; at < pixels.length; at++) {
      const own = pixels[at], x = at % width, y = Math.floor(at / width);
      if (!labels.includes(own)) continue;
      seen.add(own);
      if (Math.min(x, y, width - 1 - x, height - 1 - y) === 0) found.add('cut off');
      const near = [-2, 2, -2 * width, 2 * width].map(step => pixels[at + step]);
      if (near.some(other => other !== own && labels.includes(other))) found.add('overlapping');
    }
    if (!titles.every(title => seen.has(title))) found.add('a title missing');
    if (pinks.filter(pink => seen.has(pink)).length < fewest) found.add('numbers missing');
    faults.push(...[...found].map(fault => `${fault} from ${view}`));
  }
  text.drawTicks = drawTicks;
  return faults;
}"""
SCENE = ".blotto-chart[data-drawings]:has(.gl-container canvas)"
LAST_TO_COME = {"start": ".blotto-plans", "lessons": ".st-key-exploration"}


def with_hostile_names(name):
    game = renamed(preset(name), NAMES).replace(name=" ".join(NAMES))
    return with_every_rule(game) if name in ("linear-g2", "tokens-rps") else game


def with_every_rule(game):
    return game.replace(
        type_names=NAMES,
        edge_lengths=[1, 2, 0.5, 1, 3, 1][: len(game.edges)],
        speeds={"player1": [2, 1, 0], "player2": [1, 1, 2]},
        horizon=1.5,
        closed=[{"edge": game.edges[0], "player": 2, "type": 1}, {"edge": game.edges[-1]}],
    )


def wait_until_complete(lab):
    if lab.page.locator(".blotto-status").count():
        lab.wait_for_result()
    lab.settle()
    lab.wait_for_plots()


def expect_heading(lab, stem):
    expect(lab.page.locator("h1").first).to_have_text(
        "Blotto Lab" if stem == "start" else TITLES[stem]
    )


def begins_with_the_frame(stem):
    script = ast.parse((ROOT / "pages" / f"{stem}.py").read_bytes())
    calls = [
        ast.unparse(node.func)
        for statement in script.body
        if not isinstance(statement, ast.FunctionDef)
        for node in ast.walk(statement)
        if isinstance(node, ast.Call)
    ]
    return calls[0] == "shell.page"


# The frame is what lets a page be the first, so Solve stands for all that begin with it.
@pytest.mark.parametrize(
    "stem",
    [stem for stem in TITLES if stem in ("start", "solve") or not begins_with_the_frame(stem)],
)
def test_a_page_works_as_the_first_that_a_server_shows(new_lab, stem):
    with Server({"PYTHONPROFILEIMPORTTIME": "1"}) as server:  # The log then lists each import.
        lab = new_lab(server.url)
        lab.open(stem, preset("one-weighted-path"))
        assert lab.page.get_by_test_id("stTopNavLink").filter(has_text="Solve").count() > 0
        expect(lab.page.locator(".blotto-title")).to_have_attribute("data-c", "1.0")
        expect_heading(lab, stem)
        assert not lab.page.evaluate("document.body.translate")
        if stem == "solve":
            lab.goto("Strategies")
            expect(lab.page.locator(".st-key-plans #pictures")).not_to_be_empty()
        lab.page.goto("about:blank")
        assert "Traceback" not in server.log()
        imported = set(server.log().split())
        assert "numpy" in imported
        assert "pandas" not in imported


def every_page(lab, game):
    """Visit each page through the menu, check what holds on all, and yield its title."""
    lab.open("start", with_hostile_names(game))
    expect(lab.page.locator(".blotto-title b")).to_have_text(" ".join(NAMES))
    for stem, title in TITLES.items():
        if stem != "start":
            lab.goto(title)
        expect_heading(lab, stem)
        expect(lab.page.locator("h1").first).to_be_in_viewport()
        if stem == "start":
            lab.page.get_by_role("button", name="Show the answer").click()
        if stem in LAST_TO_COME:
            expect(lab.page.locator(LAST_TO_COME[stem])).to_be_visible()
        wait_until_complete(lab)
        assert lab.page.evaluate(MARKUP_AT_WORK) == [], title
        captions = lab.page.locator(".blotto-chart figcaption").all_text_contents()
        assert all(caption and "could not be drawn" not in caption for caption in captions), title
        yield title


@pytest.mark.parametrize(
    ("game", "theme"), [("one-g2", "light"), ("cyclic-g2", "dark"), ("tokens-rps", "light")]
)
def test_every_page_keeps_names_as_text_and_is_accessible(lab, serious_faults, game, theme):
    lab.page.emulate_media(color_scheme=theme)
    faults = {
        title: serious_faults(lab.page) + lab.page.evaluate(CUT_OFF)
        for title in every_page(lab, game)
    }
    assert {title: found for title, found in faults.items() if found} == {}
    assert len(PAGES) <= 10


def expect_swipe_to_scroll(lab, stroke, element):
    """From the middle of an element, towards whichever end of the page is further off."""
    main = lab.page.get_by_test_id("stMain")
    element.evaluate("element => element.scrollIntoView({block: 'center'})")
    before, room = main.evaluate("main => [main.scrollTop, main.scrollHeight - main.clientHeight]")
    box = element.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    stroke(lab, (x, y), (x, y + (120 if before > room / 2 else -120)))
    lab.page.wait_for_function(
        "([main, before, least]) => Math.abs(main.scrollTop - before) >= least",
        arg=[main.element_handle(), before, min(60, room // 2)],
    )
    main.evaluate(COME_TO_REST)


def test_on_a_phone_the_menu_closes_and_a_swipe_scrolls_every_page(phone_lab, stroke):
    lab = phone_lab
    page, faults = lab.page, {}
    for title in every_page(lab, "linear-g2"):
        expect(page.get_by_test_id("stSidebarNav")).not_to_be_in_viewport()
        faults[title] = page.evaluate(CUT_OFF)
        main = page.get_by_test_id("stMain")
        assert main.evaluate("main => main.scrollWidth <= main.clientWidth"), title
        if title == "Solve":
            lab.plot("convergence").tap()
            expect(lab.plot("convergence").locator(".hoverlayer")).to_contain_text("best reply")
        figures = page.locator(".js-plotly-plot, .picture").filter(visible=True)
        for element in figures.all() or [page.locator(".blotto-title")]:
            expect_swipe_to_scroll(lab, stroke, element)
    assert {title: found for title, found in faults.items() if found} == {}


def test_on_a_phone_a_3d_view_lets_the_page_scroll_and_turns_sideways(phone_lab, stroke):
    lab = phone_lab
    lab.open("outcome", preset("cyclic-g2"))
    lab.page.get_by_text("In the paper's symbols").click()
    scene = lab.page.locator(SCENE).first
    plot = scene.locator(".js-plotly-plot")
    camera = lab.camera(plot)
    expect_swipe_to_scroll(lab, stroke, scene)
    assert lab.camera(plot) == pytest.approx(camera)

    scene.evaluate("element => element.scrollIntoView({block: 'center'})")
    stroke(lab, (120, 400), (260, 400))
    lab.check_turn(plot, camera, 140)
    drawings = scene.get_attribute("data-drawings")
    scene.get_by_label("Figure tools").click()
    scene.get_by_role("button", name="Reset the view").click()
    expect(scene).not_to_have_attribute("data-drawings", drawings)
    assert lab.camera(plot) == pytest.approx(camera)


def test_axis_labels_stay_whole_and_apart_as_a_3d_view_turns(phone_lab):
    lab = phone_lab
    names = ["Wolverhampton Moor", "Łódź", "Middlesbrough Hill"]
    lab.open("strategies", renamed(preset("one-g2"), names))
    lab.wait_for_value(-0.1)
    lab.show_detail("Reachable sets")
    plot = lab.page.locator(SCENE).first.locator(".js-plotly-plot")
    wait_until_complete(lab)
    views = [(75, 3), (75, 22), (1, 85), (318, 64), (37, 69), (45, 55), (1, 3, 1, 9)]
    views += [(159, 64, 1, 7), (99, 3, 1.25), (141, 55, 1.25)]
    assert plot.evaluate(LABEL_FAULTS, views) == []


def test_where_two_axes_numbers_meet_they_stay_only_if_they_agree(lab):
    shape = {"direction": [1, 0], "length": 20, "height": 10}

    def left_of(*numbers):
        labels = [shape | {"axis": a, "value": v, "centre": [x, 50]} for a, v, x in numbers]
        script = beside(chart.__file__, "chart_labels.js")
        ask = f"labels => {{ {script}; return legible(labels, [], [200, 100]); }}"
        return [label["value"] for label in lab.page.evaluate(ask, labels)]

    assert left_of((0, 1, 50), (1, 2, 55), (1, 3, 150)) == [3]
    assert left_of((0, 1, 50), (1, 1, 55)) == [1]
    assert left_of((0, 1, 50), (0, 2, 55)) == [1]


def test_the_camera_stays_put_when_c_changes_and_contexts_are_freed(lab):
    lab.open("strategies", preset("one-g2"))
    lab.wait_for_value(-0.1)
    lab.show_detail("Reachable sets")
    scene = lab.page.locator(SCENE).first
    plot = scene.locator(".js-plotly-plot")
    turned, drawings = lab.turn(plot), scene.get_attribute("data-drawings")

    lab.set_c(0.1)
    wait_until_complete(lab)
    expect(scene).not_to_have_attribute("data-drawings", drawings)
    assert lab.camera(plot) == pytest.approx(turned, abs=1e-3)

    context = scene.evaluate_handle("chart => chart.firstChild._fullLayout.scene._scene.glplot.gl")
    lab.goto("Solve")
    lab.page.wait_for_function("gl => gl.isContextLost()", arg=context)
    lab.goto("Strategies")
    assert lab.camera(plot) == pytest.approx(turned, abs=1e-3)

    wait_until_complete(lab)
    scene.evaluate(DRAG_AFTER_REDRAWING)
    turned = lab.check_turn(plot, turned, 90)
    scene.evaluate(WHEEL_AFTER_A_SLOW_FRAME)
    assert 1 < math.hypot(*lab.camera(plot)) / math.hypot(*turned) < 1.3  # 1.24 at 60 Hz.


def test_plotly_is_downloaded_once_and_follows_the_theme(lab):
    lab.open("solve")
    wait_until_complete(lab)
    ink = "document.querySelector('.js-plotly-plot')?._fullLayout.font.color"
    light = lab.page.evaluate(ink)
    lab.page.emulate_media(color_scheme="dark")
    lab.page.wait_for_function(f"light => ({ink} ?? light) !== light", arg=light)

    lab.page.reload()
    lab.plot("convergence")
    sizes = lab.page.evaluate(
        "performance.getEntriesByType('resource')"
        ".filter(entry => entry.name.endsWith('plotly.min.js')).map(entry => entry.transferSize)"
    )
    assert sizes == [0]


def test_the_header_shows_a_long_name_and_its_summary_whole(phone_lab):
    lines = phone_lab.page.locator(".blotto-title p > *")
    are_cut = """lines => lines.map(line =>
      line.scrollWidth > line.clientWidth || line.scrollHeight > line.clientHeight + 2)"""
    longest = max(map(preset, PRESETS), key=lambda game: len(game.name))
    phone_lab.open("experiments", preset("tokens-rps").replace(name=longest.name, C=0.0625))
    assert lines.evaluate_all(are_cut) == [False, False]

    phone_lab.page.set_viewport_size({"width": 1366, "height": 768})
    phone_lab.open("solve", preset("drones-and-rovers").replace(name=longest.name))
    assert lines.evaluate_all(are_cut) == [False, False]
