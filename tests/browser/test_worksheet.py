from playwright.sync_api import expect

from blotto_core import preset, solve
from blotto_ui.views.files.worksheet import worksheet_html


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
