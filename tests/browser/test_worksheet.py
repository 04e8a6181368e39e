import networkx as nx
from playwright.sync_api import expect

from blotto_core import Scenario, preset, solve
from blotto_ui.views.files.handout import handout_html
from blotto_ui.views.files.worksheet import worksheet_html

BROKEN_WORDS = r"""cells => cells.flatMap(({firstChild: text}) =>
  [...text?.data.matchAll(/[\w.%()]+/g) ?? []].filter(word => {
    const range = new Range();
    range.setStart(text, word.index);
    range.setEnd(text, word.index + word[0].length);
    return range.getClientRects().length > 1;
  }).map(String))"""
OVERFLOWS = "tables => tables.some(table => table.offsetWidth > table.parentElement.offsetWidth)"


def test_a_worksheets_answers_are_shown_and_printed_only_once_opened(disk_lab, tmp_path):
    file = tmp_path / "worksheet.html"
    file.write_text(worksheet_html(solve(preset("one-g2"))), encoding="utf-8")
    page = disk_lab.page
    page.goto(file.as_uri())
    page.wait_for_selector("body[data-ready]")
    value, fold = page.get_by_text("Proved: the value is −0.1"), page.locator("summary")
    expect(page.locator(".js-plotly-plot")).to_have_count(1)
    expect(value).to_be_hidden()
    page.emulate_media(media="print")
    expect(fold).to_be_hidden()

    page.emulate_media(media="screen")
    fold.click()
    expect(page.locator(".js-plotly-plot")).to_have_count(page.locator("figure").count())
    page.emulate_media(media="print")
    expect(value).to_be_visible()


def test_a_handouts_tables_fit_the_page_and_break_no_number(disk_lab, tmp_path):
    names = ["Wolverhampton goods station", "NORTHAMPTONSHIRE", "Middlesbrough", "Ayr"]
    army = 125_000_000
    game = Scenario.from_graph(
        nx.cycle_graph(names), player1=[3 * army] * 4, player2=[2 * army] * 4, C=army
    )
    file = tmp_path / "handout.html"
    file.write_text(handout_html(solve(game)), encoding="utf-8")
    page = disk_lab.page
    page.goto(file.as_uri())
    expect(page.get_by_role("columnheader", name="No. 5")).not_to_have_count(0)
    assert page.locator("td, th").evaluate_all(BROKEN_WORDS) == []
    assert not page.locator("table").evaluate_all(OVERFLOWS)
