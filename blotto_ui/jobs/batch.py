"""Several jobs that make up one experiment. Workers import this module, so it has no Streamlit."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from blotto_core import Result, Scenario, Solver
from blotto_core.engine.responses.milp.loading import cbc_problem
from blotto_core.experiments import Baselines, Race
from blotto_core.experiments.running import TIME_LIMIT
from blotto_core.game.scenario import game_key
from blotto_ui.jobs.job import Job
from blotto_ui.jobs.pool import Pool

Items = Mapping[Any, Any]

# A method for work that is best shown one exact reply at a time, but must not depend on CBC.
STEPWISE = "milp if possible"

# On top of the time limit, before a silent worker counts as hung.
_GRACE = 120.0


@dataclass(frozen=True)
class Work:
    """One job: a generator function, with its game and its other arguments."""

    function: Callable[..., Iterable[Any]]
    scenario: Scenario
    options: Mapping[str, Hashable]

    def steps(self) -> Iterable[Any]:
        options = dict(self.options)
        if options.get("method") == STEPWISE:
            options["method"] = "auto" if cbc_problem() else "milp"
        return self.function(self.scenario, **options)


def solving(scenario: Scenario, **options: Hashable) -> Work:
    """A solve from scratch, on one core so that several can be compared. Its items are results."""
    return Work(_results, scenario, options)


def _results(scenario: Scenario, **options: Any) -> Iterator[Result]:
    for snapshot in Solver(scenario, threads=1, **options):
        yield snapshot.result


def _perform(work: Work) -> Iterator[Any]:
    yield from work.steps()


class Batch:
    """Starts each piece of work as a job, under its label."""

    def __init__(self, pool: Pool, owner: str, name: str, works: Mapping[Any, Work]) -> None:
        self.works = works
        self._pool, self._owner, self._name = pool, owner, name
        self._jobs: dict[Any, Job] = {}
        self.retry()

    def retry(self) -> None:
        """Start, from its beginning, each piece of work that has not run to its end."""
        for slot, (label, work) in enumerate(self.works.items()):
            if label not in self._jobs or self._jobs[label].view().state != "done":
                self._jobs[label] = self._submit(f"{self._name} {slot}", work)

    def _submit(self, slot: str, work: Work) -> Job:
        options: Mapping[str, Any] = work.options
        only_milp = options.get("method", "auto") != "auto"
        return self._pool.submit(
            self._owner,
            slot,
            _perform,
            key=(work.function, game_key(work.scenario), frozenset(options.items())),
            kwargs={"work": work},
            needs=None if only_milp and work.function is _results else work.scenario.kind,
            blocking=only_milp,
            step_timeout=options.get("time_limit", TIME_LIMIT) + _GRACE,
        )

    def items(self) -> dict[Any, Any]:
        """The latest item of each job that has one."""
        views = {label: job.view() for label, job in self._jobs.items()}
        return {label: view.item for label, view in views.items() if view.item is not None}

    def version(self) -> int:
        """Rises whenever there is something new to show."""
        return sum(job.view().version for job in self._jobs.values())

    def active(self) -> bool:
        return any(job.view().active for job in self._jobs.values())

    def finished(self) -> bool:
        """Whether every job ran to its end."""
        return all(job.view().state == "done" for job in self._jobs.values())

    def progress(self) -> tuple[int, int, str]:
        """What is done, out of how many, and the name of one: a trial, iteration or solve."""
        views = [job.view() for job in self._jobs.values()]
        counted = [view.item for view in views if isinstance(view.item, Baselines | Race)]
        if not counted:
            return sum(view.state == "done" for view in views), len(views), "solve"
        noun = "trial" if isinstance(counted[0], Baselines) else "iteration"
        return sum(item.done for item in counted), counted[0].total * len(views), noun

    def waiting_message(self) -> str:
        """Why nothing is running, if that is so."""
        views = [job.view() for job in self._jobs.values()]
        if any(view.state == "running" for view in views):
            return ""
        return next((view.message for view in views if view.active and view.message), "")

    def failures(self) -> list[str]:
        """The messages of jobs that ended early through no wish of the user's."""
        views = [job.view() for job in self._jobs.values()]
        early = [view.message for view in views if view.state in ("failed", "stopped")]
        return list(dict.fromkeys(filter(None, early)))

    def stop(self) -> None:
        for job in self._jobs.values():
            job.stop()
