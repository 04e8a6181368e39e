import pytest
from playwright.sync_api import expect

from blotto_core import Scenario, preset

HOSTILE = "<img src=x onerror=alert(1)>"


def open_board(lab, game):
    lab.open("play", game)
    expect(lab.page.get_by_role("button", name="Play round")).to_be_enabled()
    lab.settle()
    return lab.page.locator(".st-key-board")


def drag(board, tail, head):
    start, end = board.locator(".surface").evaluate(
        """(surface, ends) => ends.map(index => {
          const box = surface.querySelectorAll('.body')[index].getBoundingClientRect();
          return [box.x + box.width / 2, box.y + box.height / 2];
        })""",
        [tail, head],
    )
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
    page.get_by_text("Play as Player 2").click()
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
