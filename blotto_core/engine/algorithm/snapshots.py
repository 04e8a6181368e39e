"""From the loop's inner state to the records that callers see."""

from dataclasses import replace

import numpy as np

from blotto_core.engine.algorithm.loop import Step
from blotto_core.engine.options import Options
from blotto_core.engine.oracles.protocol import Oracle
from blotto_core.engine.records import Iteration, Phase, Result, Snapshot, Subgame
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.restricted import Restricted
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats, frozen
from blotto_core.game.mix import Mix

_SHOWN_STRATEGIES = 30


class Recorder:
    def __init__(self, sides: Pair[Side], oracle: Oracle, options: Options) -> None:
        self._sides = sides
        self._oracle = oracle
        self._options = options
        self._history: list[Iteration] = []
        self._phase: Phase = "search"

    def snapshot(
        self,
        best: Pair[Guarantee],
        latest: Step | None,
        restricted: Restricted,
        seconds: float,
        closing: bool,
    ) -> Snapshot:
        """A closing row of the history holds the result's own figures."""
        best, value = self._played_against_each_other(best)
        if self._sides[0].swamped:  # Search is blind to leads of C, so it estimates nothing.
            best = for_both(lambda i: replace(best[i], found=best[i].ceiling))
        proved = _band(best[0].ceiling, best[1].ceiling)
        solved = latest if latest is not None and latest.subgame_value is not None else None
        if latest is None or closing:
            shown, shown_value = best, value
        elif latest.subgame_value is None:
            shown, shown_value = self._played_against_each_other(latest.pair)
        else:
            shown, shown_value = latest.pair, latest.subgame_value
        if latest is not None:
            self._phase = "search" if solved else "proof"
        self._history.append(
            Iteration(
                *_band(shown[0].found, shown[1].found),
                expected_utility=shown_value,
                seconds=seconds,
                support_sizes=(len(shown[0].mix), len(shown[1].mix)),
                proved=proved,
                phase=self._phase,
            )
        )
        result = Result(
            self._sides[0].scenario,
            value,
            *for_both(lambda i: self._public_mix(i, best[i].mix)),
            found=_band(best[0].found, best[1].found),
            proved=proved,
            history=tuple(self._history),
            seconds=seconds,
            gap=self._options.gap,
            method=self._options.method,
            seed=self._options.seed,
        )
        return Snapshot(result, self._subgame(solved, restricted) if solved else None)

    def _played_against_each_other(self, pair: Pair[Guarantee]) -> tuple[Pair[Guarantee], float]:
        """The expected utility. Each mix's strategies also count as responses to the other."""
        first, second = pair[0].mix, pair[1].mix
        matrix = self._oracle.payoff_matrix(first.allocations, second.allocations)
        gains, losses = matrix @ second.probabilities, first.probabilities @ matrix
        pair = (
            pair[0].learn(Findings(second.allocations, -losses)),
            pair[1].learn(Findings(first.allocations, gains)),
        )
        value = float(first.probabilities @ gains)
        return pair, max(-pair[0].found, min(pair[1].found, value)) + 0.0

    def _public_mix(self, i: int, mix: Mix) -> Mix:
        order = np.argsort(-mix.probabilities, kind="stable")
        return Mix(mix.probabilities[order], self._sides[i].unmerge(mix.allocations[order]))

    def _subgame(self, latest: Step, restricted: Restricted) -> Subgame:
        def likeliest(i: int) -> tuple[Floats, Floats]:
            strategies = restricted[i]
            chances = strategies.probabilities[: strategies.solved_count]
            kept = np.sort(np.argsort(-chances, kind="stable")[:_SHOWN_STRATEGIES])
            return strategies.allocations[kept], chances[kept]

        shown = for_both(likeliest)
        return Subgame(
            payoffs=frozen(self._oracle.payoff_matrix(shown[0][0], shown[1][0])),
            allocations=for_both(lambda i: frozen(self._sides[i].unmerge(shown[i][0]))),
            probabilities=for_both(lambda i: frozen(shown[i][1])),
            responses=for_both(
                lambda i: frozen(self._sides[i].unmerge(latest.pair[1 - i].response[None])[0])
            ),
            sizes=for_both(lambda i: restricted[i].solved_count),
        )


def _band(player2_gets: float, player1_gets: float) -> tuple[float, float]:
    return 0.0 - player2_gets, player1_gets + 0.0
