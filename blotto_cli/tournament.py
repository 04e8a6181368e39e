"""`blotto tournament`: every entry of a table against every other."""

from __future__ import annotations

import argparse
import json
import os
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from blotto_cli.inputs import add_import_arguments, printable, scenario_from
from blotto_cli.outputs import check_outputs, print_csv, report

if TYPE_CHECKING:
    from blotto_core import Scenario
    from blotto_core.experiments import Tournament
    from blotto_core.files.entries import Entries
    from blotto_core.game.arrays import Floats

_TOP = 10


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "tournament",
        help="let every entry of a table meet every other",
        description="Let every entry meet every other, and rank them. A bad row is named and "
        "left out.",
    )
    parser.add_argument(
        "file", metavar="GAME", help="a scenario or result file, or a preset's name"
    )
    parser.add_argument(
        "entries",
        nargs="?",
        metavar="ENTRIES",
        help="a table (CSV or xlsx) with a row per entry and a column per node, or "
        "riddler-castles for 1,349 real entries to castles-100",
    )
    parser.add_argument("--plan", nargs="+", metavar="N", help="also enter this plan: 3 5 8 ...")
    parser.add_argument(
        "--theory", action="store_true", help="also rank the equilibrium and the best reply"
    )
    parser.add_argument("--all", action="store_true", help=f"list all entries, not the top {_TOP}")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print every entry's results as JSON")
    output.add_argument("--csv", metavar="PATH", help="write them as CSV; - for standard output")
    output.add_argument(
        "--template", action="store_true", help="print the headings that ENTRIES needs"
    )
    add_import_arguments(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from blotto_core import ScenarioError
    from blotto_core.experiments.tournament import enter, standings
    from blotto_core.files.entries import template

    check_outputs(csv=args.csv)
    scenario = scenario_from(args)
    if args.template:
        print_csv(template(scenario))
        return 0
    entries = _read(scenario, args)
    for line in [*entries.notes, *entries.left_out]:
        print(printable(str(line)), file=sys.stderr)
    tournament = standings(scenario, entries.plans, entries.names)
    if args.plan:
        tournament = enter(tournament, _typed_plan(scenario, args.plan), "Your plan")
    if len(rows := tournament.rows()) < 2:
        raise ScenarioError(f"{args.entries}: a tournament needs two legal entries; there is one.")
    visitors = _theory(tournament) if args.theory else {}
    if args.json:
        left_out = [asdict(row) for row in entries.left_out]
        print(
            json.dumps({"entries": rows, "left_out": left_out, "notes": entries.notes} | visitors)
        )
        return 0
    ranked = sorted(rows, key=lambda row: row["rank"])
    top = ranked if args.all else ranked[:_TOP]
    if args.plan and rows[-1] not in top:
        top.append(rows[-1])
    most_wins = max(rows, key=lambda row: row["wins"])
    notes = [
        f"{len(rows):,} entries. Most meetings won: {printable(most_wins['name'])}, with "
        f"{most_wins['wins']:,} wins and {most_wins['ties']:,} ties.",
        *(_sentence(name, visitor) for name, visitor in visitors.items()),
    ]
    report([row | {"name": printable(row["name"])} for row in top], notes, [(args.csv, rows)])
    return 0


def _read(scenario: Scenario, args: argparse.Namespace) -> Entries:
    from blotto_core import ScenarioError
    from blotto_core.experiments import castles
    from blotto_core.files.choices import Choices, Source
    from blotto_core.files.documents import about, read_bytes
    from blotto_core.files.entries import read_entries

    if args.entries is None:
        raise ScenarioError(
            "give a table of entries after the game. --template shows its headings."
        )
    is_shipped = args.entries == castles.NAME and not os.path.isfile(args.entries)
    with about(args.entries):
        data = read_bytes(castles.PATH if is_shipped else args.entries)
    choices = Choices(decimal=args.decimal, encoding=args.encoding, sheet=args.sheet)
    entries = read_entries(scenario, Source(args.entries, data), choices)
    entries.notes.extend([castles.CREDIT] * is_shipped)
    return entries


def _typed_plan(scenario: Scenario, words: list[str]) -> Floats:
    import numpy as np

    from blotto_core import ScenarioError
    from blotto_core.files.documents import about
    from blotto_core.files.numbers import parse_numbers
    from blotto_core.game.plans import Referee

    referee = Referee(scenario)
    with about("--plan"):
        numbers = parse_numbers(" ".join(words))
        if len(numbers) != (size := np.prod(referee.shape)):
            raise ScenarioError(
                f"expected {size} numbers, by player, then type, then node; got {len(numbers)}."
            )
        return referee.check(np.reshape(numbers, referee.shape))


def _theory(tournament: Tournament) -> dict[str, dict[str, Any]]:
    from blotto_core import solve
    from blotto_core.experiments.tournament import best_reply, equilibrium_mixes, pure, visit

    scenario, plans = tournament.scenario, tournament.plans
    result = solve(scenario, proof=scenario.kind != "cyclic")
    safe = visit(tournament, equilibrium_mixes(result, plans.shape[1]))
    reply = best_reply(scenario, plans)
    found = {"status": "proved" if reply.exact else "found by search", "plan": reply.plan.tolist()}
    return {
        "equilibrium": asdict(safe) | {"status": result.status},
        "best_reply": asdict(visit(tournament, pure(reply.plan))) | found,
    }


def _sentence(name: str, visitor: dict[str, Any]) -> str:
    rows = (row for side in visitor.get("plan", ()) for row in side)
    plan = "; ".join(" ".join(f"{amount:.4g}" for amount in row) for row in rows)
    return (
        f"{name.replace('_', ' ').capitalize()} ({visitor['status']}): mean {visitor['mean']:.5g} "
        f"(rank {visitor['rank']:,}), wins {visitor['won']:.0%} (rank {visitor['rank_by_wins']:,})."
        f"{plan and f' It plays {plan}.'}"
    )
