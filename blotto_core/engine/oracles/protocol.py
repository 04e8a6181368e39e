"""What the double-oracle loop asks of a method."""

from typing import Protocol

from blotto_core.engine.proofs.protocol import Prover
from blotto_core.engine.runtime.pairs import Pair
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.restricted import Restricted
from blotto_core.engine.sides.side import Findings
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

# Probabilities under this are rounding errors of a linear program.
NEGLIGIBLE = 1e-9


class Oracle(Protocol):
    """In every pair, index 0 is player 1's and index 1 is player 2's."""

    threads: int
    first_aim: float  # The share of the gap to close before the first proof.
    # The share of the aim to close before `thin`, which uses up some of the rest.
    head_start: float

    def payoff_matrix(self, first: Floats, second: Floats) -> Floats:
        """The payoff of each allocation in ``first`` against each in ``second``."""

    def equilibrium(
        self, restricted: Restricted, gap: float, aim: float, leaders: Pair[Guarantee] | None
    ) -> tuple[Pair[Mix], float]:
        """The subgame's mixes, as accurate as the present ``gap`` calls for, and its value.

        A method may draw them towards the ``leaders``, the best mixes so far. The ``aim``
        is the found gap that the mixes must reach.
        """

    def respond(self, mixes: Pair[Mix], gap: float) -> Pair[Findings]:
        """Each player's responses to the other's mix."""

    def is_news(self, pair: Pair[Guarantee]) -> bool:
        """Whether an iteration's leaders are worth what it costs to have them `bounded`."""

    def bounded(self, pair: Pair[Guarantee]) -> Pair[Guarantee]:
        """The guarantees with a rough proof, where responding gave them none."""

    def examine(self, pair: Pair[Guarantee]) -> tuple[Pair[Guarantee], Pair[Floats]]:
        """Guarantees that can be reported, and each player's responses met on the way."""

    def thin(self, pair: Pair[Guarantee], gap: float) -> Pair[Guarantee]:
        """Examined guarantees with fewer strategies: within ``gap``, unless a last check fails."""

    def remember(self, responses: Pair[Floats]) -> None:
        """Take note of each player's responses from a proof, so as not to miss them again."""

    def prover(self, guarantee: Guarantee) -> Prover | None:
        """A way to lower the guarantee's ceiling, if the method has one."""
