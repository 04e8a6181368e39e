"""Which mixes a caller is shown. A status, once earned, is not lost to mixes that say less."""

from contextlib import suppress

import numpy as np

from blotto_core.engine.algorithm.proving import Proof
from blotto_core.engine.options import Options
from blotto_core.engine.oracles.protocol import Oracle
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee, found_gap, proved_gap
from blotto_core.engine.sides.side import Findings


class Report:
    def __init__(self, oracle: Oracle, options: Options) -> None:
        self.pair: Pair[Guarantee] | None = None
        self._oracle = oracle
        self._options = options

    @property
    def is_estimate(self) -> bool:
        return self.pair is not None and self._is_estimate(self.pair)

    def offer_unexamined(self, pair: Pair[Guarantee], aim: float) -> None:
        """Quick search flatters, so mixes that seem within the gap wait to be examined."""
        if self.pair is None or found_gap(pair) > self._options.gap or self._is_estimate(pair):
            self.offer(pair, aim)

    def offer(self, pair: Pair[Guarantee], aim: float) -> None:
        """Report ``pair`` from now on, unless what is reported already says more."""
        held = self.pair
        if held is not None:
            pair = for_both(lambda i: _with_what_is_known(pair[i], held[i]))
        if held is None or not self._is_estimate(held) or self._supersedes(pair, held, aim):
            self.pair = pair

    def _is_estimate(self, pair: Pair[Guarantee]) -> bool:
        return found_gap(pair) <= self._options.gap and all(each.examined for each in pair)

    def _supersedes(self, pair: Pair[Guarantee], estimate: Pair[Guarantee], aim: float) -> bool:
        if all(new.mix is old.mix for new, old in zip(pair, estimate, strict=True)):
            return True
        # Until the aim is narrower than the gap, no proof has been made that could be lost.
        is_before_proofs = aim == self._options.gap
        proves_more = proved_gap(pair) < proved_gap(estimate)
        return found_gap(pair) <= self._options.gap and (is_before_proofs or proves_more)

    def examine(self) -> None:
        """Before time ends a search: its quick responses flatter the mixes."""
        if self.pair is not None:
            with suppress(Interrupted):
                self.pair, _ = self._oracle.examine(self.pair)

    def prove(self, clock: Clock) -> None:
        """Before time ends a search: prove what can be proved in the moments left."""
        if self._options.proof and self.pair is not None:
            proof = Proof(self.pair, self._oracle, self._options.gap)
            while proof.can_advance and not clock.expired:
                proof.advance()
            self.pair = proof.pair


def _with_what_is_known(new: Guarantee, old: Guarantee) -> Guarantee:
    if old.mix is not new.mix:
        return new
    return new.learn(Findings(old.response[None], np.array([old.found]), old.ceiling))
