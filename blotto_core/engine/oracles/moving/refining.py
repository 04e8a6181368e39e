"""The last iterations for wide cyclic mixes: narrower ones are drawn from them, and then moved.

Adding strategies finds where the probability belongs, but closes the last of the gap only with
very many, whose subgame is slow. Well-placed strategies do the same with a fraction as many.
"""

from dataclasses import replace

import numpy as np

from blotto_core.engine.options import Options
from blotto_core.engine.oracles.moving.mover import REFINING, Mover, can_move
from blotto_core.engine.responses.search.cyclic import CLIFFS
from blotto_core.engine.responses.search.searcher import Searcher, best_of
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.side import Findings, Side, joined
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

NEAR = 1.45  # Mixes whose gap is this many times the aim are ready to be moved.
_MOST_ACTIVE = 896
_MOST_NODES = 12
_SAVING = 0.33  # The share of the strategies that moved mixes need, for the same gap.
_LEAST_SHARE, _MOST_SHARE = 0.36, 1.0
_NARROWEST, _WIDEST = 8, 2400
_LEAST_STEPS, _MOST_STEPS = 120, 250
_LATER_BOLDNESS = 0.17
_PATIENCE = 4  # Rounds. One deep search is too noisy a measure of progress.
_RESPONSES = 256


def can_refine(sides: Pair[Side]) -> bool:
    suits = len(sides[0].weights) <= _MOST_NODES and sides[0].largest_score <= CLIFFS
    return suits and can_move(sides) and can_move(sides[::-1])


class Refiner:
    """One attempt to reach an aim by moving, from ``origin``, a pair of mixes with this ``gap``."""

    def __init__(
        self,
        origin: Pair[Mix],
        gap: float,
        aim: float,
        searchers: Pair[Searcher],
        options: Options,
        clock: Clock,
    ) -> None:
        self.origin = origin
        self.began_near = gap <= NEAR * aim
        self._first_aim = aim
        self._searchers, self._options = searchers, options
        share = np.clip(_SAVING * gap / aim, _LEAST_SHARE, _MOST_SHARE)
        widths = for_both(lambda i: max(_NARROWEST, int(share * len(origin[i]))))

        def mover(i: int) -> Mover:
            sides, other = (searchers[i].side, searchers[1 - i].side), searchers[1 - i]
            known = np.concatenate([other.memory[-2 * _RESPONSES :], origin[1 - i].allocations])
            rng = np.random.default_rng([options.seed, i + 5])
            # Mixes that start far off will grow, and gain little without more rivals.
            active = 64 * min(8, 2 + widths[i] // 128) if self.began_near else _MOST_ACTIVE
            return Mover(sides, known, active, rng, clock, REFINING)

        self._movers = for_both(mover)
        self._mixes = for_both(lambda i: self._movers[i].resampled(origin[i], widths[i]))
        self._losses = gap / 6, gap / 6  # What each mix gives up of the value.
        self._gaps: list[float] = []

    def has_stalled(self, aim: float) -> bool:
        """Moving cannot make up for a kind of strategy that the origin lacked."""
        if self.began_near and aim < 0.7 * self._first_aim:
            return True
        if len(self._gaps) <= _PATIENCE:
            return False
        latest, earlier = min(self._gaps[-_PATIENCE:]), min(self._gaps[:-_PATIENCE])
        return earlier - latest < 0.25 * (latest - aim)

    def moved(self, aim: float) -> Pair[Mix]:
        def move(i: int) -> Mix:
            mover, mix = self._movers[i], self._mixes[i]
            loss = max(0.45 * aim, 0.7 * self._losses[i])
            steps = max(_LEAST_STEPS, min(len(mix), _MOST_STEPS))
            if not self._gaps:
                return mover.moved(mix, steps, loss)
            wider = mover.widened(mix, self._next_width(i, aim))
            return mover.moved(wider, steps // 2, loss, _LATER_BOLDNESS)

        self._mixes = for_both(move, self._options.threads)
        return self._mixes

    def respond(self, value: float) -> Pair[Findings]:
        """Responses to the moved mixes. Within the gap, they are all that an estimate needs."""
        searchers, mixes, threads = self._searchers, self._mixes, self._options.threads

        def known(i: int) -> Findings:
            searchers[i].remember(self._movers[1 - i].strongest_rivals(mixes[1 - i], _RESPONSES)[0])
            return searchers[i].score(searchers[i].memory, mixes[1 - i])

        def deep(i: int) -> Findings:
            return joined(findings[i], searchers[i].deep(mixes[1 - i], _gap(findings)))

        def broad(i: int) -> Findings:
            more = searchers[i].broad(mixes[1 - i], mixes[i], _gap(findings))
            return replace(joined(findings[i], more), thorough=True)

        findings = for_both(known, threads)
        findings = for_both(deep, threads)
        if _gap(findings) <= self._options.gap:
            findings = for_both(broad, threads)
        self._gaps.append(_gap(findings))
        self._losses = findings[1].payoffs.max() + value, findings[0].payoffs.max() - value
        best = for_both(lambda i: searchers[i].score(best_of(findings[i], 32), mixes[1 - i]))
        self.beware(for_both(lambda i: best[i].allocations))
        return for_both(lambda i: replace(best[i], thorough=findings[i].thorough))

    def beware(self, responses: Pair[Floats]) -> None:
        for_both(lambda i: self._movers[i].beware(responses[1 - i]))

    def _next_width(self, i: int, aim: float) -> int:
        """The loss falls about as one over the width, and more steps lower it a little too."""
        blame = 2 * max(self._losses[i], 0) / max(self._gaps[-1], aim)
        excess = self._gaps[-1] / aim * blame**0.3
        growth = np.clip(excess**0.6, 1, 1.25)
        return min(_WIDEST, int(np.ceil(growth * len(self._mixes[i]))))


def _gap(findings: Pair[Findings]) -> float:
    return float(findings[0].payoffs.max() + findings[1].payoffs.max())
