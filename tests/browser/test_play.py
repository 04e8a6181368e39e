import pytest
from playwright.sync_api import expect

from blotto_core import Scenario, preset

HOSTILE = "<img src=x onerror=alert(1)>"


def open_board(lab, game):
    lab.open("play", game)
    expect(lab.page.get_by_role("button", name="Play round")).to_be_enabled()
    lab.settle()
    return lab.page.locator(".st-key-board")


def centres(board, *nodes):
    return board.locator(".surface").evaluate(
        """(surface, ends) => ends.map(index => {
          const box = surface.querySelectorAll('.body')[index].getBoundingClientRect();
          return [box.x + box.width / 2, box.y + box.height / 2];
        })""",
        list(nodes),
    )


def drag(board, tail, head):
    start, end = centres(board, tail, head)
    board.page.mouse.move(*start)
    board.page.mouse.down()
    board.page.mouse.move(*end, steps=3)
    board.page.mouse.up()


def amounts(board, player):
    return board.locator(f".bar.player{player} + .amount")


def test_a_played_round(lab):
    page, board = lab.page, open_board(lab, preset("one-g2"))
    drag(board, 0, 2)
    expect(board).to_contain_text("No edge leads from “1” to “3”")
    expect(amounts(board, 1)).to_have_text(["0.7", "0.1", "0.2"])
    drag(board, 0, 1)
    expect(amounts(board, 1)).to_have_text(["0.525", "0.275", "0.2"])
    page.get_by_label("To 2, amount").fill("9")
    page.keyboard.press("Enter")
    expect(amounts(board, 1)).to_have_text(["0", "0.8", "0.2"])

    page.get_by_role("button", name="Play round").click()
    verdicts = page.locator(".blotto-verdicts section")
    expect(verdicts).to_have_count(3)
    expect(verdicts.nth(1)).to_contain_text("Node 2: You win outright")
    expect(board).to_contain_text("Opponent in round 1")
    theirs = [float(amount) for amount in amounts(board, 2).all_text_contents()]
    leads = [(own - other) / 0.25 for own, other in zip([0, 0.8, 0.2], theirs, strict=True)]
    score = float(page.locator(".blotto-scores .round").inner_text().replace("−", "-"))
    assert score == pytest.approx(sum(max(-1, min(1, lead)) for lead in leads), abs=0.01)
    expect(page.locator(".blotto-scores .value")).to_have_text("−0.1")

    page.get_by_role("button", name="Play 20").click()
    page.get_by_role("button", name="Play round").click()
    expect(page.locator(".blotto-scores")).to_contain_text("Round 22")
    expect(lab.plot("running_average").locator(".point")).to_have_count(22)

    page.get_by_text("Show the best reply").click()
    expect(page.get_by_text("This reply holds your average to −1")).to_contain_text("Exact")
    lab.plot("exploit")


def test_player_two_in_a_cyclic_game_without_staying(lab):
    game = Scenario(
        nodes=["camp", HOSTILE],
        edges=[("camp", HOSTILE)],
        kind="cyclic",
        ratios=[2, 2, 2],
        player1=[[4, 0], [2, 0], [0, 0]],
        player2=[[0, 0], [0, 0], [7, 0]],
        C=4,
        allow_stay=False,
    )
    page, board = lab.page, open_board(lab, game)
    page.get_by_text("Player 2", exact=True).click()
    expect(page.locator(".blotto-scores .value")).to_have_text("+0.5")
    expect(board.locator(".load")).to_have_text("7 R3")
    expect(board.get_by_role("slider")).to_be_disabled()

    page.get_by_role("button", name="Play round").click()
    verdict = page.locator(".blotto-verdicts section").nth(1)
    expect(verdict).to_contain_text(f"Node {HOSTILE}: You win 50% of it")
    expect(verdict).to_contain_text("Your 2 R3 cancel their 4 R1.")
    expect(page.locator("img[src=x]")).to_have_count(0)

    page.get_by_role("button", name="Start again").click()
    expect(page.locator(".blotto-verdicts")).to_have_count(0)


def test_boxes_and_board_agree_and_counts_step_by_one(lab):
    page, board = lab.page, open_board(lab, preset("one-6-against-5"))
    boxes = [page.get_by_label(f"{place}, amount") for place in ("Stay", "To 2", "To 3")]
    for box, typed in [(1, "1"), (2, "1"), (2, "1"), (0, "6")]:
        boxes[box].fill(typed)
        page.keyboard.press("Enter")
    expect(amounts(board, 1)).to_have_text(["6", "0", "0"])
    assert [box.input_value() for box in boxes] == ["6", "0", "0"]

    slider = page.get_by_label("To 2, slider")
    slider.click(position={"x": 0.45 * slider.bounding_box()["width"], "y": 15})
    expect(amounts(board, 1)).to_have_text(["3", "3", "0"])


def test_whole_robots_follow_their_paths_within_their_own_range(lab):
    page, board = lab.page, open_board(lab, preset("drones-and-rovers"))
    expect(board.locator(".player1 .token")).to_have_count(6)
    drag(board, 0, 4)
    expect(board.locator(".load")).to_have_text(["1", "1", "1"])
    drag(board, 0, 5)
    expect(board).to_contain_text("No open way from “Airfield” to “Port” is short enough")
    page.get_by_label("To Mine, amount").fill("2.5")
    page.keyboard.press("Enter")
    expect(board).to_contain_text("Type a whole number from 0 to 6")
    expect(amounts(board, 1)).to_have_text(["5", "0", "0", "0", "1", "0"])
    page.get_by_role("button", name="Play round").click()
    expect(page.locator(".blotto-verdicts section")).to_have_count(6)

    page.get_by_text("Player 2", exact=True).click()
    expect(board.get_by_role("slider")).to_have_count(3)


def test_a_match_against_the_learner_stays_in_view_and_survives_a_reload(lab):
    page, board = lab.page, open_board(lab, preset("one-6-against-5"))
    page.get_by_text("Learner", exact=True).click()
    expect(page.locator(".blotto-manner")).to_contain_text("Studies")
    page.get_by_role("button", name="Spread").click()
    page.get_by_role("button", name="Play 20").click()
    expect(page.locator(".blotto-scores")).to_contain_text("Round 20")
    expect(lab.plot("running_average")).to_be_in_viewport(ratio=1)
    scores = page.locator(".blotto-scores").text_content()

    page.reload()
    expect(page.locator(".blotto-scores")).to_have_text(scores)
    expect(page.locator(".blotto-manner")).to_contain_text("Studies")
    expect(amounts(board, 1)).to_have_text(["2", "2", "2"])


def test_on_a_phone_a_held_node_drags_a_swipe_scrolls_and_the_score_stays(phone_lab, stroke):
    lab = phone_lab
    page, board = lab.page, open_board(lab, preset("one-g2"))
    first, second = centres(board, 0, 1)
    stroke(lab, first, second, hold=0.4)
    expect(amounts(board, 1)).to_have_text(["0.525", "0.275", "0.2"])
    assert centres(board, 0) == [first]

    page.get_by_role("button", name="Play 20").tap()
    plot = lab.plot("running_average")
    expect(plot).to_be_in_viewport(ratio=1)
    ((x, y),) = centres(board, 0)
    stroke(lab, (x, y), (x, y - 300))
    expect(page.locator(".blotto-title")).not_to_be_in_viewport()
    expect(page.locator(".blotto-scores")).to_be_in_viewport(ratio=1)
    expect(plot).to_be_in_viewport(ratio=1)
    expect(amounts(board, 1)).to_have_text(["0.525", "0.275", "0.2"])
