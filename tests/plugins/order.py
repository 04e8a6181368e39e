"""Quick tests first, then those that solve or start processes, then those in a browser.

Each test gets the mark of its tier, so `pytest -m quick` runs the first alone.
"""

import gc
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
    "blotto_core/engine/best_response.py",
    "blotto_core/engine/simple_mixes.py",
    "blotto_core/engine/solver.py",
    "docs/",
    "tests/engine/",
    "tests/experiments/",
    "tests/jobs/",
    "tests/lessons/test_lesson_numbers.py",
    "tests/play/test_opponents.py",
    "tests/released/test_commands.py",
    "tests/released/test_script.py",
    "tests/ui/",
)
RARE_TABS = {"phone_lab", "other_lab", "disk_lab"}
COMPILERS = "BLOTTO_TEST_COMPILERS"
COMPILE = """
import gc
from blotto_core.engine import warmup
gc.disable()
if not all(map(warmup.is_compiled, ["linear", "cyclic", "whole"])):
    {}
"""
SHARES = (
    "warmup.warm_up_cyclic_proofs(); warmup.warm_up('whole')",
    "warmup.warm_up('linear'); warmup.warm_up('cyclic')",  # By then the proofs are on disk.
)


def tier(item):
    if "browser" in item.fixturenames:
        return "browser"
    return "slow" if item.get_closest_marker("slow") or item.nodeid.startswith(SLOW) else "quick"


def group(item):
    """Tests of one group run in one process, where they find their tab, page and games warm."""
    if tabs := RARE_TABS.intersection(item.fixturenames):
        return min(tabs)
    return "jobs" if mostly_waits(item) else f"{tier(item)}-{item.path.stem}"


def mostly_waits(item):
    """The pool's tests do, so they run together, beside browser tests that can use both cores."""
    return item.nodeid.startswith("tests/jobs/")


def pytest_configure(config):
    for name in TIERS:
        config.addinivalue_line("markers", f"{name}: a tier of tests, set in {__name__}")
    if not config.pluginmanager.hasplugin("xdist"):
        config.addinivalue_line("markers", "xdist_group: counts only in a parallel run")
    # Idle BLAS threads would spin, on the core that the other process needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")
    # xdist sends its path to a new process as UTF-8. The commands under test keep their default.
    if config.getoption("numprocesses", None):
        os.environ["PYTHONIOENCODING"] = "utf-8"
    else:
        os.environ.pop("PYTHONIOENCODING", None)
    # Parallel runs would each compile the solver. Two processes share it, beside the quick tests.
    if config.getoption("numprocesses", None) and config.getoption("markexpr") != "quick":
        commands = ([sys.executable, "-c", COMPILE.format(share)] for share in SHARES)
        compilers = [subprocess.Popen(command, cwd=config.rootpath) for command in commands]
        for compiler in compilers:
            threading.Thread(target=compiler.wait, daemon=True).start()
            config.add_cleanup(compiler.kill)
        os.environ[COMPILERS] = " ".join(str(compiler.pid) for compiler in compilers)


def pytest_itemcollected(item):
    item.add_marker(tier(item))
    item.add_marker(pytest.mark.xdist_group(group(item)))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    # Short files come last, so that both processes end together.
    items.sort(
        key=lambda item: (TIERS.index(tier(item)), mostly_waits(item), -item.path.stat().st_size)
    )
    gc.freeze()  # Or every search for garbage would go through all that has been imported.


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    if tier(item) != "quick":
        for pid in os.environ.pop(COMPILERS, "").split():
            with suppress(psutil.NoSuchProcess):
                psutil.Process(int(pid)).wait()
