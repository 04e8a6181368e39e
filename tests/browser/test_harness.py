"""The fixtures ride out what a rerun does to a page, and keep tests apart."""

from playwright.sync_api import expect

TWO_BUTTONS = """<button>Go</button><button onclick="this.textContent = 'Went'">Go</button>
<script>setTimeout(() => document.querySelector('button').remove(), 700)</script>"""
REPLACED_BOX = """<input role=combobox aria-label=Nodes onclick="this.replaceWith(next.content)">
<template id=next><input role=combobox aria-label=Nodes onclick="choice.hidden = false"></template>
<p id=choice role=option hidden onclick="this.textContent = 'Picked'">Last</p>"""
SLOW_TO_PICK = """<input role=combobox aria-label=Nodes onclick="this.value += ' opened'">
<p role=option onclick="for (const end = Date.now() + 1000; Date.now() < end;); this.remove()">
Last</p>"""
CLOSING_LIST = """<input role=combobox aria-label=Nodes onclick="this.after(next.content)">
<template id=next><p role=option onclick="this.textContent = 'Picked'">Last</p></template>
<p role=option aria-disabled=true id=closing>Last</p>
<script>setTimeout(() => closing.remove(), 300)</script>"""


def test_an_outgoing_twin_is_waited_out(new_lab):
    page = new_lab("about:").page
    page.set_content(TWO_BUTTONS)
    page.get_by_role("button", name="Go").click()
    expect(page.get_by_role("button")).to_have_text("Went")
    page.set_content(TWO_BUTTONS)
    expect(page.get_by_role("button")).to_have_text("Go")


def test_a_box_that_is_replaced_as_it_opens_is_opened_again(new_lab):
    lab = new_lab("about:")
    lab.page.set_content(REPLACED_BOX)
    lab.pick("Nodes", "Last")
    expect(lab.page.get_by_role("option")).to_have_text("Picked")


def test_a_list_that_closes_before_the_click_is_opened_again(new_lab):
    lab = new_lab("about:")
    lab.page.set_content(CLOSING_LIST)
    lab.pick("Nodes", "Last")
    expect(lab.page.get_by_role("option")).to_have_text("Picked")


def test_a_slow_click_that_takes_its_option_off_the_list_is_not_repeated(new_lab):
    lab = new_lab("about:")
    lab.page.set_content(SLOW_TO_PICK)
    lab.pick("Nodes", "Last")
    expect(lab.page.get_by_role("option")).to_have_count(0)
    expect(lab.page.get_by_role("combobox")).to_have_value("")


def test_a_used_tab_keeps_its_scripts_and_nothing_of_its_session(lab):
    lab.open("solve")
    lab.page.get_by_role("button", name="Pin to compare").click()
    expect(lab.page.locator(".blotto-pinned")).to_be_visible()
    lab.set_c(0.4)
    loaded_at = lab.page.evaluate("performance.timeOrigin")
    lab.leave()
    lab.open("solve")
    lab.wait_for_value(-0.1)
    assert lab.page.evaluate("[performance.timeOrigin, history.length]") == [loaded_at, 1]
    expect(lab.page.locator(".blotto-pinned")).to_have_count(0)
