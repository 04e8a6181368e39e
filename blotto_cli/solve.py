"""``blotto solve``: one game, with progress on a terminal."""

import argparse
import functools
import json
import math
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from blotto_cli.inputs import add_scenario_arguments, scenario_from
from blotto_core import Result, Solver
from blotto_core.engine.options import DEFAULT_TIME_LIMIT, METHODS, check_options
from blotto_core.engine.runtime.clock import PREPARATION
from blotto_core.engine.runtime.interpreting import INTERPRETER
from blotto_core.game.validation import check_positive
from blotto_core.workers.compiling import compile_cyclic_on_two_cores

_LISTED_STRATEGIES = 5
_LISTED_NODES = 12
_MOST_NODES_INTERPRETED = 12
_MEANINGS = {
    "proved": "no response to these mixes can leave the proved band",
    "estimated": "search found no response outside the gap, but a better one may exist",
    "stopped": "the run ended before the gap was reached",
}


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "solve", help="find an equilibrium of a game", description="Find an equilibrium of a game."
    )
    parser.add_argument(
        "--gap",
        type=float,
        metavar="G",
        help="widest acceptable band around the value (default: 1e-6; most cyclic games 0.02)",
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="seconds of solving (default: %(default)g)",
    )
    parser.add_argument("--method", choices=METHODS, default="auto", help="default: auto")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument(
        "--no-proof", action="store_true", help="return as soon as the status is 'estimated'"
    )
    parser.add_argument("--json", action="store_true", help="print the result file, and no more")
    add_scenario_arguments(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    scenario = scenario_from(args)
    on_terminal = sys.stderr.isatty()
    PREPARATION.on_compiling.add(_announce_compiling)
    if scenario.kind != "cyclic" and len(scenario.nodes) <= _MOST_NODES_INTERPRETED:
        INTERPRETER.begin()
    if scenario.kind == "cyclic" and not scenario.whole_robots and args.method == "auto":
        # Before the solver is loaded, so that the worker has a head start, but not for bad options.
        check_options(scenario, args.gap, args.method, args.seed, proof=True, threads=2)
        check_positive("time_limit", args.time_limit)
        compile_cyclic_on_two_cores()
    solver = Solver(
        scenario,
        gap=args.gap,
        time_limit=args.time_limit,
        method=args.method,
        seed=args.seed,
        proof=not args.no_proof,
    )
    with _interrupt_stops(solver):
        for snapshot in solver:
            if on_terminal:
                print(f"\r{_progress(snapshot.result):<79}", end="", file=sys.stderr, flush=True)
    if on_terminal:
        print(f"\r{'':<79}\r", end="", file=sys.stderr, flush=True)
    result = solver.result
    print(json.dumps(result.to_dict(), allow_nan=False) if args.json else _summary(result))
    return 0


@contextmanager
def _interrupt_stops(solver: Solver) -> Iterator[None]:
    """Ctrl+C ends the run with its best result so far."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGINT, lambda *_: solver.stop())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


@functools.cache
def _announce_compiling() -> None:
    message = "Compiling the solver for this kind of game. This happens once."
    print(f"\r{message:<79}" if sys.stderr.isatty() else message, file=sys.stderr, flush=True)


def _progress(result: Result) -> str:
    row = result.history[-1]
    return (
        f"{row.seconds:5.1f} s {row.phase:>6} {len(result.history):<4} U_l {row.U_l:<+9.4g} "
        f"U_u {row.U_u:<+9.4g} proved width {result.proved[1] - result.proved[0]:.3g}"
    )


def _summary(result: Result) -> str:
    digits = max(2, min(12, 2 - math.floor(math.log10(result.gap))))
    unit = 10**digits

    def band(low: float, high: float) -> str:
        """Rounded outward, so that a printed bound is still a bound."""
        low, high = math.floor(low * unit) / unit, math.ceil(high * unit) / unit
        return f"[{low:.{digits}f}, {high:.{digits}f}]"

    lines = [
        _printable(result.scenario.name),
        f"value   {result.value:z.{digits}f} (player 1's expected utility)",
        f"status  {result.status}: {_MEANINGS[result.status]}",
        f"found   {band(*result.found)}",
        f"proved  {band(*result.proved)}",
        f"time    {result.seconds:.2f} s, {len(result.history)} iterations, "
        f"method {result.method}, gap {result.gap:g}",
    ]
    if result.caveat:
        lines.insert(3, f"note    {result.caveat}")
    for player in (1, 2):
        mix = result.mix(player)
        lines += ["", f"Player {player} mixes {len(mix)} allocation{'s' * (len(mix) > 1)}"]
        if len(result.scenario.nodes) > _LISTED_NODES:
            continue
        lines[-1] += f" on nodes {_printable(', '.join(result.scenario.nodes))}"
        names = result.scenario.type_names
        lines[-1] += f" ({_printable(' | '.join(names))}):" if names else ":"
        for chance, rows in zip(
            mix.probabilities[:_LISTED_STRATEGIES], mix.allocations, strict=False
        ):
            amounts = " | ".join(" ".join(f"{round(x, 12):.4g}" for x in row) for row in rows)
            lines.append(f"  {chance:7.2%}  {amounts}")
        if len(mix) > _LISTED_STRATEGIES:
            lines.append(f"  and {len(mix) - _LISTED_STRATEGIES} more, which --json lists")
    return "\n".join(lines)


def _printable(text: str) -> str:
    """Control characters in a name would be commands to the terminal."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)
