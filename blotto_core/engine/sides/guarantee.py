"""What is known about how far a mix can be exploited."""

from dataclasses import dataclass, replace

from blotto_core.engine.runtime.pairs import Pair
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix


@dataclass(frozen=True)
class Guarantee:
    """A mix, its opponent's best known response, that response's payoff, and a proved ceiling."""

    mix: Mix
    responder: Side
    response: Floats
    found: float
    ceiling: float
    examined: bool = False  # Whether more than the loop's quick search stands behind `found`.

    @classmethod
    def assess(cls, mix: Mix, responder: Side, findings: Findings) -> "Guarantee":
        blank = cls(mix, responder, responder.high, -float("inf"), responder.simple_ceiling(mix))
        return replace(blank.learn(findings), examined=findings.thorough)

    @property
    def exact(self) -> bool:
        """Whether `response` is proved to be a best one."""
        return self.responder.meets(self.found, self.ceiling)

    def learn(self, findings: Findings) -> "Guarantee":
        known = self
        if len(findings.payoffs) and findings.payoffs.max() > self.found:
            best = findings.payoffs.argmax()
            limit = self.responder.total_weight
            found = max(-limit, min(limit, float(findings.payoffs[best])))
            known = replace(known, response=findings.allocations[best].copy(), found=found)
        ceiling = min(known.ceiling, float(findings.ceiling))
        if ceiling < known.found:  # Only a solver's numerical failure leads here.
            ceiling = self.responder.simple_ceiling(self.mix)
        return replace(known, ceiling=ceiling)


def found_gap(pair: Pair[Guarantee]) -> float:
    return pair[0].found + pair[1].found


def proved_gap(pair: Pair[Guarantee]) -> float:
    return pair[0].ceiling + pair[1].ceiling
