"""The Strategies and Outcome pages, and the handout."""

import re

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

from blotto_core import Scenario, pi_oi, preset, solve
from blotto_ui.views.files.handout import handout_html

HOSTILE = ["<img src=x onerror=alert(1)>", "</script>**x**", "=1+1"]


def choose(lab, view):
    lab.page.get_by_role("radio", name=view, exact=True).click()


def enter(lab, label, value):
    box = lab.page.get_by_label(label, exact=True)
    box.fill(str(value))
    box.press("Enter")


def wait_for_plot(lab, key, condition):
    """The value of JavaScript on ``plot`` and ``trace(name)``, once it is true."""
    return lab.page.wait_for_function(
        f"""() => {{
            const plot = document.querySelector('.st-key-{key} .js-plotly-plot');
            const trace = name => plot.data.find(each => each.name === name);
            return plot?.data && ({condition});
        }}""",
        polling=50,
    ).json_value()


def test_strategies_opens_on_a_few_plans_and_plays_battles(lab):
    lab.open("strategies", preset("one-6-against-5"))
    page, cards = lab.page, lab.page.locator(".st-key-plans li")
    expect(lab.plot("who_wins")).to_contain_text("%")
    enter(lab, "Plans value", 1)
    expect(page.get_by_role("heading", name="With 1 plan, Player 1 gives up")).to_be_visible()
    expect(cards).to_have_count(1)
    expect(cards).to_contain_text("100%")
    costs = wait_for_plot(lab, "simplicity", "!plot.data[0].y.includes(null) && plot.data[0].y")
    assert costs == sorted(costs, reverse=True) and costs[0] > 0 == costs[-1]
    choose(lab, "Player 2")
    expect(page.get_by_role("heading", name="With 1 plan, Player 2 gives up")).to_be_visible()

    choose(lab, "Battles")
    battle = page.locator(".st-key-battle")
    expect(battle).to_contain_text("Player 2 draws:")
    page.get_by_role("button", name="Play a battle").click()
    expect(battle.get_by_role("heading")).to_have_text("Battle 2")
    expect(battle.locator(".mover").first).to_have_css("animation-name", "move")
    page.get_by_role("button", name="Play 100").click()
    expect(battle.get_by_role("heading")).to_have_text("Battle 102")


def test_what_if_foretells_the_value_of_the_game_that_a_click_makes(lab):
    lab.open("strategies", preset("one-g2"))
    lab.wait_for_value(-0.1)
    choose(lab, "What if")
    side = lab.page.locator(".st-key-what_if_side_1")
    for question, finding, sign in [
        ("Close an edge", "is worth most,", -1),
        ("Build an edge", "best is to build", 1),
        ("Add a robot", "best is to add 0.1 robots", 1),
    ]:
        choose(lab, question)
        expect(side).to_contain_text(finding)
        best = side.get_by_role("button", name=question.split()[0]).first
        foretold = -0.1 + sign * float(best.locator("strong").inner_text())
        if question == "Close an edge":
            size = best.locator("strong").inner_text()
            label = lab.plot("what_if_1").locator(".textpoint", has_text=size).first
            box = label.bounding_box()
            lab.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
            expect(lab.plot("what_if_1").locator(".hovertext")).to_contain_text("Proved")
            lab.page.mouse.down()
            lab.page.mouse.up()
        else:
            best.click()
        lab.wait_for_value(foretold, 2e-3)
        lab.page.get_by_role("button", name="Undo").first.click()
        lab.wait_for_value(-0.1)


def test_every_view_of_a_one_type_game(lab):
    lab.open("strategies", preset("one-g2"))
    lab.wait_for_value(-0.1)
    lab.show_detail("Reachable sets")
    assert wait_for_plot(lab, "reachable_2", "trace('Start').z") == [0.6]
    for view, key in [
        ("Amounts", "amounts_2"),
        ("Density", "density_2"),
        ("Who wins", "chances_1"),
    ]:
        lab.pick("Figure", view)
        expect(lab.plot(key)).to_be_visible()
    expect(lab.page.locator(".gl-container canvas")).to_have_count(0)

    lab.pick("Figure", "Responses")
    expect(lab.plot("landscape_1")).to_be_visible()
    wait_for_plot(lab, "responses_1", "trace('Played').x.every(x => Math.abs(x + 0.1) < 1e-5)")

    lab.pick("Figure", "Mixes")
    rows = lab.plot("mix_2").locator(".nsewdrag").bounding_box()
    edges = wait_for_plot(lab, "mix_2", "plot.data[0].y")
    second_row = rows["y"] + rows["height"] * (edges[1] + edges[2]) / 2
    lab.page.mouse.move(rows["x"] + 30, second_row)
    expect(lab.plot("mix_2").locator(".hovertext")).to_contain_text("Strategy 2")
    lab.page.mouse.click(rows["x"] + 30, second_row)
    expect(lab.plot("moves_2")).to_be_visible()
    expect(lab.page.get_by_label("Strategy of player 2")).to_have_value("2")
    enter(lab, "Strategy of player 2", 999)
    expect(lab.page.get_by_label("Strategy of player 2")).to_have_value(str(len(edges) - 1))


def test_a_new_c_moves_the_dots_and_not_the_camera_and_compares_with_the_pinned(lab):
    lab.open("strategies", preset("one-g2"))
    lab.wait_for_value(-0.1)
    lab.show_detail("Reachable sets")
    lab.page.get_by_role("button", name="Pin").click()
    dots = wait_for_plot(lab, "reachable_2", "trace('Start').x[0] === 0.7 && trace('Strategies').x")
    turned = lab.turn(lab.plot("reachable_1"))
    lab.set_c(0.1)
    lab.wait_for_result()
    wait_for_plot(lab, "reachable_1", f"String(trace('Strategies').x) !== String({dots})")
    assert lab.camera(lab.plot("reachable_1")) == pytest.approx(turned, abs=1e-3)
    assert wait_for_plot(lab, "reachable_2", "trace('Strategies').x") == dots
    expect(lab.page.get_by_text("· Pinned, C = 0.25")).to_be_visible()


def test_choosing_types_and_nodes_of_a_large_game(lab):
    graph = nx.relabel_nodes(nx.complete_graph(45), dict(enumerate(HOSTILE)))
    game = Scenario.from_graph(
        graph,
        kind="linear",
        ratios=[2],
        player1=[{HOSTILE[0]: 4}, {HOSTILE[0]: 2}],
        player2=[{}, {}],
        C=5,
    )
    lab.open("strategies", game)
    lab.wait_for_value(1)
    expect(lab.page.locator(".st-key-plans li")).to_have_count(1)
    lab.show_detail("Reachable sets")
    wait_for_plot(lab, "reachable_1", "trace('Start').x[0] === 5")
    lab.pick("Robot type", "Type R2")
    wait_for_plot(lab, "reachable_1", "trace('Start').x[0] === 2")
    lab.pick("Nodes", "3")
    wait_for_plot(lab, "reachable_1", "trace('Start').type === 'scatter'")
    lab.page.keyboard.press("Escape")

    lab.pick("Figure", "Amounts")
    lab.pick("Nodes", "Nodes 31 to 45")
    wait_for_plot(lab, "amounts_1", "plot.data[0].x.length === 15 && plot.data[0].x[0] === '30'")

    lab.pick("Figure", "Moves")
    expect(lab.plot("moves_1")).to_be_visible()
    lab.pick("Close-up", HOSTILE[1])
    expect(lab.plot("moves_2")).to_contain_text(HOSTILE[1])
    expect(lab.page.locator("img[src=x]")).to_have_count(0)


def surface(lab, name):
    return np.array(wait_for_plot(lab, "interface", f"[...'xyz'].map(a => trace('{name}')[a])")).T


def test_the_interface_follows_the_battle_the_ratios_and_c(lab):
    lab.open("outcome", preset("cyclic-g2"))
    numbers = lab.page.locator(".st-key-battle_numbers")
    lab.page.get_by_role("button", name="Paper's example").click()
    expect(lab.page.locator(".st-key-elimination_story")).to_contain_text("player 2 with 1 R3")
    expect(lab.page.locator(".st-key-verdict")).to_have_text("Player 2 wins the whole node")
    expect(lab.plot("elimination")).to_be_in_viewport(ratio=1)
    expect(lab.page.locator(".st-key-outcome")).not_to_contain_text(re.compile("g1|π|δ|I12"))
    lab.page.get_by_text("In the paper's symbols").click()
    for shown in ("g1 = −2 ← the median", "g2 = −18", "g3 = 13"):
        expect(numbers).to_contain_text(shown)
    enter(lab, "δw (R3)", -5.95)
    expect(numbers.get_by_test_id("stMetricValue")).to_have_text(["0.1", "0.4"])
    wait_for_plot(lab, "interface", "trace('Battle').z[0] === -5.95")
    turned = lab.turn(lab.plot("interface"))

    # The surface moves while the pointer is still down.
    box = lab.page.get_by_label("I12 slider").bounding_box()
    middle = box["y"] + box["height"] / 2
    lab.page.mouse.move(box["x"] + box["width"] / 2, middle)
    lab.page.mouse.down()
    lab.page.mouse.move(box["x"] + box["width"] + 5, middle, steps=3)
    wait_for_plot(lab, "interface", "trace('l1').hovertext.includes('500')")
    lab.page.mouse.up()
    before = surface(lab, "+C")[:, 0].tolist()
    lab.set_c(2)
    wait_for_plot(lab, "interface", f"String(trace('+C').x) !== String({before})")
    assert pi_oi(surface(lab, "+C"), [500, 2, 2]) == pytest.approx(2)
    assert lab.camera(lab.plot("interface")) == pytest.approx(turned, abs=1e-3)

    enter(lab, "I23 value", 0.5)
    expect(lab.page.get_by_text("I23 must be")).to_be_visible()
    lab.page.reload()
    expect(lab.page.get_by_label("R1 against R2 value")).to_have_value("500")
    expect(lab.page.get_by_label("R2 against R3 value")).to_have_value("2")


def test_the_ramp_and_the_four_types(lab):
    lab.open("outcome", preset("linear-g2"))
    expect(lab.page.locator(".st-key-verdict")).to_contain_text("1 wins narrowly: 60% of the node")
    lab.page.get_by_text("In the paper's symbols").click()
    values = lab.page.get_by_test_id("stMetricValue")
    expect(values).to_have_text(["0.15", "0.6"])
    enter(lab, "δ in R3", -1)
    expect(values).to_have_text(["−0.1", "−0.4"])
    lab.set_c(0.5)
    wait_for_plot(lab, "ramp", "Math.abs(trace('Battle').y[0] + 0.2) < 1e-9")

    game = lab.page.locator(".blotto-title").get_attribute("data-game")
    choose(lab, "Three cyclic types")
    enter(lab, "I31 value", 3)
    wait_for_plot(lab, "interface", "trace('l3').hovertext.includes('exactly 3 ')")
    expect(lab.page.locator(".blotto-title")).to_have_attribute("data-game", game)

    choose(lab, "Why not four?")
    for player in (1, 2):
        story = lab.page.locator(f".st-key-four_story_{player}")
        expect(story).to_contain_text(f"player {player} wins")


def colours_of_printed_scenes(page):
    assert page.pdf().startswith(b"%PDF")
    return page.locator(".still").evaluate_all(
        """stills => stills
            .map(still => still.getContext('2d').getImageData(0, 0, still.width, still.height))
            .map(image => new Set(new Uint32Array(image.data.buffer)).size)"""
    )


def test_a_printed_page_has_its_3d_scene_and_whole_figures(lab):
    page = lab.page
    page.set_viewport_size({"width": 1800, "height": 900})
    lab.open("strategies", preset("one-g2"))
    lab.show_detail("Reachable sets")
    page.locator(".blotto-chart[aria-busy=false] canvas").first.wait_for()
    lab.wait_for_plots()
    widths = """() => [...document.querySelectorAll('.blotto-chart .main-svg')]
        .map(picture => picture.getBoundingClientRect().width)"""
    assert max(page.evaluate(widths)) > 800
    page.evaluate(f"""() => matchMedia('print').addEventListener(
        'change', () => (window.printed = ({widths})()), {{once: true}})""")
    assert min(colours_of_printed_scenes(page)) > 5
    assert max(page.evaluate("printed")) < 681


def test_a_printed_board_shows_every_node(lab):
    page = lab.page
    page.set_viewport_size({"width": 1800, "height": 1200})
    lab.open("play", preset("one-g2"))
    expect(page.locator(".surface .node")).to_have_count(3)
    page.locator(".surface").evaluate("""board => matchMedia('print').addEventListener(
        'change', () => {
          const room = board.getBoundingClientRect();
          const nodes = [...board.querySelectorAll('.node')].map(e => e.getBoundingClientRect());
          window.printed = nodes.map(box => box.right <= room.right && box.bottom <= room.bottom);
        }, {once: true})""")
    page.pdf()
    assert page.evaluate("printed") == [True] * 3


def test_the_handout_works_from_disk_and_prints(disk_lab, tmp_path):
    edges = list(zip(HOSTILE, HOSTILE[1:] + HOSTILE[:1], strict=True))
    game = preset("linear-g2").replace(name=HOSTILE[0], nodes=HOSTILE, edges=edges)
    file = tmp_path / "handout.html"
    file.write_text(handout_html(solve(game, method="milp", gap=0.05)), encoding="utf-8")
    page, requests, errors = disk_lab.page, [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda note: note.type == "error" and errors.append(note.text))
    page.goto(file.as_uri())
    page.wait_for_selector("body[data-ready]")

    expect(page.locator("h1")).to_have_text(HOSTILE[0])
    expect(page.locator(".verdict")).to_contain_text("Proved")
    expect(page.locator("#game")).to_contain_text(HOSTILE[1])
    expect(page.locator("img")).to_have_count(0)
    expect(page.locator(".js-plotly-plot")).to_have_count(page.locator("figure").count())
    page.locator("#mix-1 .nsewdrag").first.hover(force=True, position={"x": 20, "y": 5})
    expect(page.locator("#mix-1 .hovertext")).to_contain_text("Probability")
    page.get_by_label("Robot type").select_option("R3")
    page.wait_for_function("document.getElementById('reachable-2').data.at(-1).x[0] === 0.4")
    page.locator("#reachable-2").scroll_into_view_if_needed()
    disk_lab.turn(page.locator("#reachable-2"))
    with page.expect_download():
        page.locator("#game .modebar-btn").first.click(force=True)

    inked = colours_of_printed_scenes(page)
    assert len(inked) == 2 and min(inked) > 20
    assert [url for url in requests if not url.startswith(("blob:", "data:"))] == [file.as_uri()]
    assert errors == []
