"""The one import path, behind the dashboard and the command line."""

import re
from collections.abc import Sequence
from dataclasses import replace

from blotto_core.engine.records import Result
from blotto_core.files.assembly import assemble
from blotto_core.files.choices import Choices, Notes, Preview, Source
from blotto_core.files.documents import about
from blotto_core.files.graphs.builder import Graph
from blotto_core.files.names import base_name, listed
from blotto_core.files.sources import Opened, open_source, sheet_name
from blotto_core.files.tables.amounts import OWNER_NAMES, Amounts, read_amounts
from blotto_core.files.tables.contents import GRAPH_NAME
from blotto_core.game.scenario import Scenario, game_key
from blotto_core.game.validation import MAX_NAME_LENGTH, ScenarioError

MAX_SOURCES = 8


def import_game(
    sources: Sequence[Source], choices: Choices | None = None, current: Scenario | None = None
) -> Preview:
    """The game that the sources describe, with notes on how each was read. Nothing is changed.

    A scenario or result file takes the place of ``current``, a graph replaces its graph, and
    tables replace its amounts or weights. Bad input raises `ScenarioError`.
    """
    choices = choices or Choices()
    opened = _open_all(sources, choices, current)
    whole = _only_one([each for each in opened if each.document], "a whole game")
    drawn = _only_one([each for each in opened if each.graph], "a graph")
    result = whole.document if whole and isinstance(whole.document, Result) else None
    base = _game_in(whole) or current
    if drawn and drawn.graph:
        graph, name = drawn.graph, base.name if base and whole else _title(drawn.source.name)
    elif base:
        graph, name = Graph(base.nodes, base.edges, base.positions), base.name
    else:
        tables = listed(each.source.name for each in opened)
        raise ScenarioError(
            f"there is no graph, only amounts ({tables}). Give a graph (--graph) or a scenario."
        )

    amounts = _read_tables(opened, graph, choices)
    notes = Notes("The game")
    scenario = assemble(base, graph, amounts, name, choices, notes)
    if result and game_key(scenario) != game_key(result.scenario):
        notes.ignored.append("The result, because it belongs to the game before these changes.")
        result = None
    every = [*(each.notes for each in opened), notes]
    telling = tuple(each for each in every if each.read or each.ignored or each.assumed)
    return Preview(scenario, result and replace(result, scenario=scenario), telling)


def _open_all(
    sources: Sequence[Source], choices: Choices, current: Scenario | None
) -> list[Opened]:
    if len(sources) > MAX_SOURCES:
        raise ScenarioError(f"there are more files than the limit of {MAX_SOURCES} at a time.")
    nodes = current.nodes if current else ()
    opened: dict[int, Opened] = {}
    # Graphs go first where that can be told, since their names help to read a table.
    for index in sorted(range(len(sources)), key=lambda index: _is_likely_table(sources[index])):
        with about(sources[index].name):
            each = opened[index] = open_source(sources[index], choices, nodes)
        if holder := each.graph or _game_in(each):
            nodes = holder.nodes
    return [opened[index] for index in range(len(sources))]


def _is_likely_table(source: Source) -> bool:
    if source.role == "auto":
        is_graph_format = re.search(r"(?i)\.(json|graphml|gml|gexf|dot|gv)$", source.name)
        return not (is_graph_format or GRAPH_NAME.search(base_name(source.name)))
    return source.role not in ("game", "graph")


def _game_in(opened: Opened | None) -> Scenario | None:
    document = opened.document if opened else None
    return document.scenario if isinstance(document, Result) else document


def _only_one(candidates: list[Opened], what: str) -> Opened | None:
    if len(candidates) > 1:
        first, second = (each.source.name for each in candidates[:2])
        raise ScenarioError(
            f"{first} and {second} were each read as {what}. Remove one, or say what it holds "
            "(--graph, --amounts, --player1, --player2)."
        )
    return candidates[0] if candidates else None


def _read_tables(opened: list[Opened], graph: Graph, choices: Choices) -> Amounts:
    amounts: Amounts = {}
    origins: dict[str, str] = {}
    for each in opened:
        source = each.source
        for grid in each.tables:
            origin = ", ".join(filter(None, (source.name, sheet_name(grid))))
            with about(origin):
                found = read_amounts(
                    grid, graph.nodes, source.role, source.name, choices, each.notes
                )
            for owner in found:
                if owner in origins:
                    raise ScenarioError(
                        f"{OWNER_NAMES[owner]}: both {origins[owner]} and {origin} give these "
                        f"numbers. Keep one{', or choose a sheet (--sheet)' if grid.sheet else ''}."
                    )
                origins[owner] = origin
            amounts |= found
    return amounts


def _title(file_name: str) -> str:
    # A name from the command line may hold bytes that are not text.
    stem = base_name(file_name).encode(errors="replace").decode()
    return stem[:MAX_NAME_LENGTH] or "Imported game"
