import re

from playwright.sync_api import expect

from blotto_core import preset


def test_a_lesson_can_be_tried_before_its_answer_and_survives_a_reload(lab):
    own_game = preset("one-weighted-path")
    lab.open("lessons", own_game)
    page = lab.page
    show = page.get_by_role("button", name="Show the answer")
    exploration = page.locator(".st-key-exploration")
    expect(show).to_be_disabled()
    expect(exploration).to_contain_text("Against 6–0–0")
    expect(exploration).to_contain_text("you score −1")

    page.get_by_role("slider").press("Home")
    expect(exploration).to_contain_text("Against 2–2–2")
    bars = lab.plot("lesson-1-why-randomise-1")
    expect(bars.locator(".bartext")).to_have_text(["0", *"?????", "−1"])
    expect(page.get_by_text("0.444")).to_have_count(0)

    page.get_by_text("I do, because I have more robots.").click()
    expect(show).to_be_enabled()
    show.press("Enter")
    expect(page.get_by_text("The answer: Nobody")).to_be_visible()
    expect(page.get_by_text("you average 0.444")).to_be_in_viewport()
    expect(page.get_by_text("who comes out ahead?")).to_be_in_viewport()
    expect(page.get_by_role("button", name="Predict again")).to_be_focused()
    expect(exploration).to_contain_text("Against 2–2–2")
    expect(bars).to_contain_text("Randomising: 0.444")

    page.get_by_role("radio", name="Cyclic dominance").click()
    page.wait_for_url(re.compile("lesson=5"))
    page.reload()
    expect(page.get_by_text("Who wins the node?")).to_be_visible()
    expect(exploration).to_contain_text("This one is the question’s")
    page.get_by_role("slider").press("ArrowRight")
    expect(exploration).to_contain_text("With 7 R1 and 2 R2, Player 1 wins")

    lab.goto("Solve")
    expect(page.locator(".blotto-title")).to_contain_text(own_game.name)
