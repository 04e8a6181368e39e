"""The elimination transformation of cyclic robots (An and Zhou, section IV-B)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from blotto_core.game import validation

# Amounts such as 0.1 + 0.2 against 0.3 are meant as a tie.
_TIE_TOLERANCE = Fraction(1, 10**12)


@dataclass(frozen=True)
class EliminationStep:
    """One fight: ``spent`` robots of type ``predator`` cancel ``destroyed`` of type ``prey``.

    Types count from 0. ``remaining`` is the difference afterwards, positive for player 1.
    """

    predator: int
    prey: int
    spent: float
    destroyed: float
    remaining: tuple[float, ...]


@dataclass(frozen=True)
class Elimination:
    """The fights on one node, what survives them, and the winner: 1, 2, or 0 for a tie."""

    steps: tuple[EliminationStep, ...]
    remaining: tuple[float, ...]
    winner: int


def eliminate(difference: Sequence[float], ratios: Sequence[float]) -> Elimination:
    """Fight out player 1's amounts minus player 2's, until one side alone has robots.

    >>> eliminate([4, 2, -7], [2, 2, 2]).remaining
    (0.0, 0.0, -1.0)
    """
    _, checked = validation.check_robots("cyclic", ratios)
    amounts = validation.check_list("difference", difference, "three numbers")
    if len(amounts) != 3:
        raise validation.ScenarioError(f"difference: expected 3 numbers, got {len(amounts)}.")
    numbers = [validation.check_number("difference", amount) for amount in amounts]
    return eliminate_in_order(numbers, checked, order=(0, 2, 1))


def eliminate_in_order(
    difference: Sequence[float], ratios: Sequence[float], order: Sequence[int]
) -> Elimination:
    """Let each type in ``order`` fight the next in the cycle.

    With four or more types the order can change the winner, which is why games refuse them.
    """
    left = [Fraction(amount) for amount in difference]
    steps = []
    for predator in order:
        prey = (predator + 1) % len(left)
        if left[predator] * left[prey] >= 0:
            continue
        ratio = Fraction(ratios[predator])
        strength, targets = abs(left[predator]) * ratio, abs(left[prey])
        destroyed = min(strength, targets)
        if abs(strength - targets) <= _TIE_TOLERANCE * targets:
            left[predator] = left[prey] = Fraction(0)
        else:
            left[predator] *= 1 - destroyed / strength
            left[prey] *= 1 - destroyed / targets
        remaining = tuple(map(float, left))
        steps.append(
            EliminationStep(predator, prey, float(destroyed / ratio), float(destroyed), remaining)
        )
    winner = 1 if max(left) > 0 else 2 if min(left) < 0 else 0
    return Elimination(tuple(steps), tuple(map(float, left)), winner)
