"""Who won each node of a round, and why, in words addressed to the student."""

from collections.abc import Sequence
from dataclasses import dataclass

from blotto_core.game.arrays import Floats
from blotto_core.game.elimination import eliminate
from blotto_core.game.payoff import node_scores, type_values
from blotto_core.game.scenario import Scenario, type_names
from blotto_ui.figures.parts import percent
from blotto_ui.style import text
from blotto_ui.views.play.match import DUST, Round

_LEAST_SHOWN = 1e-4


@dataclass(frozen=True)
class Verdict:
    """``side`` is 1 if the student won the node, −1 if the opponent did, and 0 for a tie."""

    node: str
    side: int
    headline: str
    points: float
    reasons: tuple[str, ...]


def verdicts(scenario: Scenario, played: Round) -> list[Verdict]:
    leads = node_scores(scenario, played.own, played.opposing)
    return [
        _verdict(scenario, played, node, float(lead) if abs(lead) > DUST * scenario.C else 0.0)
        for node, lead in enumerate(leads)
    ]


def _amount(scenario: Scenario, value: float) -> str:
    """A number of robots. It has an exponent only where the game's own unit is that small."""
    if not 0 < value < _LEAST_SHOWN:
        return text.number(value, 3)
    return f"{value:.3g}" if scenario.C < 100 * _LEAST_SHOWN else f"under {_LEAST_SHOWN:g}"


def _verdict(scenario: Scenario, played: Round, node: int, lead: float) -> Verdict:
    own, opposing = played.own[:, node], played.opposing[:, node]
    side = (lead > 0) - (lead < 0)
    share = abs(float(played.outcomes[node]))
    outright = share >= 1 - DUST
    winner = "You win" if side > 0 else "They win"
    part = "outright" if outright else f"{percent(share)} of it"

    if not (own.any() or opposing.any()):
        reasons = ["Nobody came."]
    elif scenario.kind == "cyclic":
        reasons = _fights(scenario, own, opposing)
    else:
        worth = type_values(scenario.ratios)
        unit = (
            f"Counted in {type_names(scenario)[0]}, your" if scenario.kind == "linear" else "Your"
        )
        yours, theirs = (_amount(scenario, float(force @ worth)) for force in (own, opposing))
        reasons = [f"{unit} {yours} against their {theirs}."]
    weight = float(scenario.node_weights[node])
    if side:
        measure = "That counts as a lead" if scenario.kind == "cyclic" else "That is a lead"
        reasons[-1] += (
            f" {measure} of {_amount(scenario, abs(lead))}, "
            f"{'at least' if outright else 'short of'} C = {text.exact(scenario.C)}."
            + (f" The node is worth {text.exact(weight)}." if weight != 1 else "")
        )
    headline = f"{winner} {part}" if side else "A tie"
    return Verdict(scenario.nodes[node], side, headline, side * share * weight, tuple(reasons))


def _fights(scenario: Scenario, own: Floats, opposing: Floats) -> list[str]:
    """The elimination, step by step."""
    difference = [
        float(a - b) if abs(a - b) > DUST * min(max(a, b), scenario.C) else 0.0
        for a, b in zip(own, opposing, strict=True)
    ]
    battle, names = eliminate(difference, scenario.ratios), type_names(scenario)
    lines = [f"Like types cancel, leaving {_forces(scenario, difference)}."]
    before: Sequence[float] = difference
    for step in battle.steps:
        attacker, victim = ("Your", "their") if before[step.predator] > 0 else ("Their", "your")
        before = step.remaining
        if max(step.spent, step.destroyed) <= DUST * scenario.C:
            continue
        lines.append(
            f"{attacker} {_amount(scenario, step.spent)} {names[step.predator]} cancel "
            f"{victim} {_amount(scenario, step.destroyed)} {names[step.prey]}."
        )
    if len(lines) > 1:
        lines.append(f"Left standing: {_forces(scenario, battle.remaining)}.")
    return lines


def _forces(scenario: Scenario, difference: Sequence[float]) -> str:
    sides = []
    for owner, sign in (("your", 1), ("their", -1)):
        forces = [
            f"{_amount(scenario, sign * left)} {type_names(scenario)[robot_type]}"
            for robot_type, left in enumerate(difference)
            if sign * left > DUST * scenario.C
        ]
        if forces:
            sides.append(f"{owner} {' + '.join(forces)}")
    return " against ".join(sides) or "nobody"
