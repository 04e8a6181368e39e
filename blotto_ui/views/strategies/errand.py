"""Work that a view wants done on the game it shows, without waiting for it."""

import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from blotto_core import Result
from blotto_core.game.scenario import game_key
from blotto_ui.frame import state
from blotto_ui.frame.refresh import Sight, follow
from blotto_ui.jobs import Job, JobView, pool

_STANDSTILL = 0.5  # A game that a slider only passes through gets no work.
_ROUGH_SECONDS = 3.0
_EVERY = 0.5


@dataclass
class _Errand:
    key: Hashable
    due: float
    job: Job | None = None


def show(
    name: str,
    result: Result,
    steps: Callable[..., Iterable[Any]],
    arguments: Mapping[str, Hashable],
    draw: Callable[[JobView], object],
    *,
    unasked: bool = False,
) -> None:
    """Run ``steps(result, **arguments)`` in a worker, and ``draw`` it as it goes on.

    It runs once for a game, and once more if it began from a rough result. Visitors who ask the
    same share one run. Work that is ``unasked`` has long steps, and waits for a crowd to pass.
    """
    rough = result.status == "stopped"
    settings = state.settings()
    key = (game_key(result.scenario), rough, settings, *arguments.values())

    def is_known() -> bool:
        entry = pool().recall(steps, key)
        return entry is not None and entry.finished

    errand: _Errand | None = state.remembered(f"errand_{name}", None)
    if errand is None or errand.key != key or (errand.job and _has_lost_its_run(errand.job)):
        if errand is not None and errand.job is not None:
            errand.job.stop()
        at_once = errand is None or errand.key == key or is_known()
        errand = _Errand(key, time.monotonic() + _STANDSTILL * (not at_once))
        state.remember(f"errand_{name}", errand)
    too_early = rough and result.seconds < _ROUGH_SECONDS and state.run().view().active

    def view() -> JobView:
        due = errand.job is None and not too_early and time.monotonic() >= errand.due
        if due and (is_known() or not (unasked and pool().crowded())):
            errand.job = pool().submit(
                state.user_id(),
                name,
                steps,
                key=key,
                kwargs={"result": result, **arguments},
                needs=result.scenario.kind,
                blocking=unasked,
                lengthy=True,
            )
        if errand.job is None:
            return JobView("waiting")
        state.run_while_shown(name, errand.job)
        return errand.job.view()

    def look() -> Sight:
        now = view()
        return Sight(now.active and not too_early, (now.item, now.message), _EVERY)

    follow(name, lambda: draw(view()), look, alone=True)


def _has_lost_its_run(job: Job) -> bool:
    """The pool stops the work of a tab that has been away, and a pause leaves a shared run.

    Asking anew then finds that run, or its result, where going on would compute it all again.
    """
    now = job.view().state
    return now == "stopped" or (now == "paused" and pool().worker_pid(job) is None)
