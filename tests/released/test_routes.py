"""Bookmarks and links of release 0.1.0 lead to the same page and the same game."""

import json
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

SAVED = Path(__file__).parent / "saved"
LINK = json.loads((SAVED / "links.json").read_bytes())["one-weighted-path"]
C = json.loads((SAVED / "games" / "one-weighted-path.json").read_bytes())["C"]
ROUTES = "/ /draw /solve /strategies /outcome /files /play /lessons /experiments /paper"


@pytest.mark.parametrize("route", ROUTES.split())
def test_a_route_opens_with_the_game_in_its_query(lab, route):
    lab.page.goto(f"{lab.url}{route}?{urlsplit(LINK).query}")
    lab.wait_for_page()
    # Not every page shows the game, but each carries its C, which is not the first example's.
    expect(lab.page.locator(".blotto-title")).to_have_attribute("data-c", str(C))
    assert urlsplit(lab.page.url).path == route
    assert not lab.page.get_by_text("Page not found").count()


def test_the_address_of_a_game_that_a_stopped_server_kept_gets_a_message(lab):
    lab.page.goto(f"{lab.url}/solve?kept=Zk3vQ1x8bT0aLm5R")
    expect(lab.page.get_by_role("alert").filter(has_text="no longer holds it")).to_be_visible()
