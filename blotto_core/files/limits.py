"""How much a file or link may hold. The limits of a game itself are in `game.validation`."""

from blotto_core.game.validation import MAX_NODES, ScenarioError

MAX_FILE_MB = 20
MAX_FILE_BYTES = MAX_FILE_MB * 2**20
MAX_NESTING = 32
# Web servers refuse a request of 64 kB, and the address is only a part of the request.
MAX_LINK_LENGTH = 30_000
MAX_LINK_UNPACKED_BYTES = 2 * 2**20
MAX_WORKBOOK_UNPACKED_MB = 50
MAX_SHEETS = 50
# Each leaves room for the largest game: 250,000 edges, or a labelled matrix of 500 nodes.
MAX_ROWS = 300_000
MAX_COLUMNS = 1_024
MAX_EDGE_ENTRIES = 1_000_000
MAX_ITEMS = 3_000_000  # Cells, XML elements, or words of GML and DOT.
MAX_AMOUNT_CELLS = 100_000
MAX_STRATEGIES = 10_000
MAX_HISTORY = 100_000
# Strategies of one player × strategies of the other × types × nodes.
MAX_PAYOFF_TERMS = 2 * 10**9


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise ScenarioError(f"the file is larger than the limit of {MAX_FILE_MB} MB.")


def too_deep() -> ScenarioError:
    return ScenarioError(f"the content is nested deeper than the limit of {MAX_NESTING} levels.")


def too_many(things: str, limit: int) -> ScenarioError:
    reason = "" if things == "nodes" else f" A game has {MAX_NODES} nodes at most."
    return ScenarioError(f"there are more {things} than the limit of {limit:,}.{reason}")
