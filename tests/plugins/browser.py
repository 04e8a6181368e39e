"""One server and one Chromium for all browser tests. BLOTTO_TEST_URL names a running server."""

import os

import pytest

from benchmarks.browser_harness import Lab, Server, chromium, find_chromium


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        reason = "browser tests need Chromium, on PATH or named in BLOTTO_CHROMIUM"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with Server() as started:
        yield started
        assert "Traceback" not in started.log(), started.log()


@pytest.fixture(scope="session")
def server_url(request):
    return (
        os.environ.get("BLOTTO_TEST_URL", "").rstrip("/") or request.getfixturevalue("server").url
    )


@pytest.fixture
def new_lab(browser, request):
    """Makes visitors. A traceback, page error or outside request in any of them fails the test."""
    labs = []

    def make(url=None, **context_options):
        labs.append(Lab(browser, url or request.getfixturevalue("server_url"), **context_options))
        return labs[-1]

    yield make
    for lab in labs:
        lab.close()
    assert [problem for lab in labs for problem in lab.problems] == []


@pytest.fixture
def lab(new_lab):
    return new_lab()
