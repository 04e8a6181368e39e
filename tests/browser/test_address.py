"""The game survives page changes and reloads, and belongs to one tab."""

from playwright.sync_api import expect

from blotto_core import Scenario, preset


def expect_game(lab, words):
    expect(lab.page.locator(".blotto-title")).to_contain_text(words)


def test_a_reload_keeps_the_game_and_a_copied_address_shares_no_edit(lab, other_lab):
    lab.open("solve", preset("one-weighted-path"))
    lab.set_c(0.7)
    lab.goto("Start")
    lab.page.wait_for_url("**/?game=*")
    lab.page.reload()
    expect_game(lab, "4 nodes, 3 edges, one robot type, C = 0.7")

    other_lab.visit(lab.page.url)
    expect_game(other_lab, "C = 0.7")
    other_lab.set_c(2)
    lab.page.reload()
    expect_game(lab, "C = 0.7")


def test_a_game_too_large_for_an_address_survives_a_reload(lab):
    nodes = [f"n{index}" for index in range(400)]
    amounts = [[(index * 0.7310585786 + row) ** 0.5 for index in range(400)] for row in (1, 2)]
    game = Scenario(nodes=nodes, edges=[], player1=amounts[0], player2=amounts[1], C=1)
    lab.open("solve", game)
    lab.set_c(3)
    lab.page.wait_for_url("**/solve?kept=*")
    lab.page.reload()
    expect_game(lab, "400 nodes, 0 edges, one robot type, C = 3")


def test_a_bad_address_gets_a_message_and_a_working_page(lab):
    for query, words in [
        ("game=1.**broken**", "link"),
        (f"game={'A' * 40_000}", "link"),
        ("kept=unknown", "no longer holds it"),
    ]:
        lab.visit(f"{lab.url}/solve?{query}")
        expect(lab.page.get_by_test_id("stAlert")).to_contain_text(words)
    lab.wait_for_value(-0.1)
    lab.page.get_by_role("button", name="Dismiss").click()
    expect(lab.page.get_by_test_id("stAlert")).to_have_count(0)


def test_browsing_the_presets_does_not_lose_ones_own_game(lab):
    lab.open("start", preset("one-g2").replace(name="My **own** game :smile:"))
    for card, words in [("Rising prizes", "rising prizes"), ("One-way ring", "One-way ring")]:
        lab.page.get_by_role("button", name=card).click()
        expect_game(lab, words)
    back = lab.page.get_by_role("button", name="Back to")
    assert "My **own** game :smile:" in back.inner_text().replace("\u2060", "")
    back.click()
    expect_game(lab, "My **own** game")
