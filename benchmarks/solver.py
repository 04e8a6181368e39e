"""The solver against its targets, and against the first release. Exits with 1 on a miss.

"×" compares with that release in the same run, each of its solves being capped at 30 s.
Compilation is not timed, except by `waiting`.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence

from games import (
    CASES,
    case,
    cases,
    complete_game,
    large_classic_game,
    lopsided_game,
    off_lattice_game,
    sparse_game,
    whole_army_game,
    whole_game,
)
from solver_runs import ROOT, Run, checkout, measure, python_in

RELEASE = "40eda7b"
RELEASE_CAP = 30
MOST_MEGABYTES = 1000
MOST_OVERRUN = 1.0


def header(title: str, *cells: str) -> None:
    print(f"\n{title}\n\n| {' | '.join(cells)} | Met |\n" + "|---" * (len(cells) + 1) + "|")


def row(met: bool, *cells: object) -> bool:
    print("|", " | ".join(map(str, cells)), "|", "yes" if met else "NO", "|", flush=True)
    return met


def times(runs: Sequence[Run]) -> str:
    seconds = [run.seconds for run in runs]
    return f"{statistics.median(seconds):.2g} ({max(seconds):.2g})"


def within(runs: Sequence[Run], status: str, seconds: float) -> int:
    return sum(run.reached(status) and run.seconds <= seconds for run in runs)


def capped_total(runs: Sequence[Run]) -> float:
    return sum(min(run.seconds, RELEASE_CAP) for run in runs)


def known(args: argparse.Namespace) -> Iterator[bool]:
    header("Proved to 1e-6 at the known value", "Case", "Target, s", "Median (worst), s", "Width")
    for folder, target in (("", 2), ("classic/", 1), ("rules/", 5)):
        for name, listed in json.loads((CASES / folder / "values.json").read_text()).items():
            game = case(folder + name)
            if game.kind == "cyclic" and not game.whole_robots:
                continue
            runs = measure([game] * args.seeds, gap=1e-6)
            seconds = {"college-538": 10, "one-g2": 0.2}.get(name, target)
            right = all(abs(run.value - listed["value"][0]) <= 1e-6 for run in runs)
            met = right and within(runs, "proved", seconds) == len(runs)
            yield row(met, f"`{name}`", seconds, times(runs), runs[0].strategies)


def one_type(args: argparse.Namespace) -> Iterator[bool]:
    header("Families of games", "Games", "Goal", "Target, s", "In time", "Median (worst), s")
    families = {
        "`homemade/linear-*`": cases("homemade/linear-*"),
        "Off any lattice": [off_lattice_game(100 + seed) for seed in range(70)],
    }
    for name, games in families.items():
        for share, seconds in ((1e-3, 2), (1e-4, 10)):
            runs = measure(games, share=share, time_limit=2 * seconds)
            count = within(runs, "proved", seconds)
            cells = name, f"proved {share:.2%}", seconds, f"{count} of {len(runs)}", times(runs)
            yield row(count == len(runs), *cells)
    sparse = [sparse_game("homogeneous", 50, 10 + seed) for seed in range(6)]
    small = [
        whole_game(size, robots, seed) for size, robots in ((3, 5), (5, 3)) for seed in range(6)
    ]
    lopsided = [lopsided_game(seed) for seed in range(30)]
    for name, games, goal, seconds, options in (
        ("Lopsided, with a small C", lopsided, "proved 0.01%", 2, {"share": 1e-4}),
        ("Sparse, 50 nodes", sparse, "proved 1%", 2, {"share": 0.01}),
        ("Few whole cyclic robots", small, "proved 1e-6", 5, {"gap": 1e-6}),
    ):
        runs = measure(games, time_limit=15, **options)
        count = within(runs, "proved", seconds)
        yield row(count == len(runs), name, goal, seconds, f"{count} of {len(runs)}", times(runs))


def whole_armies(args: argparse.Namespace) -> Iterator[bool]:
    header("Whole armies on a graph, asked for 1e-6", "Proved to 0.01% in 10 s", "Median, s")
    runs = measure([whole_army_game(seed) for seed in range(30)], time_limit=12)
    seconds = [run.close_after or math.inf for run in runs]
    count = sum(each <= 10 for each in seconds)
    yield row(count == len(runs), f"{count} of {len(runs)}", f"{statistics.median(seconds):.2g}")


def large_armies(args: argparse.Namespace) -> Iterator[bool]:
    header("Classic games of large armies after a second", "Proved to 10%", "Median (worst)")
    games = [large_classic_game(seed) for seed in range(200, 230)]
    runs = zip(measure(games, time_limit=1), games, strict=True)
    shares = [run.proved / game.node_weights.sum() for run, game in runs]
    count = sum(share <= 0.1 for share in shares)
    widths = f"{statistics.median(shares):.1%} ({max(shares):.1%})"
    yield row(count == len(games), f"{count} of {len(games)}", widths)


def homogeneous(args: argparse.Namespace) -> Iterator[bool]:
    header("`homemade/homogeneous-*` proved to 1e-6", "Proved", "Total, s", "Release, s", "Ratio")
    games = cases("homemade/homogeneous-*")
    ours, theirs = (
        measure(games, code, time_limit=RELEASE_CAP) for code in (ROOT, checkout(RELEASE))
    )
    count, ratio = within(ours, "proved", RELEASE_CAP), capped_total(theirs) / capped_total(ours)
    totals = (f"{capped_total(runs):.3g}" for runs in (ours, theirs))
    yield row(
        count == len(games) and ratio >= 5, f"{count} of {len(games)}", *totals, f"{ratio:.0f}×"
    )


def cyclic(args: argparse.Namespace) -> Iterator[bool]:
    columns = "Case", "Goal", "Target, s", "Seconds", "Proved width", "Half the weight, s", "Width"
    header("The paper's cyclic games", *columns, "MB")
    many = 5 * args.seeds  # The release's time on G2 varies twofold with the seed.
    before = measure([case("cyclic-g2")] * many, checkout(RELEASE), time_limit=RELEASE_CAP)
    for name, status, gap, seconds, seeds in (
        ("cyclic-g2", "proved", 0.02, statistics.median(r.seconds for r in before) / 3, many),
        ("cyclic-g1", "proved", 0.02, 15, 1),
        ("cyclic-g3", "proved", 0.02, 60, 1),
        ("cyclic-g2-i500", "estimated", 0.05, 60, 1),
    ):
        runs = measure([case(name)] * seeds, gap=gap, proof=status == "proved")
        run = sorted(runs, key=lambda each: each.seconds)[len(runs) // 2]
        half = run.half_proved_after
        met = bool(within([run], status, seconds)) and (status != "proved" or (half or 9) <= 2)
        figures = (
            f"{seconds:.2g}",
            f"{run.seconds:.2g}",
            f"{run.proved:.3f}",
            half and f"{half:.2g}",
        )
        yield row(
            met, f"`{name}`", f"{status} {gap}", *figures, run.strategies, round(run.megabytes)
        )


def homemade_cyclic(args: argparse.Namespace) -> Iterator[bool]:
    games = cases("homemade/cyclic-*")
    ours = measure(games)
    estimates, theirs = (
        measure(games, code, proof=False, time_limit=RELEASE_CAP)
        for code in (ROOT, checkout(RELEASE))
    )
    columns = "Game", "Estimated, s", "Release, s", "Width", "Release", "Half the weight, s"
    header("`homemade/cyclic-*` at a gap of 0.02", *columns, "Ended, s", "Proved width")
    for number, (run, new, old) in enumerate(zip(ours, estimates, theirs, strict=True)):
        half = run.half_proved_after and f"{run.half_proved_after:.2g}"
        cells = f"{new.seconds:.2g}", f"{old.seconds:.2g}", new.strategies, old.strategies, half
        row(run.reached("proved"), number, *cells, f"{run.seconds:.2g}", f"{run.proved:.3f}")
    header("Together", "Measure", "Result", "Target")
    total = capped_total(estimates)
    ratio = capped_total(theirs) / total
    yield row(ratio >= 3, "Time until estimated", f"{total:.0f} s, {ratio:.1f}×", "3×")
    unsettled = sum(not run.reached("estimated") for run in ours)
    yield row(not unsettled, "Unsettled at 60 s", unsettled, 0)
    proved = sum(run.reached("proved") for run in ours)
    yield row(proved >= 11, "Proved by 60 s", proved, 11)
    both = [
        (new, old)
        for new, old in zip(estimates, theirs, strict=True)
        if new.reached("estimated") and old.reached("estimated")
    ]
    width = sum(new.strategies for new, _ in both) / sum(old.strategies for _, old in both)
    yield row(
        width <= 0.5, "Mixes' width, where both estimate", f"{width:.2f} of the release's", 0.5
    )
    early = sum((run.half_proved_after or 9) <= 2 for run in ours)
    yield row(early == len(ours), "Half the weight proved in 2 s", early, len(ours))


def waiting(args: argparse.Namespace) -> Iterator[bool]:
    header("`blotto solve`, from start to end", "Game", "Kernels", "Seconds", "Release, s", "Ratio")
    for name, states in (("one-g2", ("none", "on disk")), ("cyclic-g2", ("none",))):
        seconds: dict[str, list[float]] = {state: [] for state in states}
        for code in (ROOT, checkout(RELEASE)):
            with tempfile.TemporaryDirectory() as cache:
                for state in states:
                    began = time.perf_counter()
                    command = "-m", "blotto_cli", "solve", name
                    python_in(code, *command, cache=cache, stderr=subprocess.DEVNULL)
                    seconds[state].append(time.perf_counter() - began)
        for state, (ours, theirs) in seconds.items():
            cells = f"{ours:.2g}", f"{theirs:.2g}", f"{theirs / ours:.1f}×"
            yield row(theirs >= 2 * ours, f"`{name}`", state, *cells)


def overruns(args: argparse.Namespace) -> Iterator[bool]:
    limits = (0.3, 2)
    columns = [f"Past {limit} s" for limit in limits]
    header("Overrun of the time limit, at a gap out of reach", "Game", "Method", *columns, "MB")
    kinds = "homogeneous", "cyclic"
    for game, method in (
        *((case("cyclic-g3"), method) for method in ("auto", "milp", "paper")),
        (case("classic/college-538"), "auto"),
        (large_classic_game(0), "auto"),
        (whole_game(8, 25, 0), "auto"),
        *((sparse_game(kind, size, 0), "auto") for kind in kinds for size in (30, 500)),
        *((complete_game(kind, 500), "auto") for kind in kinds),
        (sparse_game("homogeneous", 500, 0), "milp"),
    ):
        runs = [measure([game], gap=1e-6, method=method, time_limit=limit)[0] for limit in limits]
        past = [run.seconds - limit for run, limit in zip(runs, limits, strict=True)]
        megabytes = round(max(run.megabytes for run in runs))
        met = max(past) <= MOST_OVERRUN and megabytes < MOST_MEGABYTES
        yield row(met, game.name, method, *(f"{seconds:+.2f}" for seconds in past), megabytes)


PARTS = {
    part.__name__: part
    for part in (
        known,
        one_type,
        whole_armies,
        large_armies,
        homogeneous,
        cyclic,
        homemade_cyclic,
        waiting,
        overruns,
    )
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    verdicts = [met for part in args.only for met in PARTS[part](args)]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
