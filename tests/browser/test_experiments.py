import csv

from playwright.sync_api import expect

from blotto_core import preset


def downloaded_rows(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_baselines_can_be_cancelled_and_a_sweep_exported(lab):
    lab.open("experiments", preset("one-g2"))
    page = lab.page
    run = page.get_by_role("button", name="Run")
    page.get_by_role("spinbutton", name="Trials").fill("1000")
    run.click()
    expect(page.get_by_text("the deviator did worse")).to_be_visible()
    lab.plot("baselines")
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Stopped after")).to_be_visible()
    assert 0 < len(downloaded_rows(page, "Trials (CSV)")) < 12_000

    page.get_by_text("Sweep", exact=True).click()
    values = page.get_by_role("textbox", name="Values")
    values.fill("1/4 0")
    run.click()
    expect(page.get_by_text("must be greater than 0")).to_be_visible()
    values.fill("1/4 1")
    run.click()
    expect(page.get_by_text("Finished: 2 solves.")).to_be_visible()
    lab.plot("sweep-curves")
    assert round(float(downloaded_rows(page, "Values (CSV)")[0]["value"]), 6) == -0.1


def test_each_experiment_runs_under_every_rule_and_the_horizon_is_swept(lab):
    closed = [{"edge": ["Farm", "Bridge"], "player": 1}]
    lab.open("experiments", preset("drones-and-rovers").replace(closed=closed, type_names=["Bot"]))
    page = lab.page
    run = page.get_by_role("button", name="Run")
    page.get_by_role("spinbutton", name="Trials").fill("1")
    run.click()
    expect(page.get_by_text("the deviator did worse")).to_contain_text("of 12 trials")

    page.get_by_text("Fictitious play", exact=True).click()
    page.get_by_role("spinbutton", name="Iterations").fill("3")
    run.click()
    lab.plot("race-curves")

    page.get_by_text("Sweep", exact=True).click()
    lab.pick("Vary", "Horizon")
    expect(page.get_by_placeholder("0.5, 1, 1.5, 2, 3, 4")).to_be_visible()
    run.click()
    expect(page.get_by_text("Finished: 6 solves.")).to_be_visible()
    values = {row["horizon"]: float(row["value"]) for row in downloaded_rows(page, "Values (CSV)")}
    assert values["1.0"] > 0 > values["2.0"]


def test_one_click_reproduces_a_figure_beside_the_papers_numbers(lab):
    lab.open("paper")
    lab.page.get_by_text("One type").click()
    expect(lab.page.get_by_text("The bounds close")).to_contain_text("the value is −0.1")
    expect(lab.page.get_by_role("row", name="Time, its method")).to_contain_text("4.243 s")
    lab.plot("figure-6-0-0")
