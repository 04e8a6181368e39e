"""HTML for notebooks. Every word given here is escaped."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from blotto_core.game.arrays import Floats

MOST_ROWS = 12


def card(title: str, lines: Iterable[str], *tables: str) -> str:
    """A heading, sentences, and tables made by `table`."""
    sentences = "<br>".join(map(escape, lines))
    # The classes keep a name with dollar signs from being set as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title)}</b><br>{sentences}</p>'
        f'<div style="overflow-x:auto">{"".join(tables)}</div></div>'
    )


def table(header: Sequence[str], rows: Sequence[Sequence[str]], caption: str = "") -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    return (
        f"<table><caption>{escape(caption)}</caption><thead>{line(header, 'th')}</thead>"
        f"<tbody>{''.join(line(row, 'td') for row in rows)}</tbody></table>"
    )


def amounts(by_type: Floats, largest: float) -> str:
    """One node's robots, without dust beside the ``largest`` amount."""
    return " / ".join(f"{each:.4g}" for each in np.where(by_type > 1e-9 * largest, by_type, 0))


def part(total: int, noun: str) -> str:
    """Says so if a table leaves some out."""
    return f"The first {MOST_ROWS} of {total:,} {noun}. " * (total > MOST_ROWS)


def band(low: float, high: float) -> str:
    """Two bounds, rounded outward."""
    return f"[{np.floor(low * 1e6) / 1e6 + 0.0:.15g}, {np.ceil(high * 1e6) / 1e6 + 0.0:.15g}]"
