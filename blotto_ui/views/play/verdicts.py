"""Who won each node of a round, and why, in words addressed to the student."""

from collections.abc import Sequence
from dataclasses import dataclass

from blotto_core.game.arrays import Floats
from blotto_core.game.elimination import eliminate
from blotto_core.game.payoff import node_scores, type_values
from blotto_core.game.scenario import Scenario, type_names
from blotto_ui.style import text
from blotto_ui.views.play.match import Round

# The solver's allocations carry rounding noise, which must not be called a win.
_NOISE = 1e-7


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
        _verdict(scenario, played, node, float(lead) if abs(lead) > _NOISE * scenario.C else 0.0)
        for node, lead in enumerate(leads)
    ]


def amount(value: float) -> str:
    """A number of robots, however small the game's unit is."""
    return f"{value:.3g}" if 0 < value < 1e-4 else text.number(value, 3)


def _verdict(scenario: Scenario, played: Round, node: int, lead: float) -> Verdict:
    own, opposing = played.own[:, node], played.opposing[:, node]
    side = (lead > 0) - (lead < 0)
    share = abs(float(played.outcomes[node]))
    outright = share >= 1 - _NOISE
    winner = "You win" if side > 0 else "They win"
    part = "outright" if outright else f"{text.number(100 * share, 3)}% of it"

    if not (own.any() or opposing.any()):
        reasons = ["Nobody came."]
    elif scenario.kind == "cyclic":
        reasons = _fights(scenario, own, opposing)
    else:
        worth = type_values(scenario.ratios)
        unit = (
            f"Counted in {type_names(scenario)[0]}, your" if scenario.kind == "linear" else "Your"
        )
        yours, theirs = (amount(float(force @ worth)) for force in (own, opposing))
        reasons = [f"{unit} {yours} against their {theirs}."]
    weight = float(scenario.node_weights[node])
    if side:
        measure = "That counts as a lead" if scenario.kind == "cyclic" else "That is a lead"
        reasons[-1] += (
            f" {measure} of {amount(abs(lead))}, {'at least' if outright else 'short of'} "
            f"C = {text.exact(scenario.C)}."
            + (f" The node is worth {text.exact(weight)}." if weight != 1 else "")
        )
    headline = f"{winner} {part}" if side else "A tie"
    return Verdict(scenario.nodes[node], side, headline, side * share * weight, tuple(reasons))


def _fights(scenario: Scenario, own: Floats, opposing: Floats) -> list[str]:
    """The elimination, step by step."""
    difference = [
        float(a - b) if abs(a - b) > 1e-12 * max(a, b) else 0.0
        for a, b in zip(own, opposing, strict=True)
    ]
    battle, names = eliminate(difference, scenario.ratios), type_names(scenario)
    lines = [f"Like types cancel, leaving {_forces(difference, names)}."]
    before: Sequence[float] = difference
    for step in battle.steps:
        attacker, victim = ("Your", "their") if before[step.predator] > 0 else ("Their", "your")
        lines.append(
            f"{attacker} {amount(step.spent)} {names[step.predator]} cancel "
            f"{victim} {amount(step.destroyed)} {names[step.prey]}."
        )
        before = step.remaining
    if battle.steps:
        lines.append(f"Left standing: {_forces(battle.remaining, names)}.")
    return lines


def _forces(difference: Sequence[float], names: Sequence[str]) -> str:
    sides = []
    for owner, sign in (("your", 1), ("their", -1)):
        forces = [
            f"{amount(sign * left)} {names[robot_type]}"
            for robot_type, left in enumerate(difference)
            if sign * left > 0
        ]
        if forces:
            sides.append(f"{owner} {' + '.join(forces)}")
    return " against ".join(sides) or "nobody"
