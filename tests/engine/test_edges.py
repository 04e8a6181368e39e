"""Where rounding or a missing library leaves the solver short, it says so."""

import json
import os
import subprocess
import sys

import pytest

from blotto_core import Mix, best_response, solve


@pytest.mark.parametrize("method", ["auto", "milp", "paper"])
def test_a_tiny_c_is_solved_or_nothing_is_claimed(method, case):
    result = solve(case("tiny-c"), method=method, time_limit=600 if method == "auto" else 2)
    assert result.proved[0] <= result.found[0] <= 3 <= result.found[1] <= result.proved[1]
    assert result.status == "proved" or (method != "auto" and "rounding" in result.caveat)


def test_where_rounding_swamps_c_there_is_no_estimate(case):
    game = case("tiny-c").replace(player1=[3 + 1e-13, 0, 0])
    result = solve(game, gap=1.0, time_limit=0.5)
    assert (result.status, result.found) == ("stopped", result.proved)
    assert "lost in rounding" in result.caveat


@pytest.mark.parametrize("width", [1e-15, 1e-12, 1e-9, 1e-6])
@pytest.mark.parametrize("exact", [None, True, False])
def test_exact_means_that_the_bound_meets_the_response(width, exact, case):
    game = case("tiny-c").replace(C=width)
    response = best_response(game, 1, Mix([0.5, 0.5], [[[3, 0, 0]], [[1, 1, 1]]]), exact=exact)
    assert (response.utility, response.exact) == (pytest.approx(3), True)
    blocked = best_response(game, 2, Mix([1], [[[8, 1, 1]]]), exact=exact)
    assert blocked.proved <= -1 <= blocked.utility + 1e-6
    assert not blocked.exact or blocked.utility - blocked.proved < 1e-6


def test_without_cbc_auto_solves_and_the_other_methods_say_why_not(tmp_path):
    script = """
import sys
from blotto_cli.main import main
from blotto_core import Mix, best_response, preset
game = preset("cyclic-g2")
assert not best_response(game, 1, Mix([1], [game.player2]), exact=True).utility > 3
assert main(["solve", "one-g2", "--method", "milp"]) == 2
assert main(["solve", "one-g2", "--method", "paper"]) == 2
sys.exit(main(["solve", "cyclic-g2", "--gap", "1", "--json"]))
"""
    environment = os.environ | {"PMIP_CBC_LIBRARY": str(tmp_path / "missing.so")}
    done = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["status"] == "proved"
    assert done.stderr.count("needs the CBC solver, which could not be loaded") == 2
    assert "missing.so" in done.stderr
    assert "Traceback" not in done.stderr


def test_loading_cbc_starts_no_thread_and_leaves_the_setting_for_other_libraries():
    script = """
import os, psutil
from blotto_core.engine.responses.milp.loading import cbc_problem
os.environ.pop("OPENBLAS_NUM_THREADS", None)
before = psutil.Process().num_threads()
assert cbc_problem() is None
assert psutil.Process().num_threads() == before or os.name == "nt"  # Its loader has threads.
assert "OPENBLAS_NUM_THREADS" not in os.environ
"""
    assert subprocess.run([sys.executable, "-c", script], timeout=300).returncode == 0


def test_a_model_can_be_collected_while_cffi_is_busy():
    script = """
import gc
gc.disable()
from blotto_core.engine.responses.milp.loading import cbc_problem
assert cbc_problem() is None
import mip.cbc
with mip.cbc.ffi._lock:
    gc.collect()
"""
    assert subprocess.run([sys.executable, "-c", script], timeout=300).returncode == 0
