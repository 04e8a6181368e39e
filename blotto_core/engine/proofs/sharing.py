"""Curves that were convolved from others, and can say how their robots are best shared out."""

from dataclasses import dataclass

import numpy as np

from blotto_core.engine.proofs.convolution import best_share, convolve
from blotto_core.game.arrays import Floats


@dataclass(frozen=True)
class Group:
    """The most that some takers earn together from at most so many robots."""

    curve: Floats
    parts: "int | tuple[Group, ...]"  # One taker's number, or the groups that it was made from.
    besides: float = 0.0  # Robots that the group has before its curve begins.

    def joined(self, other: "Group", most: float, tolerance: float) -> "Group":
        return Group(convolve(self.curve, other.curve, most, tolerance), (self, other))

    def given(self, besides: float, most: float) -> "Group":
        """The group with ``besides`` robots in hand, as a curve over up to ``most`` more."""
        further = self.curve[0] - besides
        amounts = np.concatenate([[0], further[(further > 0) & (further < most)], [most]])
        amounts = amounts[: len(amounts) if most else 1]
        curve = np.array([amounts, np.interp(amounts, further, self.curve[1])])
        return Group(curve, (self,), besides)

    def share_out(self, amounts: Floats) -> None:
        """Write each taker's best amount, when the group gets all that it can use."""
        waiting = [(self, np.inf)]
        while waiting:
            group, total = waiting.pop()
            total = min(total, group.curve[0, -1]) + group.besides
            if isinstance(group.parts, int):
                amounts[group.parts] = total
            elif len(group.parts) == 1:
                waiting.append((group.parts[0], total))
            else:
                first, second = group.parts
                share = best_share(first.curve, second.curve, total)
                waiting += [(first, share), (second, total - share)]
