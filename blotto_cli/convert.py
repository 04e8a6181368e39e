"""``blotto convert``: preview graph files and tables as a game, and write its scenario file."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from blotto_cli.inputs import add_import_arguments, note_lines, preview_from, printable

if TYPE_CHECKING:
    from blotto_core import Scenario
    from blotto_core.files.choices import Notes

_MOST_NODES = 20
_MOST_TARGETS = 8
_MOST_COLUMNS = 10
_WIDEST_CELL = 20


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "convert",
        help="make a scenario file from a graph and tables",
        description="Show what is understood of the files, and with -o write the scenario file.",
    )
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="a graph, a table, a workbook, a scenario file or a preset's name; "
        "what each holds is told from its content",
    )
    parser.add_argument(
        "-o", "--output", metavar="PATH", help="where to write; - is standard output"
    )
    parser.add_argument("--force", action="store_true", help="replace PATH if it exists")
    add_import_arguments(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from blotto_core import ScenarioError
    from blotto_core.files.choices import Refusal
    from blotto_core.files.documents import save, to_bytes

    try:
        preview = preview_from(args, args.files, "auto")
    except Refusal as refusal:
        if "(--column)" in str(refusal):
            print("\n".join(_tables(refusal.notes)).lstrip(), end="\n\n", file=sys.stderr)
        raise
    lines = [*note_lines(preview), *_tables(preview.notes), "", *_describe(preview.scenario)]
    if args.output == "-":
        print("\n".join(lines), file=sys.stderr)
        sys.stdout.buffer.write(to_bytes(preview.scenario))
        return 0
    if args.output is None:
        lines += ["", "Nothing was written. Add -o game.json to save this game."]
    else:
        if os.path.isfile(args.output) and not args.force:
            raise ScenarioError(f"{args.output} exists. Add --force to replace it.")
        try:
            save(preview.scenario, args.output)
        except OSError as error:
            raise ScenarioError(f"{args.output}: cannot be written: {error.strerror}.") from None
        lines += ["", f"Wrote {printable(args.output)}."]
    print("\n".join(lines).lstrip())
    return 0


def _tables(every: Sequence[Notes]) -> list[str]:
    """The first rows of each table, under its columns' numbers and roles."""
    lines = []
    for table in (table for notes in every for table in notes.tables):
        columns = [
            [
                str(each.number),
                f"[{each.role}]",
                *(cell[:_WIDEST_CELL] for cell in (each.heading, *each.cells)),
            ]
            for each in table.columns[:_MOST_COLUMNS]
        ]
        turned = ", turned" * table.is_turned
        lines += ["", f"Roles in {printable(table.title)}{turned} (--column changes them):"]
        lines += [f"  {row}" for row in _aligned(columns) if row]
    return lines


def _aligned(columns: list[list[str]]) -> list[str]:
    columns = [list(map(printable, column)) for column in columns]
    widths = [max(map(len, column)) for column in columns]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True)]


def _describe(scenario: Scenario) -> list[str]:
    from blotto_core.files.summary import node_table

    table = node_table(scenario, _MOST_TARGETS)
    columns = [[heading, *cells[:_MOST_NODES]] for heading, cells in table.items()]
    ratios = ", ".join(f"{ratio:g}" for ratio in scenario.ratios)
    hidden = len(scenario.nodes) - _MOST_NODES
    return [
        f"{printable(scenario.name)}: {scenario.kind} robots{ratios and f' (ratios {ratios})'}, "
        f"C = {scenario.C:g}, staying {'allowed' if scenario.allow_stay else 'off'}",
        *_aligned(columns),
        *([f"... and {hidden} more"] if hidden > 0 else []),
    ]
