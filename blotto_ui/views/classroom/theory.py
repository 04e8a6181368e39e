"""What the class's pages ask of the pool. Asking again for the same thing starts nothing new."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from blotto_core import Result, Scenario, Solver
from blotto_core.experiments.tournament import Reply, Tournament, best_reply, standings
from blotto_core.files.choices import Choices, Source
from blotto_core.files.entries import Entries, read_entries
from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import game_key
from blotto_core.game.validation import ScenarioError
from blotto_ui.jobs import Job, pool
from blotto_ui.views.classroom.reveal import Field

_EQUILIBRIUM_SECONDS = 60.0
_NEAR = (
    0.05  # Of the nodes' total weight. With a wider gap, a mix is no stand-in for an equilibrium.
)
_REPLY_SECONDS = 5.0


def job(
    owner: str, function: Callable[..., Iterable[Any]], key: str, needs: str | None, **kwargs: Any
) -> Job:
    """The owner's job for this function and key, started if there is none."""
    slot = f"{function.__name__} {key}"
    known = pool().job(owner, slot)
    if known is not None and known.view().state != "stopped":
        return known
    return pool().submit(owner, slot, function, key=key, kwargs=kwargs, needs=needs)


def part(running: Job, show: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
    """What the job found, or else only ``waiting`` or ``failed``, with a sentence."""
    view = running.view()
    if view.state == "done":
        return show(view.item)
    return {"failed" if view.ended else "waiting": view.message}


def is_solved(shown: dict[str, Any]) -> bool:
    return not {"waiting", "failed"} & shown.keys()


def start_equilibrium(owner: str, scenario: Scenario) -> Job:
    return job(owner, _equilibrium, game_key(scenario), scenario.kind, scenario=scenario)


def start_reply(owner: str, field: Field) -> Job:
    scenario, plans = field.tournament.scenario, field.tournament.plans
    return job(owner, _reply, field.digest, scenario.kind, scenario=scenario, plans=plans)


def equilibrium(owner: str, field: Field) -> dict[str, Any]:
    return part(start_equilibrium(owner, field.tournament.scenario), field.against_equilibrium)


def reply(owner: str, field: Field) -> dict[str, Any]:
    return part(start_reply(owner, field), field.against_reply)


PARTS = {"equilibrium": equilibrium, "reply": reply}


def _equilibrium(scenario: Scenario) -> Iterator[Result]:
    # A class can't wait for a cyclic game's proof. The page says that it is an estimate.
    proof = scenario.kind != "cyclic"
    for snapshot in Solver(scenario, time_limit=_EQUILIBRIUM_SECONDS, proof=proof, threads=1):
        yield (result := snapshot.result)
    gap = result.found[1] - result.found[0]
    if result.status == "stopped" and gap > _NEAR * scenario.node_weights.sum():
        raise ScenarioError(
            f"The solver got nowhere near an equilibrium in {_EQUILIBRIUM_SECONDS:g} s. "
            "The game may be too large, or the computer too busy."
        )


def _reply(scenario: Scenario, plans: Floats) -> Iterator[Reply]:
    yield best_reply(scenario, plans, _REPLY_SECONDS)


def play_table(
    scenario: Scenario, source: Source, choices: Choices
) -> Iterator[tuple[Entries, Tournament] | str]:
    """A table's entries and their standings, or why it can't be read."""
    try:
        entries = read_entries(scenario, source, choices)
    except ScenarioError as error:
        yield str(error)
    else:
        yield entries, standings(scenario, entries.plans, entries.names)
