"""CSV that a spreadsheet opens with users' text still text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from blotto_core.engine.records import Result

# A spreadsheet that splits on semicolons or tabs starts a new cell after those too.
_FORMULA_START = re.compile(r"""(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])|^(?=[\t\r\n])""")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows (the header first) as CSV. Pass numbers as numbers: only strings are guarded.

    >>> csv_text([["=1+1", -0.5, None]])
    "'=1+1,-0.5,\\r\\n"
    """
    output = io.StringIO()
    csv.writer(output).writerows(map(_guarded, row) for row in rows)
    return output.getvalue()


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """`csv_text` for a file or download, with the mark that tells Excel it is UTF-8."""
    return csv_text(rows).encode("utf-8-sig")


def strategies_csv(result: Result) -> bytes:
    """Both mixes: a row per strategy and robot type (its name, or else its number),
    and a column per node.
    """
    return csv_bytes(_strategy_rows(result))


def _strategy_rows(result: Result) -> Iterator[list[object]]:
    yield ["player", "strategy", "probability", "robot type", *result.scenario.nodes]
    types = result.scenario.type_names or range(1, result.scenario.type_count + 1)
    for player in (1, 2):
        mix = result.mix(player)
        for strategy, allocation in enumerate(mix.allocations.tolist()):
            probability = float(mix.probabilities[strategy])
            for robot_type, amounts in zip(types, allocation, strict=True):
                yield [player, strategy + 1, probability, robot_type, *amounts]


def _guarded(cell: object) -> object:
    return _FORMULA_START.sub(r"\1'", cell) if isinstance(cell, str) else cell
