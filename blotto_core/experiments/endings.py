"""Why a run ended, in words."""

from blotto_core.engine.records import Result

GAP_REACHED = "the target gap was reached"

# A search that time will cut short keeps up to this share of it to examine its mixes.
_RESERVE = 0.1


def why_it_ended(result: Result, time_limit: float, proof: bool = True) -> str:
    """For a solve that nobody interrupted: what completes "It stopped because"."""
    if result.status == "proved" or (result.status == "estimated" and not proof):
        return GAP_REACHED
    if result.seconds >= (1 - _RESERVE) * time_limit:
        return out_of_time(time_limit)
    return "the bounds could not be narrowed any further"


def out_of_time(time_limit: float) -> str:
    return f"the time limit of {time_limit:g} s ran out"
