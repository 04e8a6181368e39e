"""The arguments that describe a game, shared by every command that takes one."""

from __future__ import annotations

import argparse
import dataclasses
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from blotto_core import Scenario
    from blotto_core.files.choices import Preview, Role

_TABLES: dict[Role, str] = {
    "amounts": "a table (CSV, xlsx or ods) whose headings name the players",
    "player1": "a table of player 1's amounts",
    "player2": "a table of player 2's amounts",
    "weights": "a table of node weights",
}


def add_scenario_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="a scenario or result file, or a preset's name"
    )
    add_import_arguments(parser)


def add_import_arguments(parser: argparse.ArgumentParser) -> None:
    game = parser.add_argument_group("the game (each replaces that part of FILE)")
    game.add_argument(
        "--graph",
        metavar="PATH",
        help="GraphML, GML, GEXF, DOT, JSON, Mermaid, Pajek, TNTP, an edge list, a list of "
        "neighbours or an adjacency matrix",
    )
    for role, description in _TABLES.items():
        game.add_argument(f"--{role}", metavar="PATH", help=description)
    game.add_argument("-C", "--C", metavar="C", help="the lead that wins a node outright")
    game.add_argument("--kind", type=str.lower, choices=("homogeneous", "linear", "cyclic"))
    game.add_argument("--ratios", nargs="+", metavar="I", help="I12, I23, ...: 2 2 2")
    game.add_argument(
        "--stay",
        dest="allow_stay",
        action=argparse.BooleanOptionalAction,
        help="whether robots may stay where they are",
    )
    game.add_argument("--name", help="the game's title")
    game.add_argument(
        "--length",
        metavar="NAME",
        help="the graph's edge attribute or column that holds the edges' lengths; for a matrix, "
        "entries",
    )
    game.add_argument("--horizon", metavar="T", help="the time until the battle")
    game.add_argument(
        "--keep-type-names",
        action="store_true",
        help="call the robot types what the tables call them (this needs file format 2)",
    )

    reading = parser.add_argument_group("reading files (needed only where a file is ambiguous)")
    reading.add_argument(
        "--matrix",
        choices=("rows", "columns"),
        help="where a matrix has the node that an edge leaves: rows as in networkx (default), "
        "columns as in the paper",
    )
    reading.add_argument(
        "--column",
        dest="columns",
        action="append",
        default=[],
        metavar="COLUMN=ROLE",
        help="a column's role, by heading or number, after FILE: if need be; may be repeated. "
        "For edges: from, to, neighbours, length, direction, entries. For nodes: node, player1, "
        "player2, player1:2 (its second type), weight, player, type, amount, label, x, y, "
        "longitude, latitude. For both: skip",
    )
    reading.add_argument(
        "--graph-format", choices=("edges", "neighbours", "matrix"), help="what a table is"
    )
    reading.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether an edge list's first row is a header, or counts nodes and edges",
    )
    reading.add_argument("--undirected", action="store_true", help="every edge goes both ways")
    reading.add_argument(
        "--match-case", action="store_true", help="in an edge list, a and A are two nodes"
    )
    reading.add_argument("--flip-y", action="store_true", help="turn the drawing upside down")
    reading.add_argument(
        "--nodes-in",
        choices=("rows", "columns"),
        help="what stands for a node in a table of amounts",
    )
    reading.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    reading.add_argument("--encoding", metavar="NAME", help="of a file that is not Unicode: cp1251")
    reading.add_argument("--sheet", metavar="NAME", help="the one sheet to read in a workbook")


def scenario_from(args: argparse.Namespace) -> Scenario:
    """The game that the arguments describe. How its files were read goes to standard error."""
    preview = preview_from(args, [] if args.file is None else [args.file], "game")
    is_plain = not any(getattr(args, role) for role in ("graph", *_TABLES))
    for line in note_lines(preview, with_read=not is_plain):
        print(line, file=sys.stderr)
    return preview.scenario


def preview_from(args: argparse.Namespace, files: Sequence[str], role: Role) -> Preview:
    """Import ``files``, which hold ``role`` or name a preset, and the files behind the flags."""
    from blotto_core import PRESETS, ScenarioError, preset
    from blotto_core.files.choices import Choices, Source
    from blotto_core.files.documents import about, read_bytes
    from blotto_core.files.importing import import_game
    from blotto_core.files.numbers import parse_numbers, parse_typed
    from blotto_core.files.tables.roles import parse_choices

    presets = [name for name in files if name in PRESETS and not os.path.isfile(name)]
    paths = [(path, role) for path in files if path not in presets[:1]]
    flags: tuple[Role, ...] = ("graph", *_TABLES)
    paths += [(getattr(args, flag), flag) for flag in flags if getattr(args, flag) is not None]
    if not paths and not presets:
        raise ScenarioError(
            f"give a scenario file, a graph (--graph), or one of the presets: {', '.join(PRESETS)}."
        )
    sources = []
    for path, holds in paths:
        with about(path):
            if (
                path in files
                and not os.path.lexists(path)
                and not os.path.dirname(path)
                and not path.endswith(".json")
            ):
                raise ScenarioError(f"there is no such file. The presets are {', '.join(PRESETS)}.")
            sources.append(Source(path, read_bytes(path), holds))

    settings = {field.name: getattr(args, field.name) for field in dataclasses.fields(Choices)}
    for field in ("C", "horizon"):
        if settings[field] is not None:
            with about(field):
                settings[field] = parse_typed(settings[field], args.decimal)
    with about("column"):
        settings["columns"] = parse_choices(args.columns)
    with about("ratios"):
        settings["ratios"] = args.ratios and parse_numbers(" ".join(args.ratios))
    return import_game(sources, Choices(**settings), preset(presets[0]) if presets else None)


def note_lines(preview: Preview, with_read: bool = True) -> list[str]:
    lines = []
    for notes in preview.notes:
        groups = (
            ("read", notes.read * with_read),
            ("ignored", notes.ignored),
            ("check", notes.assumed),
        )
        own = [f"  {label + ':':9}{sentence}" for label, group in groups for sentence in group]
        lines += [printable(notes.source), *map(printable, own)] if own else []
    return lines


def printable(text: str) -> str:
    """Text from a file, without characters that a terminal would obey."""
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)
