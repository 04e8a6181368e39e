"""The fixtures ride out what a rerun does to a page."""

from playwright.sync_api import expect

TWO_BUTTONS = """<button>Go</button><button onclick="this.textContent = 'Went'">Go</button>
<script>setTimeout(() => document.querySelector('button').remove(), 700)</script>"""
REPLACED_BOX = """<input role=combobox aria-label=Nodes onclick="this.replaceWith(next.content)">
<template id=next><input role=combobox aria-label=Nodes onclick="choice.hidden = false"></template>
<p id=choice role=option hidden onclick="this.textContent = 'Picked'">Last</p>"""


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
