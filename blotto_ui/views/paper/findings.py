"""Verdicts on the paper's claims. Each is worded from the results that it is given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

from blotto_core import Result, expected_utility
from blotto_core.experiments import Baselines
from blotto_core.experiments.readings import asymmetry
from blotto_core.experiments.summaries import count_losses
from blotto_ui.style import text

Verdict = Literal["agrees", "differs", "open"]

_ROUNDING = 1e-9
_HALF_A_PRINTED_DIGIT = 0.005


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    statement: str


def closing(result: Result) -> Finding:
    low, high = result.found
    if result.status == "stopped":
        return Finding("open", f"The bounds stopped {text.number(high - low, 2)} apart.")
    return Finding("agrees", f"The bounds close. {text.outcome(result)}")


def reported_value(result: Result, reported: float) -> Finding:
    number, band = text.number(reported), text.interval(*result.proved)
    if not _excludes(result, reported):
        return Finding("open", f"The value is proved to lie in {band}, which allows {number}.")
    low, high = result.proved
    player, bound = (1, "at least") if low > reported else (2, "at most")
    guarantee = text.bounds(low, high)[player - 1]
    return Finding(
        "differs",
        f"With the paper's printed inputs the value is not {number}. It is proved to lie in "
        f"{band}: Player {player}'s mix gives {bound} {guarantee} against every possible reply.",
    )


def readings(results: Mapping[str, Result], reported: float) -> Finding:
    number = text.number(reported)
    allowing = [name for name, result in results.items() if not _excludes(result, reported)]
    if allowing:
        return Finding("open", f"{number} is not ruled out for: {', '.join(allowing)}.")
    return Finding(
        "differs",
        f"None of the {len(results)} other ways of reading the inputs gives {number} either: "
        "it lies outside each one's proved band.",
    )


def symmetry(result: Result) -> Finding:
    scenario = result.scenario
    difference = asymmetry(scenario)
    if difference > _ROUNDING:
        return Finding("open", f"The players' reachable sets differ by {text.number(difference)}.")
    copied = expected_utility(scenario, result.player1, result.player1)
    return Finding(
        "differs",
        f"The value is 0 for every C, including {text.exact(scenario.C)}. The two players' "
        f"reachable sets are the same (their vertices differ by {text.number(difference)}), so "
        f"either can copy the other's mix; copying Player 1's gives {text.number(copied)}. "
        f"The solver, which is not told this, proves {text.interval(*result.proved)}.",
    )


def slowing(results: Mapping[float, Result]) -> Finding:
    small, large = min(results), max(results)
    slow, quick = results[small], results[large]
    sentence = (
        f"C = {text.exact(small)} took {duration(slow)}, "
        f"and C = {text.exact(large)} took {duration(quick)}."
    )
    if quick.status != "stopped" and slow.seconds > quick.seconds:
        return Finding("agrees", f"A small C takes longer: {sentence}")
    return Finding("open", sentence)


def deviations(records: Sequence[Baselines]) -> Finding:
    total = sum(record.done for record in records)
    worse = sum(count_losses(record)[0] for record in records)
    impossible = sum(count_losses(record)[1] for record in records)
    counts = f"The deviator did worse than the value in {worse:,} of {total:,} trials"
    if impossible:
        return Finding("differs", f"{counts}, and better than is proved possible in {impossible}.")
    if not total:
        return Finding("open", "No trial was finished.")
    if worse == total:
        return Finding("agrees", f"{counts}.")
    return Finding("agrees", f"{counts}. In the others she gained no more than the proved gap.")


def duration(result: Result, *, until_estimated: bool = False) -> str:
    """The time to reach the gap, which is unknown for a run that has not reached it."""
    if until_estimated and result.status != "stopped":
        searched = list(takewhile(lambda row: row.phase == "search", result.history))
        return f"{text.number(searched[-1].seconds, 2)} s, before the proof"
    seconds = f"{text.number(result.seconds, 2)} s"
    return f"over {seconds}" if result.status == "stopped" else seconds


def _excludes(result: Result, reported: float) -> bool:
    low, high = result.proved
    return not low - _HALF_A_PRINTED_DIGIT <= reported <= high + _HALF_A_PRINTED_DIGIT
