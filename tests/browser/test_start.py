from playwright.sync_api import expect

LOSE_FOCUS_WHEN_FOLLOWED = "a => a.addEventListener('click', () => a.closest('main').focus())"
REPLACE_LATE = """async heading => {
  const around = heading.parentElement;
  heading.remove();
  await new Promise(resolve => setTimeout(resolve, 250));
  around.prepend(heading.cloneNode(true));
}"""


def test_a_newcomer_plays_a_round_sees_the_answer_and_picks_another_game(lab):
    lab.open()
    page, card = lab.page, lab.page.locator(".blotto-card")
    announcer = page.locator("#blotto-announcer")

    def button(name):
        return page.get_by_role("button", name=name)

    for door in ("Play a match", "Take a lesson", "Run a class"):
        expect(page.get_by_role("link", name=door)).to_be_in_viewport(ratio=1)
    expect(button("Ratios of 500")).to_be_in_viewport(ratio=1)
    button("Play round").click()
    expect(card).to_contain_text("Round 1: you score")
    expect(page.get_by_text("0.444")).to_have_count(0)

    button("Show the answer").press("Enter")
    expect(card).to_contain_text("you average +0.4444")
    expect(button("Hide the answer")).to_be_focused()
    expect(announcer).to_contain_text("Proved: the value is 0.4444")
    for plan in card.locator("tr").all()[1:]:
        assert sum(map(float, plan.locator("td").all_text_contents())) == 6
    lab.set_c(6)
    expect(card).to_contain_text("you average +0.1667")
    expect(announcer).to_contain_text("Proved: the value is 0.1667")

    button("Ten castles").press("Enter")
    expect(card).to_contain_text("Can you outguess")
    expect(button("Ten castles")).to_be_focused()
    expect(announcer).to_be_empty()
    expect(page.get_by_label("To 10, amount")).to_be_in_viewport(ratio=1)
    page.wait_for_function(
        "main => main.scrollHeight <= main.clientHeight",
        arg=page.get_by_test_id("stMain").element_handle(),
    )

    door = page.get_by_role("link", name="Play a match")
    door.evaluate(LOSE_FOCUS_WHEN_FOLLOWED)
    door.press("Enter")
    heading = page.get_by_role("heading", name="Play", exact=True)
    expect(heading).to_be_focused()
    heading.evaluate(REPLACE_LATE)
    expect(heading).to_be_focused()
    expect(page.locator(".blotto-title")).to_contain_text("Ten castles")
