"""Workers that die under a page, and pages that close over a worker."""

import contextlib
import time

import psutil
import pytest
from playwright.sync_api import expect

from blotto_core import preset

# Its proof takes far longer than these tests do.
LONG = preset("cyclic-g3")


def workers(server):
    return psutil.Process(server.process.pid).children(recursive=True)


def is_computing(server):
    def seconds():
        with contextlib.suppress(psutil.Error):
            return sum(sum(worker.cpu_times()[:2]) for worker in workers(server))

    before = seconds()
    time.sleep(1)
    return seconds() != before


@pytest.fixture
def solving(new_lab, server, server_url):
    lab = new_lab() if server_url == server.url else new_lab(server.url)
    lab.open("solve", LONG)
    expect(lab.page.locator(".blotto-status[data-state=running] .blotto-value")).to_be_visible()
    return lab


def test_a_killed_worker_leaves_a_message_the_game_and_the_last_result(solving, server):
    for worker in workers(server):
        worker.kill()
    status = solving.page.locator(".blotto-status")
    expect(status).to_contain_text("stopped unexpectedly")
    expect(status.locator(".blotto-value")).to_be_visible()
    expect(solving.page.locator(".blotto-title")).to_contain_text(LONG.name)
    solving.plot("convergence")

    solving.page.get_by_role("button", name="Run").first.click()
    expect(status).to_have_attribute("data-state", "running")
    solving.page.get_by_role("button", name="Stop").first.click()
    expect(status).to_have_attribute("data-state", "stopped")


def test_closing_the_tab_ends_its_solve(solving, server):
    assert is_computing(server)
    solving.page.close()
    # Well before the solve's own time limit of a minute.
    deadline = time.monotonic() + 45
    while is_computing(server):
        assert time.monotonic() < deadline
