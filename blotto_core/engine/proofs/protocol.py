"""What the loop asks of a proof."""

from typing import Protocol

from blotto_core.engine.sides.side import Findings


class Prover(Protocol):
    """A proof about the responses to one mix, advanced a slice at a time."""

    exhausted: bool  # Whether more work would be of no use.

    def advance(self, found: float, goal: float) -> Findings:
        """Work towards a ceiling of ``goal``, knowing a response that earns ``found``."""
