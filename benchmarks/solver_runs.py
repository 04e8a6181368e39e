"""Timed solves in a fresh process, by this checkout or by an earlier commit.

Run as a script, it reads games and options as JSON, and uses only the public API.
"""

import functools
import importlib
import io
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import psutil

from blotto_core import Scenario, Solver

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Run:
    seconds: float  # By the caller's clock.
    status: str
    value: float
    found: float  # Widths.
    proved: float
    strategies: int  # Of the wider mix.
    megabytes: float
    half_proved_after: float | None  # Until the proved band was under half the total weight.
    close_after: float | None  # Until it was within 0.01% of it, which is enough for the dashboard.

    def reached(self, status: str) -> bool:
        return self.status in (status, "proved")


@functools.cache
def checkout(commit: str) -> Path:
    """That commit's files, in a folder that lasts, so that its kernels are compiled only once."""
    folder = Path(tempfile.gettempdir()) / f"blotto-lab-{commit}"
    if not folder.exists():
        # Not tar, whose extraction takes other arguments before Python 3.11.4.
        archive = subprocess.check_output(["git", "archive", "--format=zip", commit], cwd=ROOT)
        with zipfile.ZipFile(io.BytesIO(archive)) as files:
            files.extractall(folder)
    return folder


def python_in(code: Path, *arguments: str, cache: str | None = None, **options: Any) -> str:
    environment = (
        os.environ | {"PYTHONPATH": str(code)} | ({"NUMBA_CACHE_DIR": cache} if cache else {})
    )
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, cwd=code, env=environment, text=True, **options)


def measure(
    games: Sequence[Scenario], code: Path = ROOT, share: float | None = None, **options: Any
) -> list[Run]:
    """A run per game, with seeds from 0. ``share`` gives the gap as a share of the total weight."""
    jobs = [
        (game.to_dict(), options | ({"gap": share * game.node_weights.sum()} if share else {}))
        for game in games
    ]
    printed = python_in(code, __file__, input=json.dumps(jobs))
    return [Run(**fields) for fields in json.loads(printed)]


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def _run(game: Scenario, seed: int, options: dict[str, Any]) -> Run:
    engine = "engine" if Path("blotto_core/engine").exists() else "solve"
    warmup = importlib.import_module(f"blotto_core.{engine}.warmup")
    warmup.warm_up(game.kind)
    if getattr(game, "whole_robots", False):  # The first release has none.
        warmup.warm_up(warmup.WHOLE)
    began, half_proved, close = time.perf_counter(), None, None
    for snapshot in Solver(game, seed=seed, **options):
        result, seconds = snapshot.result, time.perf_counter() - began
        found, proved = (high - low for low, high in (result.found, result.proved))
        strategies = max(len(result.player1), len(result.player2))
        if half_proved is None and proved < game.node_weights.sum() / 2:
            half_proved = seconds
        if close is None and proved <= 1e-4 * game.node_weights.sum():
            close = seconds
    outcome = seconds, result.status, result.value, found, proved, strategies
    return Run(*outcome, _peak_megabytes(), half_proved, close)


if __name__ == "__main__":
    runs = [
        asdict(_run(Scenario.from_dict(game), seed, options))
        for seed, (game, options) in enumerate(json.load(sys.stdin))
    ]
    print(json.dumps(runs))
