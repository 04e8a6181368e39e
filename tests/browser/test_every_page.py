"""What holds on every page. The fixtures also fail on a traceback or an outside request."""

import ast

import pytest
from playwright.sync_api import expect

from benchmarks.browser_harness import ROOT, Server
from blotto_core import preset
from blotto_ui.frame.navigation import PAGES

TITLES = {stem: title for pages in PAGES.values() for stem, title, _ in pages}
NAMES = ["<img src=x onerror=window.hacked=1>", "**zq** :smile:", "<b>zq</b> %{x} [zq](//zq)"]
MARKUP_AT_WORK = """() => [
  ...document.querySelectorAll('img[src=x], a[href*=zq]'),
  ...[...document.querySelectorAll('strong, b, tspan[style*=bold]')]
    .filter(element => element.textContent === 'zq'),
].map(element => element.outerHTML).concat(window.hacked ?? [])"""


def with_hostile_names(name):
    game = preset(name)
    renamed = dict(zip(game.nodes, NAMES, strict=True))
    edges = [(renamed[source], renamed[target]) for source, target in game.edges]
    game = game.replace(name=" ".join(NAMES), nodes=NAMES, edges=edges)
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
    with Server() as server:
        lab = new_lab(server.url)
        lab.open(stem, preset("one-weighted-path"))
        assert lab.page.get_by_test_id("stTopNavLink").filter(has_text="Solve").count() > 0
        expect(lab.page.locator(".blotto-title")).to_have_attribute("data-c", "1.0")
        expect_heading(lab, stem)
        lab.page.goto("about:blank")
        assert "Traceback" not in server.log()


@pytest.mark.parametrize("name", ["one-g2", "linear-g2", "cyclic-g2", "tokens-rps"])
def test_every_page_shows_each_kind_of_game_and_keeps_names_as_text(lab, name):
    lab.open("start", with_hostile_names(name))
    expect(lab.page.locator(".blotto-title b")).to_have_text(" ".join(NAMES))
    for stem, title in TITLES.items():
        if stem != "start":
            lab.goto(title)
        expect_heading(lab, stem)
        wait_until_complete(lab)
        assert lab.page.evaluate(MARKUP_AT_WORK) == [], title
        captions = lab.page.locator(".blotto-chart figcaption").all_text_contents()
        assert all(caption and "could not be drawn" not in caption for caption in captions), title


def test_the_camera_stays_put_when_c_changes_and_contexts_are_freed(lab):
    lab.open("strategies", preset("one-g2"))
    lab.wait_for_value(-0.1)
    scene = lab.page.locator(".blotto-chart[data-drawings]:has(.gl-container canvas)").first
    camera = "chart => chart.firstChild._fullLayout.scene._scene.getCamera().eye"
    before = scene.evaluate(camera)

    box = scene.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 3
    lab.page.mouse.move(x, y)
    lab.page.mouse.down()
    lab.page.mouse.move(x + 90, y + 40, steps=4)
    lab.page.mouse.up()
    lab.page.wait_for_function(
        f"""async chart => {{
          const before = JSON.stringify(({camera})(chart));
          await new Promise(resolve => setTimeout(resolve, 300));
          return before === JSON.stringify(({camera})(chart));
        }}""",
        arg=scene.element_handle(),
    )
    turned, drawings = scene.evaluate(camera), scene.get_attribute("data-drawings")
    assert turned != pytest.approx(before, abs=0.1)

    lab.set_c(0.1)
    wait_until_complete(lab)
    expect(scene).not_to_have_attribute("data-drawings", drawings)
    assert scene.evaluate(camera) == pytest.approx(turned, abs=1e-3)

    context = scene.evaluate_handle("chart => chart.firstChild._fullLayout.scene._scene.glplot.gl")
    lab.goto("Solve")
    lab.page.wait_for_function("gl => gl.isContextLost()", arg=context)
    lab.goto("Strategies")
    assert scene.evaluate(camera) == pytest.approx(turned, abs=1e-3)


def test_plotly_is_downloaded_once_and_follows_the_theme(lab):
    lab.open()
    ink = "plot => plot._fullLayout.font.color"
    plot = lab.plot("start_convergence")
    light = plot.evaluate(ink)
    lab.page.emulate_media(color_scheme="dark")
    lab.page.wait_for_function(
        f"([plot, light]) => ({ink})(plot) !== light", arg=[plot.element_handle(), light]
    )

    lab.page.reload()
    lab.plot("start_convergence")
    sizes = lab.page.evaluate(
        "performance.getEntriesByType('resource')"
        ".filter(entry => entry.name.endsWith('plotly.min.js')).map(entry => entry.transferSize)"
    )
    assert sizes == [0]
