"""The solver against its targets, with the paper's method beside it. Exits with 1 on a miss.

Every row runs in a fresh process, so that its peak memory is its own. Compilation is not timed.
"""

import argparse
import multiprocessing
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from typing import Any

import psutil
from games import CASES, case, complete_game, sparse_game

from blotto_core import Scenario, Solver
from blotto_core.engine.warmup import warm_up

MOST_MEGABYTES = 1000
MOST_OVERRUN = 1.0
PAPER_RATIO = 100
ONE_TYPE = sorted(path.stem for path in CASES.glob("*.json") if path.stem[:3] in ("one", "lin"))
# Case, status, gap, seconds.
TARGETS = [
    *((name, "proved", 1e-6, 0.2 if name == "one-g2" else 2) for name in ONE_TYPE),
    ("cyclic-g2", "estimated", 0.02, 2),
    ("cyclic-g2", "proved", 0.02, 6),
    ("cyclic-g2", "proved", 0.005, 60),
    ("cyclic-g1", "estimated", 0.05, 3),
    ("cyclic-g1", "proved", 0.1, 20),
    ("cyclic-g1-c0.75", "estimated", 0.05, 3),
    ("cyclic-g1-c0.75", "proved", 0.1, 20),
    ("cyclic-g1-c0.0625", "estimated", 0.1, 10),
    ("cyclic-g2-i500", "estimated", 0.1, 10),
    ("cyclic-g3", "estimated", 0.05, 4),
    ("cyclic-g3", "proved", 0.75, 40),
]
NARROWEST = {"cyclic-g3": 0.02, "cyclic-g1-c0.0625": 0.1, "cyclic-g2-i500": 0.1}  # Gaps asked for.
GROWTH = {"homogeneous": (5, 10, 20, 30, 50), "cyclic": (5, 10, 20, 30, 50)}
GROWTH_TARGETS = {("homogeneous", 30): 10, ("cyclic", 10): 10}


@dataclass(frozen=True)
class Run:
    seconds: float  # By the caller's clock.
    status: str
    value: float
    found: float  # Widths.
    proved: float
    strategies: int  # Of the wider mix.
    megabytes: float

    def reached(self, status: str) -> bool:
        return self.status in (status, "proved")


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def _run_here(games: Sequence[Scenario], options: dict[str, Any]) -> list[Run]:
    runs = []
    for seed, game in enumerate(games):
        warm_up(game.kind)
        began = time.perf_counter()
        result = Solver(game, seed=seed, **options).run()
        seconds = time.perf_counter() - began
        found, proved = (high - low for low, high in (result.found, result.proved))
        strategies = max(len(result.player1), len(result.player2))
        runs.append(
            Run(seconds, result.status, result.value, found, proved, strategies, peak_megabytes())
        )
    return runs


def measure(games: Sequence[Scenario], **options: Any) -> list[Run]:
    """A run per game, with seeds from 0."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_run_here, games, options).result()


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(title: str, *cells: str) -> None:
    print(f"\n{title}\n")
    row(*cells)
    print("|" + "---|" * len(cells))


def times(runs: Sequence[Run]) -> str:
    seconds = [run.seconds for run in runs]
    return f"{statistics.median(seconds):.2g} ({max(seconds):.2g})"


def sizes(runs: Sequence[Run]) -> tuple[int, int]:
    return statistics.median_low(run.strategies for run in runs), round(runs[-1].megabytes)


def verdict(runs: Sequence[Run], status: str, seconds: float) -> bool:
    return all(
        run.reached(status) and run.seconds <= seconds and run.megabytes < MOST_MEGABYTES
        for run in runs
    )


def targets(args: argparse.Namespace) -> Iterator[bool]:
    columns = ["Case", "Goal", "Target, s", "Median (worst), s", "Strategies", "MB", "Met"]
    header("Targets", *columns, "Method `paper`")
    paper_runs: dict[str, Run] = {}
    for name, status, gap, seconds in TARGETS:
        if args.cases and name not in args.cases:
            continue
        game = case(name)
        runs = measure([game] * args.seeds, gap=gap, proof=status == "proved", time_limit=120)
        met, reference = verdict(runs, status, seconds), ""
        if args.paper_seconds and name not in paper_runs:
            paper = paper_runs[name] = measure(
                [game], gap=gap, method="paper", time_limit=args.paper_seconds
            )[0]
            ratio = paper.seconds / statistics.median(run.seconds for run in runs)
            reference = (
                f"{paper.seconds:.2g} s, {ratio:,.0f}×"
                if paper.reached(status)
                else f"at least {ratio:,.0f}× (gap {paper.found:.2g})"
            )
            met &= name != "one-g1-c0.0625" or ratio >= PAPER_RATIO
        goal = f"{status} {gap:g}".replace("e-06", "e-6")
        row(
            f"`{name}`", goal, seconds, times(runs), *sizes(runs), "yes" if met else "NO", reference
        )
        yield met


def narrowest(args: argparse.Namespace) -> Iterator[bool]:
    header("Proofs given 40 s", "Case", "Gap asked for", "Seconds", "Found", "Proved", "MB")
    for name, gap in NARROWEST.items():
        (run,) = measure([case(name)], gap=gap, time_limit=40)
        widths = f"{run.found:.3f}", f"{run.proved:.3f}"
        row(f"`{name}`", gap, f"{run.seconds:.1f}", *widths, round(run.megabytes))
        yield run.megabytes < MOST_MEGABYTES and run.seconds <= 40 + MOST_OVERRUN


def growth(args: argparse.Namespace) -> Iterator[bool]:
    columns = ["Robots", "Nodes", "Median (worst), s", "Widest gap", "Strategies", "MB", "Met"]
    header("Sparse random graphs, estimated to 1% of the total weight, within 60 s", *columns)
    for kind, node_counts in GROWTH.items():
        for size in node_counts:
            count = 1 if kind == "cyclic" and size > 10 else args.seeds  # They take a minute each.
            games = [sparse_game(kind, size, seed) for seed in range(count)]
            runs = measure(games, gap=0.01 * size, proof=False, time_limit=60)
            widest, met = f"{max(run.found for run in runs) / size:.2%}", ""
            if seconds := GROWTH_TARGETS.get((kind, size)):
                yield (passed := verdict(runs, "estimated", seconds))
                met = f"{'yes' if passed else 'NO'} ({seconds} s)"
            row(kind, size, times(runs), widest, *sizes(runs), met)


def overruns(args: argparse.Namespace) -> Iterator[bool]:
    limits = (0.3, 2, 6)
    columns = [f"Past {limit} s" for limit in limits]
    header("Overrun of the time limit, at a gap out of reach", "Game", "Method", *columns, "MB")
    games = [
        *((case(name), "auto") for name in ("cyclic-g2", "cyclic-g1-c0.0625", "cyclic-g3")),
        *((case("cyclic-g3"), method) for method in ("milp", "paper")),
        (case("one-g1-c0.0625"), "paper"),
        *((sparse_game(kind, size, 0), "auto") for kind in GROWTH for size in (30, 500)),
        *((complete_game(kind, 500), "auto") for kind in GROWTH),
        (sparse_game("homogeneous", 500, 0), "milp"),
        (sparse_game("cyclic", 500, 0), "paper"),
    ]
    for game, method in games:
        runs = [measure([game], gap=1e-6, method=method, time_limit=limit)[0] for limit in limits]
        past = [run.seconds - limit for run, limit in zip(runs, limits, strict=True)]
        megabytes = max(run.megabytes for run in runs)
        row(game.name, method, *(f"{seconds:+.2f}" for seconds in past), round(megabytes))
        yield max(past) <= MOST_OVERRUN and megabytes < MOST_MEGABYTES


PARTS = {"targets": targets, "narrowest": narrowest, "growth": growth, "overruns": overruns}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--cases", nargs="+", help="limit the targets to these cases")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--paper-seconds", type=float, default=20, help="its cap; 0 leaves it out")
    args = parser.parse_args()
    verdicts = [met for part in args.only for met in PARTS[part](args)]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
