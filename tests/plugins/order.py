"""Quick tests first, then those that solve or start processes, then those in a browser.

Each test gets the mark of its tier, so `pytest -m quick` runs the first alone.
"""

import os
import subprocess
import sys
import threading
from contextlib import suppress

import psutil
import pytest

TIERS = ("quick", "slow", "browser")
# Elsewhere, a test that needs the compiled solver or takes a second says `@pytest.mark.slow`.
SLOW = (
    "README.md",
    "docs/",
    "tests/engine/",
    "tests/experiments/",
    "tests/jobs/",
    "tests/lessons/test_lesson_numbers.py",
    "tests/released/test_commands.py",
    "tests/released/test_script.py",
    "tests/ui/",
)
COMPILER = "BLOTTO_TEST_COMPILER"
COMPILE = """
from blotto_core.engine.warmup import is_compiled, warm_up
for kind in ("linear", "cyclic"):
    if not is_compiled(kind):
        warm_up(kind)
"""


def tier(item):
    if "browser" in item.fixturenames:
        return "browser"
    return "slow" if item.get_closest_marker("slow") or item.nodeid.startswith(SLOW) else "quick"


def pytest_configure(config):
    for name in TIERS:
        config.addinivalue_line("markers", f"{name}: a tier of tests, set in {__name__}")
    # Parallel runs would each compile the solver. One process does, beside the quick tests.
    if config.getoption("numprocesses", None) and config.getoption("markexpr") != "quick":
        compiler = subprocess.Popen([sys.executable, "-c", COMPILE], cwd=config.rootpath)
        threading.Thread(target=compiler.wait, daemon=True).start()
        config.add_cleanup(compiler.kill)
        os.environ[COMPILER] = str(compiler.pid)


def pytest_itemcollected(item):
    item.add_marker(tier(item))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: TIERS.index(tier(item)))


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    if tier(item) != "quick" and COMPILER in os.environ:
        with suppress(psutil.NoSuchProcess):
            psutil.Process(int(os.environ.pop(COMPILER))).wait()
