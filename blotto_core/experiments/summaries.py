"""Short tables that say how an experiment came out."""

import statistics

from blotto_core.engine.records import Result
from blotto_core.experiments.baselines import DEVIATORS, Baselines, Trial
from blotto_core.experiments.deviations import BASELINE_NAMES
from blotto_core.experiments.fictitious_play import Race
from blotto_core.experiments.table import Row

_ROUNDING = 1e-9  # Of the sum of the node weights.


def baseline_summary(record: Baselines) -> list[Row]:
    """A row per baseline and scheme, with the spread of player 1's utility."""
    return [
        {
            "baseline": f"{baseline}: {name}",
            "deviator": f"player {deviator}",
            "trials": len(utilities),
            "least": min(utilities),
            "median": statistics.median(utilities),
            "most": max(utilities),
        }
        for baseline, name in BASELINE_NAMES.items()
        for deviator in DEVIATORS
        if (utilities := record.utilities(baseline, deviator))
    ]


def race_summary(race: Race) -> list[Row]:
    """A row per algorithm that has started, with the narrowest gap that it found."""
    rows = []
    for name, history in race.histories.items():
        if history:
            best = min(history, key=lambda row: row.U_u - row.U_l)
            rows.append(
                {
                    "algorithm": name,
                    "iterations": len(history),
                    "seconds": history[-1].seconds,
                    "U_l": best.U_l,
                    "U_u": best.U_u,
                    "gap": best.U_u - best.U_l,
                    "strategies": "{} and {}".format(*best.support_sizes),
                }
            )
    return rows


def deviator_loss(trial: Trial, equilibrium: Result) -> float:
    """How much worse than the equilibrium value the deviator did."""
    return (trial.utility - equilibrium.value) * (1 if trial.deviator == 2 else -1)


def count_losses(record: Baselines) -> tuple[int, int]:
    """The trials in which the deviator did worse than the value, and better than is proved."""
    result = record.equilibrium
    tolerance = _ROUNDING * float(result.scenario.node_weights.sum())
    allowed_gain = {1: result.proved[1] - result.value, 2: result.value - result.proved[0]}
    losses = [(deviator_loss(trial, result), trial.deviator) for trial in record.trials]
    return (
        sum(loss > tolerance for loss, _ in losses),
        sum(-loss > allowed_gain[deviator] + tolerance for loss, deviator in losses),
    )
