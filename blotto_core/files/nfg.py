"""A result's subgame in Gambit's strategic form, the payoff version of ``.nfg``."""

import re
import unicodedata

import numpy as np

from blotto_core.engine.records import Result
from blotto_core.game.arrays import Floats
from blotto_core.game.payoff import payoff_matrix
from blotto_core.game.validation import ScenarioError, shown

_DIGITS = 12
_LONGEST_LABEL = 24  # Amounts in a strategy's label. With more, it has only its number.


def to_nfg(result: Result) -> str:
    """The zero-sum matrix game between the strategies of a result's two mixes, in their order.

    >>> from blotto_core import Mix, Result, preset
    >>> game = preset("one-6-against-5")
    >>> mixes = Mix([0.5, 0.5], [[[6, 0, 0]], [[2, 2, 2]]]), Mix([1], [[[3, 1, 1]]])
    >>> print(to_nfg(Result(game, 0, *mixes, (0, 0), (0, 0), (), 0, 1, "auto", 0)))
    NFG 1 R "Classic Blotto, 6 against 5" { "Player 1" "Player 2" }
    { { "1: 6 0 0" "2: 2 2 2" } { "1: 3 1 1" } }
    "Nodes: 1, 2, 3"
    <BLANKLINE>
    -1 1 1 -1
    <BLANKLINE>
    """
    if not isinstance(result, Result):
        raise ScenarioError(f"result: expected what solve() returns, got {shown(result)}.")
    scenario, first, second = result.scenario, result.player1, result.player2
    # Rounding is on the game's own scale, so that dust reads as 0 and few payoffs are distinct.
    places = _DIGITS - int(np.ceil(np.log10(scenario.node_weights.sum() or 1.0)))
    matrix = payoff_matrix(scenario, first.allocations, second.allocations).round(places)
    distinct, cells = np.unique(matrix.T, return_inverse=True)
    pairs = np.array([f"{_decimal(one)} {_decimal(-one)}" for one in distinct], dtype=object)
    lines = [
        f'NFG 1 R {_quoted(scenario.name)} {{ "Player 1" "Player 2" }}',
        f"{{ {{ {_labels(first.allocations)} }} {{ {_labels(second.allocations)} }} }}",
        _quoted(f"Nodes: {', '.join(scenario.nodes)}"),
        "",
        # Player 1's strategy changes fastest, so a line is one strategy of player 2.
        *map(" ".join, pairs[cells.reshape(matrix.T.shape)]),
    ]
    return "\n".join(lines) + "\n"


def _labels(allocations: Floats) -> str:
    def amounts(allocation: Floats) -> str:
        rounded = np.where(allocation > 1e-9 * allocation.max(), allocation, 0)
        return " / ".join(" ".join(f"{amount:.4g}" for amount in row) for row in rounded)

    return " ".join(
        f'"{number}: {amounts(each)}"' if each.size <= _LONGEST_LABEL else f'"{number}"'
        for number, each in enumerate(allocations, 1)
    )


def _decimal(number: float) -> str:
    """Without an exponent, which not every reader takes."""
    return np.format_float_positional(number + 0.0, trim="-")


def _quoted(words: str) -> str:
    """Readers differ on escapes and encodings, so this keeps to ASCII that needs no escape."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", words) if not unicodedata.combining(c))
    plain = " ".join(plain.replace('"', "'").replace("\\", "/").split())
    return f'"{re.sub("[^ -~]", "?", plain)}"'
