from urllib.parse import parse_qs, urlparse

from playwright.sync_api import expect

from blotto_core import Scenario, preset
from blotto_core.files.links import LINK_PARAMETER, decode_link
from blotto_core.game import generators
from blotto_core.game.scenario import game_key, travel

HOSTILE = "<img src=x onerror=alert(1)>**x**"


class Draw:
    def __init__(self, lab, game=None):
        lab.open("draw", game)
        self.lab, self.page = lab, lab.page
        self.canvas = self.page.locator(".st-key-canvas")
        self.nodes = self.canvas.locator(".node")
        expect(self.nodes.first).to_be_visible()

    def spot(self, x, y):
        box = self.canvas.locator(".surface").bounding_box()
        return box["x"] + x * box["width"], box["y"] + y * box["height"]

    def centre(self, name):
        # Measured in one step, since a redraw replaces every node's element.
        return self.canvas.locator(".surface").evaluate(
            """(surface, name) => {
              const node = [...surface.children].find(n => n.dataset.name === name);
              const box = node.querySelector('.body').getBoundingClientRect();
              return [box.x + box.width / 2, box.y + box.height / 2];
            }""",
            name,
        )

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()

    def press(self, name):
        self.page.get_by_role("button", name=name).filter(visible=True).click()

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()

    def cell(self, column, node):
        return self.page.get_by_label(f"{column}, node {node}", exact=True)

    def expect_summary(self, words):
        expect(self.page.locator(".blotto-title")).to_contain_text(words)

    def shared_game(self):
        """The game that the other pages see, once every edit has arrived."""
        expect(self.page.locator(".root[aria-busy=true]")).to_have_count(0)
        self.lab.settle()
        return decode_link(parse_qs(urlparse(self.page.url).query)[LINK_PARAMETER][0])


def test_draw_g2_type_its_robots_and_read_the_value(lab):
    draw = Draw(lab)
    draw.press("Clear")
    expect(lab.page.get_by_text("needs at least one node")).to_be_visible()
    for spot in [(0.5, 0.2), (0.8, 0.8), (0.2, 0.8)]:
        lab.page.mouse.click(*draw.spot(*spot))
    for tail, head in ["12", "23", "31"]:
        draw.drag(draw.centre(tail), draw.centre(head))
    draw.expect_summary("3 nodes, 3 edges")
    lab.wait_for_value(0)

    draw.cell("Player 1", "1").click()
    lab.page.keyboard.type("0.7\n0.1\n0.2\n0.2\n1/5\n0,6\n")
    lab.wait_for_value(-0.1)
    assert game_key(draw.shared_game()) == game_key(preset("one-g2"))
    expect(draw.nodes.first.locator(".amount")).to_have_text(["0.7", "0.2"])
    lab.goto("Solve")
    lab.wait_for_value(-0.1)


def test_fast_clicking_loses_no_edit_and_undo_takes_each_back(lab):
    draw = Draw(lab)
    draw.press("Clear")
    spots = [draw.spot(0.1 + 0.16 * (i % 6), 0.2 + 0.17 * (i // 6)) for i in range(30)]
    for spot in spots:
        lab.page.mouse.click(*spot)
    assert draw.shared_game().nodes == tuple(str(number) for number in range(1, 31))

    for _ in range(12):
        lab.page.keyboard.press("Control+z")
    draw.press("Redo")
    assert len(draw.shared_game().nodes) == 19
    expect(draw.nodes).to_have_count(19)


def test_rename_move_and_delete_keep_the_other_amounts(lab):
    draw = Draw(lab)
    lab.page.mouse.dblclick(*draw.centre("1"))
    lab.page.keyboard.type("2\n")
    expect(draw.canvas).to_contain_text("already a node called")
    lab.page.get_by_label("Node name").fill(HOSTILE)
    lab.page.keyboard.press("Enter")
    expect(draw.cell("Player 1", HOSTILE)).to_have_value("0.7")
    draw.drag(draw.centre(HOSTILE), draw.spot(0.2, 0.3))
    (x2, y2), (x3, y3) = draw.centre("2"), draw.centre("3")
    lab.page.mouse.click((x2 + x3) / 2, (y2 + y3) / 2)
    draw.press("Delete")
    game = draw.shared_game()
    assert set(game.edges) == {(HOSTILE, "2"), ("3", HOSTILE)}
    assert game.positions[0][0] < 0.25
    assert game.player1.tolist() == [[0.7, 0.1, 0.2]]

    lab.page.mouse.click(*draw.centre(HOSTILE))
    lab.page.keyboard.press("Delete")
    expect(lab.page.get_by_text("Removed node")).to_contain_text(HOSTILE)
    assert draw.shared_game().player2.tolist() == [[0.2, 0.6]]
    draw.press("Undo")
    assert draw.shared_game() == game
    lab.page.mouse.move(*draw.centre(HOSTILE))
    expect(draw.canvas.locator(".tip")).to_contain_text(HOSTILE)
    expect(lab.page.locator("img[src=x]")).to_have_count(0)


def test_touch_adds_connects_and_renames(harness, phone_lab, stroke):
    lab = phone_lab
    lab.page.set_viewport_size(harness.DESKTOP)
    draw = Draw(lab)
    lab.page.touchscreen.tap(*draw.spot(0.85, 0.3))
    expect(draw.nodes).to_have_count(4)
    screen = lab.context.new_cdp_session(lab.page)
    start, end = draw.centre("1"), draw.centre("4")
    stroke(lab, start, end, hold=0.4)
    lab.page.touchscreen.tap(*end)
    draw.canvas.get_by_role("button", name="Rename").tap()
    lab.page.keyboard.type("port\n")
    assert ("1", "port") in draw.shared_game().edges

    x, y = draw.spot(0.5, 0.5)
    for phase, apart in [("touchStart", 30), ("touchMove", 120), ("touchEnd", 0)]:
        fingers = [{"x": x + side * apart, "y": y, "id": side + 1} for side in (-1, 1) if apart]
        screen.send("Input.dispatchTouchEvent", {"type": phase, "touchPoints": fingers})
    expect(draw.nodes).to_have_count(0)  # Pinched into the empty middle.
    assert len(draw.shared_game().nodes) == 4


def test_the_keyboard_edits_nodes_and_pastes_a_block(lab):
    draw = Draw(lab)
    draw.canvas.locator(".surface").focus()
    for key in ["n", "n", "ArrowUp", "Enter", "c", "r", "Enter"]:
        lab.page.keyboard.press(key)
    paste = """(cell, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text', text);
      cell.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
    }"""
    draw.cell("Player 1", "cr").evaluate(paste, "1\n2\n3")
    expect(lab.page.get_by_text("Nothing was pasted")).to_be_visible()
    draw.cell("Player 1", "cr").evaluate(paste, "1\t2\r\n50%\t4\r\n")
    game = draw.shared_game()
    assert (game.nodes[1], game.positions[1]) == ("cr", (0.85, 0.78))
    assert (game.player1.tolist(), game.player2.tolist()) == ([[0.7, 1, 0.5]], [[0.2, 2, 4]])


def test_an_invalid_game_gets_a_message_and_loses_nothing(lab):
    draw = Draw(lab, preset("one-weighted-path"))
    lab.page.get_by_text("Robots may stay").click()
    warning = lab.page.get_by_text("node '4' have no way out")
    expect(warning).to_be_visible()
    draw.cell("Player 1", "2").fill("many")
    draw.cell("Player 1", "3").fill("7")
    lab.page.keyboard.press("Enter")
    expect(draw.cell("Player 1", "2")).to_have_attribute("aria-invalid", "true")
    assert draw.shared_game() == preset("one-weighted-path")

    lab.goto("Solve")
    lab.goto("Draw")
    expect(warning).to_be_visible()
    expect(draw.cell("Player 1", "2")).to_have_value("many")
    draw.drag(draw.centre("4"), draw.centre("1"))
    game = draw.shared_game()
    assert (game.allow_stay, game.player1.tolist()) == (False, [[5, 1, 7, 0]])


def test_the_panels_push_their_graphs_and_rules_to_the_canvas(lab):
    draw = Draw(lab)
    draw.tab("Edges")
    box = lab.page.get_by_role("textbox", name="Edges")
    box.fill("1 <-> 2\n3 ->")
    draw.press("Apply edges")
    expect(lab.page.get_by_text("Line 2")).to_be_visible()
    expect(box).to_have_value("1 <-> 2\n3 ->")
    box.fill("1 <-> 2\n3 -> hill")
    draw.press("Apply edges")
    expect(draw.nodes).to_have_count(4)

    draw.tab("Generate")
    draw.press("Generate")
    expect(draw.canvas.locator(".edges")).to_have_attribute("data-count", "5")
    draw.tab("Robots")
    draw.press("Mirror")
    expect(draw.cell("Player 2", "1")).to_have_value("0.7")

    draw.tab("Robot types")
    lab.page.get_by_text("Ranked types", exact=True).click()
    ratio = lab.page.get_by_role("spinbutton", name="I12")
    ratio.fill("3")
    ratio.press("Enter")
    expect(lab.plot("dominance")).to_contain_text("0.333")
    game = draw.shared_game()
    assert (game.nodes, game.ratios) == (("1", "2", "3", "hill", "5"), (3,))
    assert game.player2[0].tolist() == [0.7, 0.1, 0.2, 0, 0]
    draw.press("Undo")
    expect(ratio).to_have_value("2")

    # Hurried undoing must not bring a widget's outdated value back in as an edit.
    for _ in range(4):
        lab.page.keyboard.press("Control+z", delay=60)
    assert draw.shared_game() == preset("one-g2")


def test_five_hundred_nodes_are_drawn_and_one_more_is_refused(lab):
    nobody = [0] * 500
    game = Scenario(**generators.grid(20, 25).named(), player1=nobody, player2=nobody, C=1)
    draw = Draw(lab, game)
    expect(draw.nodes).to_have_count(500)
    lab.page.mouse.click(*draw.spot(0.03, 0.5))
    expect(draw.canvas).to_contain_text("at most 500 nodes")
    for _ in range(5):
        draw.press("Zoom in")
    expect(draw.canvas.locator(".amount").first).to_have_text("0")
    assert len(draw.shared_game().nodes) == 500


def test_rules_are_set_on_edges_and_each_types_reach_is_the_engines(lab):
    draw, page = Draw(lab, preset("tokens-rps")), lab.page
    expect(draw.canvas.locator(".token")).to_have_count(13)
    draw.canvas.locator(".surface").focus()
    for key in "nee":  # The edge from 1 to 3.
        page.keyboard.press(key)
    page.get_by_label("Length", exact=True).fill("2.5")
    page.keyboard.press("Enter")
    expect(draw.canvas.locator(".length")).to_have_text(["1", "2.5", "1"])
    draw.canvas.locator(".surface").press("e")
    draw.canvas.locator(".surface").press("e")
    page.get_by_label("Closed to Player 2's Paper").check()
    expect(draw.canvas.locator(".cross.player2")).to_have_count(2)

    draw.tab("More rules")
    speed = page.get_by_role("spinbutton", name="Player 1’s Rock speed")
    speed.fill("2")
    speed.press("Enter")
    draw.canvas.locator(".surface").press("e")
    draw.canvas.locator(".surface").press("e")
    rows = draw.canvas.locator(".reach p")
    expect(rows).to_have_count(3)
    game = draw.shared_game()
    for row, force in enumerate([(1, 0), (1, 1), (2, 2)]):
        rows.nth(row).get_by_role("button").click()
        reached = draw.canvas.locator(".halo").evaluate_all("all => all.map(h => h.dataset.around)")
        assert ["1", *reached] == [
            game.nodes[i] for i in travel(game, *force).allowed[0].nonzero()[0]
        ]
    expect(rows.last).to_have_text("Player 2's Paper can get from 1 to no other node.")

    draw.drag(draw.centre("3"), draw.centre("1"))
    expect(page.get_by_label("Length", exact=True)).to_have_value("2.5")
    draw.press("All lengths from the drawing")
    assert max(draw.shared_game().edge_lengths) == 2.5 > min(draw.shared_game().edge_lengths) > 1


def test_an_error_stands_by_its_field_and_the_last_redo_keeps_the_focus(lab):
    draw, page = Draw(lab, preset("tokens-rps")), lab.page
    draw.tab("Robot types")
    ratio = page.get_by_role("spinbutton", name="I12")
    ratio.fill("0.5")
    ratio.press("Enter")
    expect(page.get_by_role("tabpanel").get_by_text("I12: a cyclic ratio must be")).to_be_visible()

    page.get_by_text("Name the types").click()
    page.get_by_role("textbox", name="Type 1").fill(HOSTILE)
    page.keyboard.press("Enter")
    first_type = draw.nodes.first.locator(".type").first
    expect(first_type).to_contain_text("<img")
    lab.settle()  # The error goes, and the page may scroll under a click.
    draw.press("Undo")
    draw.press("Redo")
    assert draw.shared_game().type_names[0] == HOSTILE
    expect(draw.canvas.get_by_role("button", name="Redo")).to_be_disabled()
    page.keyboard.press("Control+z")
    expect(first_type).to_have_text("Rock")


def test_on_a_phone_a_complete_graph_has_no_arrows_and_a_swipe_scrolls(phone_lab, stroke):
    lab = phone_lab
    draw = Draw(lab, preset("college-538"))
    expect(draw.canvas).to_contain_text("from every node to every other")
    expect(draw.canvas.locator(".edges .line").first).to_have_attribute("d", "")
    x, y = draw.centre("Oregon")
    stroke(lab, (x, y), (x, y - 300))
    expect(lab.page.locator(".blotto-title")).not_to_be_in_viewport()
    expect(draw.canvas.get_by_role("button", name="Undo")).to_be_disabled()
