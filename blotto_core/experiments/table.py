"""An experiment's record as a table."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from os import PathLike
from typing import Any

from blotto_core.engine.records import Iteration
from blotto_core.files.csv_export import csv_bytes
from blotto_core.files.writing import write_whole

Row = dict[str, Any]


class Table(ABC):
    @abstractmethod
    def rows(self) -> list[Row]:
        """The rows by column name, as `pandas.DataFrame` takes them."""

    def to_csv(self, path: str | PathLike[str]) -> None:
        """Write `rows` to a CSV file."""
        write_whole(path, rows_csv(self.rows()))


def rows_csv(rows: Sequence[Row]) -> bytes:
    return csv_bytes(with_header(rows))


def with_header(rows: Sequence[Row]) -> Iterator[list[Any]]:
    if rows:
        yield list(rows[0])
    for row in rows:
        yield list(row.values())


def history_rows(history: Sequence[Iteration]) -> list[Row]:
    return [
        {
            "iteration": number,
            "seconds": row.seconds,
            "phase": row.phase,
            "U_l": row.U_l,
            "U_u": row.U_u,
            "expected_utility": row.expected_utility,
            "proved_low": row.proved[0],
            "proved_high": row.proved[1],
            "support_1": row.support_sizes[0],
            "support_2": row.support_sizes[1],
        }
        for number, row in enumerate(history, 1)
    ]
