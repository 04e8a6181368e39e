"""Screens from a phone to a desktop, high-contrast themes, and right-to-left names."""

import re
from pathlib import Path

import networkx as nx
from playwright.sync_api import expect

from benchmarks.browser_harness import renamed
from blotto_core import Scenario, preset
from blotto_core.game.plans import Referee
from blotto_ui.figures.lettering import cut
from blotto_ui.views.classroom.board import board
from blotto_ui.widgets.board import component

# Phones on their side, a tablet, a small projector, and a laptop zoomed to 200%.
SIZES = [(844, 340), (932, 370), (768, 1024), (1024, 680), (683, 330)]
SPILLING = """buttons => buttons.filter(button =>
  button.querySelector('p').offsetHeight > button.offsetHeight).map(button => button.innerText)"""
IS_UNCOVERED = """element => {
  element.scrollIntoView({block: 'center'});
  const {x, y, width, height} = element.getBoundingClientRect();
  const onTop = element.getRootNode().elementFromPoint(x + width / 2, y + height / 2);
  return element.contains(onTop);
}"""
NARROWEST = "elements => Math.min(...elements.map(element => element.clientWidth))"
LEFT_EDGE = """(element, word) => {
  const [range, text] = [new Range(), element.querySelector('p').firstChild];
  range.setStart(text, text.data.indexOf(word));
  range.setEnd(text, text.data.indexOf(word) + word.length);
  return range.getBoundingClientRect().left;
}"""
CROWDED_LABELS = """plot => {
  const room = plot.getBoundingClientRect();
  const labels = [...plot.querySelectorAll(':is(.textpoint, .annotation, [class$=title]) text')];
  const boxes = labels.map(label => label.getBoundingClientRect());
  const meet = (a, b) => Math.min(a.right, b.right) > Math.max(a.left, b.left) + 1
    && Math.min(a.bottom, b.bottom) > Math.max(a.top, b.top) + 7;
  return boxes.flatMap((box, i) => box.left < room.left - 1 || box.right > room.right + 1
    || boxes.some(other => other !== box && meet(box, other)) ? [labels[i].textContent] : []);
}"""
NAMES_ON_NODES = """plot => {
  const [frame, {xaxis, yaxis}] = [plot.getBoundingClientRect(), plot._fullLayout];
  const circles = plot.data.find(trace => trace.meta === 'names').customdata;
  const covers = (box, [x, y, radius]) => xaxis.l2p(radius) - xaxis.l2p(0) - 3 > Math.hypot(
    ...[[xaxis, x, frame.x, box.left, box.right], [yaxis, y, frame.y, box.top + 3, box.bottom - 3]]
      .map(([axis, at, origin, from, to]) => {
        const centre = origin + axis._offset + axis.l2p(at);
        return Math.max(0, from - centre, centre - to);
      }));
  return [...plot.querySelectorAll('.textpoint text')].filter(name =>
    circles.some(circle => covers(name.getBoundingClientRect(), circle))).length;
}"""
SHOW_EDITOR = """async game => {
  const { Editor } = await import('/rooms/web/editor.js');
  const { element } = new Editor(game, null, { action: 'Hand in', changed() {} });
  element.querySelector('details').open = true;
  document.querySelector('main').replaceChildren(element);
}"""
SHOW_SLIDE = """async ([game, step]) => {
  const { slide } = await import('/rooms/web/reveal.js');
  const plan = [0, 1].map(() => [game.nodes.map((_, node) => node % 3)]);
  const champion = { name: 'Maximiliana Wojciechowsk', plan, rank: 1, rank_by_wins: 1, mean: 1 };
  const rows = [{ ...champion, wins: 100, ties: 100, losses: 100 }];
  const report = { rows, champions: rows, average: plan };
  document.querySelector('main').replaceChildren(slide(game, report, step));
}"""
AMOUNTS_ON_NODES = """map => {
  const boxes = selector => [...map.querySelectorAll(selector)].map(e => e.getBoundingClientRect());
  return boxes('text:not(.name)').filter(a => boxes('rect').some(b =>
    Math.min(a.right, b.right) > Math.max(a.left, b.left) + 3
    && Math.min(a.bottom, b.bottom) > Math.max(a.top, b.top) + 5)).length;
}"""
# Those that are wider than their box, or reach beyond their parent's.
TOO_WIDE = """elements => elements.filter(element => {
  const [own, room] = [element, element.parentElement].map(each => each.getBoundingClientRect());
  return element.scrollWidth > (element.clientWidth || Infinity) + 1 || own.right > room.right + 1;
}).map(element => element.value || element.textContent)"""
PAINT = """(element, part) => getComputedStyle(element, part).backgroundColor"""


def each_size(lab, *more):
    for width, height in [*SIZES, *more]:
        lab.page.set_viewport_size({"width": width, "height": height})
        yield f"{width}x{height}"


def test_presets_board_sliders_and_figures_have_room_at_every_size(lab):
    page = lab.page
    lab.open("start")
    for size in each_size(lab):
        assert page.locator(".st-key-gallery button").evaluate_all(SPILLING) == [], size
        assert page.locator(".surface").evaluate(IS_UNCOVERED), size

    lab.open("strategies", preset("drones-and-rovers"))
    lab.plot("who_wins")
    lab.plot("simplicity")
    for size in each_size(lab):
        assert page.locator(".st-key-page_header .blotto-track").evaluate_all(NARROWEST) > 130, size
        assert page.locator(".blotto-chart").evaluate_all(NARROWEST) > 250, size


def test_a_high_contrast_theme_shows_switches_keys_and_what_is_chosen(lab):
    page = lab.page
    page.emulate_media(forced_colors="active")
    lab.open("draw")
    expect(page.get_by_role("radio", name="Both players")).to_have_css("outline-style", "solid")
    expect(page.get_by_role("radio", name="Player 1")).to_have_css("outline-style", "none")
    paper = page.locator(".stApp").evaluate(PAINT)
    switch = page.locator("label:has([role=switch]) > div").first
    assert switch.evaluate(PAINT) != paper
    assert page.locator(".legend .key").first.evaluate(PAINT, "::before") != paper
    assert page.locator(".st-key-c_control button").evaluate(PAINT, "::before") != paper


def test_an_arrow_between_right_to_left_names_points_from_tail_to_head(lab):
    tail, head = "חיפה", "عمان"
    lab.open("strategies", renamed(preset("one-g2"), [tail, head, "2"]))
    lab.page.get_by_role("radio", name="What if").click()
    label = lab.page.get_by_role("button", name=re.compile(f"Close {tail}.* → {head}")).first
    assert label.evaluate(LEFT_EDGE, tail) < label.evaluate(LEFT_EDGE, head)


def test_on_a_phone_a_figures_names_and_numbers_stay_whole_and_apart(phone_lab):
    lab, names = phone_lab, ["Wolverhampton", "Łódź Fabryczna", "Middlesbrough"]
    field = Scenario.from_graph(
        nx.complete_graph([*names, "Hammersmith", "Bournemouth", "Northampton", "Ayr"]),
        player1=[1] * 7,
        player2=[1] * 7,
        C=1,
    )
    tokens = renamed(preset("tokens-rps"), names).replace(node_weights=[1, 2, 3])
    for game in (field, tokens.replace(type_names=["Helicopter", "Submarine", "Infantry"])):
        lab.open("strategies", game)
        expect(lab.plot("who_wins")).to_contain_text("Wolverhamp")
        assert lab.plot("who_wins").evaluate(CROWDED_LABELS) == []
    lab.page.get_by_role("radio", name="What if").click()
    plot = lab.plot("what_if_1")
    expect(plot.locator(".textpoint")).to_have_count(9)
    assert plot.evaluate(CROWDED_LABELS) == []
    plot.evaluate("plot => Plotly.relayout(plot, {'margin.l': 0, 'xaxis.autorange': true})")
    assert plot.evaluate(CROWDED_LABELS) == []
    for figure, key in [("Mixes", "mix_1"), ("Density", "density_1")]:
        lab.show_detail(figure)
        assert lab.plot(key).evaluate(CROWDED_LABELS) == []


def ring(names, robots=1):
    start = [robots] * len(names)
    return Scenario.from_graph(nx.cycle_graph(names), player1=start, player2=start, C=robots)


def test_on_a_phone_only_the_buttons_of_solve_stay_above_its_figures(phone_lab):
    page = phone_lab.page
    phone_lab.open("solve", preset("one-g2"))
    phone_lab.plot("convergence").evaluate("plot => plot.scrollIntoView()")
    step, settings = (page.get_by_role("button", name=name) for name in ("Step", "Settings"))
    expect(step).to_be_in_viewport(ratio=1)
    assert settings.bounding_box()["y"] < step.bounding_box()["y"]


def test_names_that_begin_alike_are_told_apart_on_the_board_and_in_its_controls(phone_lab):
    lab, page = phone_lab, phone_lab.page
    lab.open("draw", ring([f"Warehouse in the old district {number}" for number in (7, 12, 3, 4)]))
    endings = [re.compile(f"^Ware.*…{number}$") for number in (7, 12, 3, 4)]
    expect(page.locator(".surface .name")).to_have_text(endings)
    expect(page.locator(".sheet tbody th")).to_have_text(endings)
    lab.goto("Play")
    expect(page.locator(".origin option").filter(has_text="Ware")).to_have_text(endings)
    expect(page.locator(".order > span")).to_contain_text(["Stay", "…12", "…4"])
    lab.goto("Strategies")
    page.get_by_role("radio", name="What if").click()
    expect(page.get_by_role("button", name=re.compile("^Close Ware.*…7")).first).to_be_visible()
    assert page.locator("[class*=st-key-what_if_] button p").evaluate_all(TOO_WIDE) == []


def test_a_figures_names_keep_off_its_nodes_on_the_page_and_in_a_download(phone_lab):
    page = phone_lab.page
    phone_lab.open("strategies", ring([f"Warehouse district {number}" for number in range(16)]))
    plot = phone_lab.plot("who_wins")
    expect(plot.locator(".textpoint")).to_have_count(16)
    assert plot.evaluate(NAMES_ON_NODES) == 0
    assert plot.evaluate(CROWDED_LABELS) == []

    page.locator(".st-key-who_wins").get_by_label("Figure tools").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as SVG").click()
    page.goto("about:blank")
    page.set_content(download.value.path().read_text(encoding="utf-8"))
    expect(page.locator(".textpoint")).to_have_count(16)
    assert page.locator("svg").first.evaluate(CROWDED_LABELS) == []


def test_the_browser_shortens_names_as_the_server_does(lab):
    names = [*preset("college-538").nodes, "Pier", "Pier 9", "Pier 10", "Pier 101", "Pier 102"]
    names += [
        "537100412",
        "537100413",
        "🏰🏰🏰🏰 east",
        "🏰🏰🏰🏰 west",
        "🏰🏰🏰🏯 west",
        "رصيف ١٢",
    ]
    script = Path(component.__file__).with_name("dom.js").read_text(encoding="utf-8")
    shorten = "[...Array(15).keys()].map(n => names.map(name => shortened(name, n + 1, names)))"
    assert lab.page.evaluate(f"names => {{ {script}; return {shorten}; }}", names) == [
        [cut(name, longest, names) for name in names] for longest in range(1, 16)
    ]


def test_a_students_phone_shows_long_names_and_large_numbers_whole(phone_lab):
    page = phone_lab.page
    page.goto(f"{phone_lab.url}/j")
    expect(page.get_by_label("Room code")).to_be_visible()
    names = [f"Warehouse district {number}" for number in range(1, 17)]

    page.evaluate(SHOW_EDITOR, board(Referee(ring(names[:4], 375_000))))
    expect(page.locator(".map .name")).to_contain_text(["Warehouse", "district 1", "district 4"])
    assert page.locator(".dock .primary").evaluate_all(TOO_WIDE) == []
    page.get_by_role("button", name="Spread the rest").click()
    assert page.locator(".node input").evaluate_all(TOO_WIDE) == []

    page.evaluate(SHOW_EDITOR, board(Referee(ring(names))))
    expect(page.locator(".map .name")).to_have_text(list("ABCDEFGHIJKLMNOP"))
    expect(page.locator(".map .key bdi")).to_have_text(names)
    assert page.locator(".map svg").evaluate(AMOUNTS_ON_NODES) == 0


def test_the_projector_shows_names_whole_or_told_apart_and_bars_in_a_low_window(lab):
    page = lab.page
    page.goto(f"{lab.url}/teach/ABCDE")
    expect(page.get_by_label("Teacher's key")).to_be_visible()
    gates = [f"The old warehouse by the northern harbour gate {number}" for number in range(1, 17)]
    towns = ["Wolverhampton", "WAREHOUSE WEST", "Middlesbrough"]

    for names in (towns, gates[:10], gates):
        page.evaluate(SHOW_SLIDE, [board(Referee(ring(names))), 2])
        labels = page.locator("figure").last.locator(".label span")
        expect(labels).to_have_text([re.compile(f"{name.split()[-1]}$") for name in names])
        for size in each_size(lab, (390, 844)):
            assert labels.evaluate_all(TOO_WIDE) == [], size
            assert page.locator(".stick").first.bounding_box()["height"] > 15, size

    page.evaluate(SHOW_SLIDE, [board(Referee(ring(towns))), 1])
    assert page.locator(".boards td").evaluate_all(TOO_WIDE) == []
