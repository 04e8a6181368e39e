"""`blotto baselines`, `blotto sweep` and `blotto fictitious-play`."""

from __future__ import annotations

import argparse
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from blotto_cli.inputs import add_scenario_arguments, scenario_from
from blotto_cli.outputs import check_outputs, report

Record = TypeVar("Record")
_METHODS = ("auto", "milp", "paper")


def register(subparsers: Any) -> None:
    def add(name: str, summary: str, run: Callable[[argparse.Namespace], int]) -> Any:
        parser = subparsers.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}. Ctrl+C stops, and keeps what is done.",
        )
        add_scenario_arguments(parser)
        parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
        parser.add_argument(
            "--gap", type=float, metavar="G", help="default: 1e-6, or 0.02 for cyclic robots"
        )
        parser.add_argument(
            "--time-limit", type=float, metavar="S", help="seconds for each solve (default: 10)"
        )
        parser.add_argument(
            "--csv", metavar="PATH", help="write every row to this file; - for standard output"
        )
        parser.set_defaults(run=run)
        return parser

    baselines = add("baselines", "leave the equilibrium in the paper's six ways", _baselines)
    baselines.add_argument("--trials", type=int, metavar="N", help="default: 30")

    sweep = add("sweep", "solve for several values of C, an I-ratio or the horizon", _sweep)
    sweep.add_argument(
        "--over",
        default="C",
        metavar="NAME",
        help="C (default), I12, I23, ..., I for all ratios, or horizon",
    )
    sweep.add_argument("--values", nargs="+", metavar="V", help="numbers or fractions: 1/16 0.25 1")
    sweep.add_argument("--workers", type=int, metavar="N", help="solves at a time (default: 2)")
    sweep.add_argument("--curves", metavar="PATH", help="write the convergence curves as CSV")

    race = add("fictitious-play", "race the double oracle against fictitious play", _race)
    race.add_argument("--iterations", type=int, metavar="N", help="at most (default: 200)")

    for parser in (sweep, race):
        parser.add_argument("--method", choices=_METHODS, help="default: auto")
    for parser in (baselines, sweep):
        parser.add_argument(
            "--no-proof", dest="proof", action="store_false", help="stop a solve at an estimate"
        )


def _baselines(args: argparse.Namespace) -> int:
    from blotto_core.experiments import run_baselines
    from blotto_core.experiments.summaries import baseline_summary

    check_outputs(csv=args.csv)
    record = _run(run_baselines, "trials", scenario_from(args), **_given(args, "trials", "proof"))
    equilibrium = record.equilibrium
    low, high = equilibrium.proved
    notes = [
        f"Equilibrium value {equilibrium.value:.6g} ({equilibrium.status}), "
        f"proved to lie in [{low:.6g}, {high:.6g}]. Utilities are player 1's.",
        *record.notes,
    ]
    report(baseline_summary(record), notes, [(args.csv, record.rows())])
    return 0


def _sweep(args: argparse.Namespace) -> int:
    from blotto_core.experiments import run_sweep
    from blotto_core.experiments.processes import WorkerLost
    from blotto_core.experiments.sweeps import parse_values

    check_outputs(csv=args.csv, curves=args.curves)
    values = None if args.values is None else parse_values(" ".join(args.values))
    options = _given(args, "workers", "method", "proof")
    try:
        record = _run(run_sweep, "values", scenario_from(args), args.over, values, **options)
    except WorkerLost as error:
        print(f"blotto: {error}", file=sys.stderr)
        return 1
    shown = [{key: row[key] for key in row if key != "seed"} for row in record.rows()]
    report(shown, [], [(args.csv, record.rows()), (args.curves, record.curve_rows())])
    return 0


def _race(args: argparse.Namespace) -> int:
    from blotto_core.experiments import run_fictitious_play
    from blotto_core.experiments.summaries import race_summary

    check_outputs(csv=args.csv)
    options = _given(args, "iterations", "method")
    record = _run(run_fictitious_play, "iterations", scenario_from(args), **options)
    report(race_summary(record), record.notes, [(args.csv, record.rows())])
    return 0


def _given(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    """The options that were typed, so that the API's defaults stand for the others."""
    options = {name: getattr(args, name) for name in ("seed", "gap", "time_limit", *names)}
    return {name: value for name, value in options.items() if value is not None}


def _run(experiment: Callable[..., Record], unit: str, *arguments: Any, **options: Any) -> Record:
    cancel = threading.Event()

    def interrupt(*_: object) -> None:
        if cancel.is_set():
            raise KeyboardInterrupt
        cancel.set()

    def show(record: Any) -> None:
        if sys.stderr.isatty():
            text = f"{record.done} of {record.total} {unit}" if record.done else "solving"
            print(f"\r{text:<40}", end="", file=sys.stderr, flush=True)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        record = experiment(*arguments, **options, progress=show, cancel=cancel)
    finally:
        signal.signal(signal.SIGINT, previous)
        if sys.stderr.isatty():
            print(f"\r{'':<40}\r", end="", file=sys.stderr)
    if cancel.is_set():
        print("Stopped early. What follows is the part that was finished.", file=sys.stderr)
    return record
