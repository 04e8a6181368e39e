from playwright.sync_api import expect

from blotto_core import preset


def test_a_lesson_asks_for_a_prediction_and_then_answers_on_a_live_figure(lab):
    own_game = preset("one-weighted-path")
    lab.open("lessons", own_game)
    page = lab.page
    show = page.get_by_role("button", name="Show the answer")
    expect(show).to_be_disabled()
    expect(page.get_by_text("0.444")).to_have_count(0)

    page.get_by_text("I do, because I have more robots.").click()
    show.click()
    expect(page.get_by_text("The answer: Nobody")).to_be_visible()
    expect(page.get_by_text("you average 0.444")).to_be_visible()
    exploration = page.locator(".st-key-exploration")
    expect(exploration).to_contain_text("Against 2–2–2")

    page.get_by_role("slider").press("End")
    expect(exploration).to_contain_text("Against 6–0–0")
    expect(exploration).to_contain_text("you score −1")
    bars = lab.plot("lesson-1-why-randomise-1")
    page.wait_for_function(
        "plot => plot.layout.xaxis.ticktext.at(-1).startsWith('<b>')", arg=bars.element_handle()
    )

    lab.goto("Solve")
    expect(page.locator(".blotto-title")).to_contain_text(own_game.name)
