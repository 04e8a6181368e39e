"""When the loop should stop iterating and try to settle."""

from blotto_core.engine.runtime.pairs import Pair
from blotto_core.engine.sides.guarantee import Guarantee, found_gap, proved_gap

# After this many iterations without a new strategy, only a proof can help.
_PATIENCE = 3
_LEAST_HEAD_START = 0.6
_THINNING = 1.1  # Times the aim.
# Mixes that are proved already are improved only to leave room for thinning. With more strategies
# than this, that takes seconds and leaves them wide.
_WIDEST_IMPROVED = 500


class Pace:
    def __init__(
        self, gap: float, first_aim: float, head_start: float, total_weight: float
    ) -> None:
        self._gap = gap
        self.aim = first_aim * gap  # The found gap that the next mixes to be proved must have.
        self.latest_gap = 0.05 * total_weight  # The size of the gains that matter now.
        self._head_start = head_start  # The share of the aim that quick search must reach.
        self._barren_iterations = 0

    @property
    def stuck(self) -> bool:
        return self._barren_iterations >= _PATIENCE

    @property
    def aim_when_thinned(self) -> float:
        """Narrow mixes are quicker to prove, which is worth some of a proof's slack."""
        return min(self._gap, _THINNING * self.aim)

    def count_iteration(self, pair: Pair[Guarantee], added: int) -> None:
        self.latest_gap = max(found_gap(pair), self.aim / 2)
        self._barren_iterations = 0 if added else self._barren_iterations + 1

    def is_time_to_settle(self, leaders: Pair[Guarantee]) -> bool:
        share = 1 if all(each.examined for each in leaders) else self._head_start
        is_wide = min(len(each.mix) for each in leaders) > _WIDEST_IMPROVED
        is_done = is_wide and proved_gap(leaders) <= self._gap
        return is_done or self.stuck or found_gap(leaders) <= share * self.aim

    def is_time_to_estimate(self, leaders: Pair[Guarantee]) -> bool:
        """An estimate need not wait for mixes that leave a proof its room."""
        return found_gap(leaders) <= self._head_start * self._gap

    def allow_for_flattery(self, seeming: Pair[Guarantee], examined: Pair[Guarantee]) -> None:
        """Examining is slow, so the next mixes must allow for as much flattery as these had."""
        honest_share = max(found_gap(seeming), 0) / found_gap(examined)
        self._head_start = max(_LEAST_HEAD_START, min(self._head_start, 0.85 * honest_share))

    def take_heart(self) -> None:
        """A strategy has turned up that quick search had missed."""
        self._barren_iterations = 0

    def tighten(self, aim: float) -> None:
        self.aim = min(self.aim, aim)
