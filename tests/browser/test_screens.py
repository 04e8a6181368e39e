"""Screens from a phone to a desktop, high-contrast themes, and right-to-left names."""

import re

import networkx as nx
from playwright.sync_api import expect

from benchmarks.browser_harness import renamed
from blotto_core import Scenario, preset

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
PAINT = """(element, part) => getComputedStyle(element, part).backgroundColor"""


def each_size(lab):
    for width, height in SIZES:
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
