"""One user's solve of one game: started, paused, stepped, superseded."""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import asdict, dataclass, fields, replace

import numpy as np

from blotto_core import Result, Scenario
from blotto_core.engine.options import DEFAULT_TIME_LIMIT, default_gap
from blotto_core.engine.warmup import is_compiled
from blotto_core.game.scenario import game_key
from blotto_ui.hosting.turnstile import TURNSTILE
from blotto_ui.jobs import Across, Job, JobView, SolveProgress
from blotto_ui.jobs.solving import STAND_IN, STOP_SECONDS

# An answer that comes this soon is waited for, which is cheaper and quicker than polling.
_PROMPT_SECONDS = 0.5
# In a full room answers take longer, and drawing the page twice for each would make that worse.
_CROWDED_SECONDS = 5.0
_SLICES = 8  # A wait looks so many times for new input.
_FROM_FILE = "From a file: the bounds are as stated there."


@dataclass(frozen=True)
class Settings:
    """The options of `Solver` that a user chooses. A ``gap`` of None is the game's default."""

    method: str = "auto"
    gap: float | None = None
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 0
    proof: bool = True


def target_gap(scenario: Scenario, settings: Settings) -> float:
    return settings.gap or default_gap(scenario)


def same_but_c(first: Scenario, second: Scenario) -> bool:
    return same_but(first, second, "C")


def same_but(first: Scenario, second: Scenario, *names: str) -> bool:
    """Whether two scenarios differ in no other fields than these."""
    pairs = (
        (getattr(first, field.name), getattr(second, field.name))
        for field in fields(Scenario)
        if field.name not in names
    )
    return all(
        np.array_equal(one, other) if isinstance(one, np.ndarray) else one == other
        for one, other in pairs
    )


def _is_worth_keeping(result: Result) -> bool:
    """Whether an unfinished run has got as far as a background one would."""
    return result.status != "stopped" or result.seconds > STOP_SECONDS


class Run:
    """Keeps a scenario and its result together, so that one never outlives the other.

    ``submit`` takes the arguments of `submit_solve` after the owner. ``crowded`` says whether
    jobs are queueing. ``checkpoint`` is called during waits, and may raise to end them.
    """

    def __init__(
        self,
        scenario: Scenario,
        submit: Callable[..., Job],
        new_across: Callable[[Scenario], Across],
        *,
        crowded: Callable[[], bool] = lambda: False,
        checkpoint: Callable[[], object] = lambda: None,
    ) -> None:
        self.scenario = scenario
        self.settings = Settings()
        self.requests = 0  # Rises whenever the user asks the solver for anything.
        self.beginnings = 0  # Rises with each solve that runs from nothing.
        self.stepping = False  # Whether the latest request was for one iteration.
        self._submit, self._crowded, self._checkpoint = submit, crowded, checkpoint
        self._new_across = new_across
        self._across = new_across(scenario)
        self._lock = threading.RLock()
        self._job: Job | None = None
        self._standing: SolveProgress | None = None  # Shown until the job has something.
        self._adopted: SolveProgress | None = None
        self._warm_start: Result | None = None
        self._retitled: tuple[SolveProgress, SolveProgress] | None = None
        self._wait_until = 0.0

    def view(self) -> JobView:
        """The solve's state. Its item, if any, is a `SolveProgress` of the current scenario."""
        with self._lock:
            idle = JobView("done" if self._standing else "paused")
            view = self._job.view() if self._job else idle
            progress = view.item or self._standing
            message = view.message or (_FROM_FILE if progress and progress is self._adopted else "")
            return replace(view, item=self._own(progress), message=message)

    def result(self) -> Result | None:
        progress = self.view().item
        return progress.result if progress else None

    def change_scenario(self, scenario: Scenario, *, warm: bool = True) -> None:
        """Go over to another game. If ``warm``, its solve starts from this one's strategies."""
        with self._lock:
            if game_key(scenario) != game_key(self.scenario):
                self._warm_start = (self.result() or self._warm_start) if warm else None
                self._note_result()
                self._drop()
            self._go_to(scenario)

    def across(self, stops: Sequence[float]) -> Across:
        """This game at these values of C. They fill in, unless the user has held the solve."""
        with self._lock:
            self._note_result()
            view = self.view()
            if view.state not in ("done", "running", "waiting"):
                self._across.halt()
            elif view.item is not None and (view.ended or _is_worth_keeping(view.item.result)):
                self._across.fill(stops, self.scenario.C)
            return self._across

    def _note_result(self) -> None:
        view = self.view()
        # What a file states has not been checked, and other settings may ask for less.
        if view.item is None or view.message == _FROM_FILE or self.settings != Settings():
            return
        if view.state == "done" or _is_worth_keeping(view.item.result):
            self._across.note(view.item)

    def _go_to(self, scenario: Scenario) -> None:
        self.scenario = scenario
        if not same_but_c(scenario, self._across.scenario):
            self._across.halt()
            self._across = self._new_across(scenario)

    def change_settings(self, settings: Settings) -> None:
        """Solve from the beginning under new settings. A paused run stays paused."""
        with self._lock:
            if settings != self.settings:
                self.settings = settings
                paused = self._job is not None and self._job.view().state == "paused"
                self._drop()
                self._warm_start = None
                if paused:
                    self.reset()

    def adopt(self, result: Result) -> None:
        """Take a finished result, and its scenario, without solving."""
        with self._lock:
            self._drop()
            self._go_to(result.scenario)
            self._standing = self._adopted = SolveProgress(result)

    def ensure_started(self) -> None:
        """Start solving, unless this game has been started, stopped or adopted already."""
        with self._lock:
            if self._stand_in_is_outdone():
                self._standing = self.view().item
                self._start()
            if self._job is not None and self._job.was_cut_off and not self.finished:
                self.go()
            if self._job is not None or self._standing is not None:
                return
            if self.settings == Settings():
                self._standing = self._across.at(self.scenario.C)
            if (prepared := self._standing) is None:
                self._start(warm_start=self._warm_start)
                if self._warm_start and self.scenario.kind != "cyclic" and self._crowded():
                    self._wait_until = time.monotonic() + _CROWDED_SECONDS
            elif prepared.result.status != "proved":
                estimate = prepared if prepared.result.status == "estimated" else None
                self._start(warm_start=prepared.result, estimate=estimate)
                self._wait_until = 0.0

    def _stand_in_is_outdone(self) -> bool:
        """Whether CBC has not finished what the fast method, compiled meanwhile, can take over."""
        if self._job is None or self._job.note != STAND_IN or self.finished:
            return False
        held = self._job.view().state in ("paused", "stopped", "failed")
        return not held and is_compiled(self.scenario.kind)

    def wait_briefly(self) -> None:
        """Give the latest request a moment to finish, or a slow game to show something."""
        job, slow = self._job, self.scenario.kind == "cyclic" and not self.stepping

        def enough(view: JobView) -> object:
            return not view.active or (slow and view.item)

        slice_seconds = (self._wait_until - time.monotonic()) / _SLICES
        with TURNSTILE.aside() if self._is_awaited(enough) else nullcontext():
            while job is not None and self._is_awaited(enough):
                self._checkpoint()
                job.wait_for(enough, slice_seconds)

    def wait_if_crowded(self) -> bool:
        """In a full room, wait some seconds more. Returns whether they ran out."""
        if not self._crowded():
            return False
        self._wait_until = time.monotonic() + _CROWDED_SECONDS
        self.wait_briefly()
        return time.monotonic() >= self._wait_until

    def _is_awaited(self, enough: Callable[[JobView], object]) -> bool:
        in_time = time.monotonic() < self._wait_until
        return in_time and self._job is not None and not enough(self._job.view())

    @property
    def target_gap(self) -> float:
        return target_gap(self.scenario, self.settings)

    @property
    def finished(self) -> bool:
        """Whether running on would add nothing."""
        view = self.view()
        enough = ("proved",) if self.settings.proof else ("proved", "estimated")
        return view.ended and view.item is not None and view.item.result.status in enough

    def go(self) -> None:
        """Resume a paused run, continue a stopped one, or show a finished one over again."""
        with self._lock:
            view = self.view()
            if self._job is not None and not view.ended:
                self._job.resume()
                self._note_request()
            elif self.finished or view.item is None:
                self._standing = None
                self._start(reuse=False)
            else:
                self._standing = self._adopted if self._job is None else view.item
                self._start(warm_start=view.item.result, reuse=False)

    def step(self) -> None:
        """Compute one more iteration, or the first one again if the run has ended."""
        with self._lock:
            if self._job is None or self._job.view().ended:
                self.reset()
            assert self._job is not None
            self._job.step()
            self._note_request(stepping=True)

    def pause(self) -> None:
        if job := self._job:
            job.pause()

    def stop(self) -> None:
        """End the run, and keep the best mixes so far."""
        if job := self._job:
            job.stop()

    def reset(self) -> None:
        """Forget the result, and wait before the first iteration."""
        with self._lock:
            self._standing = self._warm_start = None
            self._start(paused=True, reuse=False)

    def _start(self, **options: object) -> None:
        self._job = self._submit(self.scenario, **asdict(self.settings), **options)
        if not options.get("warm_start") and not options.get("paused"):
            self.beginnings += 1
        self._note_request()

    def _note_request(self, stepping: bool = False) -> None:
        self.stepping = stepping
        self.requests += 1
        self._wait_until = time.monotonic() + _PROMPT_SECONDS

    def _drop(self) -> None:
        self.stop()
        self._job = self._standing = self._adopted = self._retitled = None
        self.requests += 1

    def _own(self, progress: SolveProgress | None) -> SolveProgress | None:
        """The same progress under the scenario's present title and drawing."""
        if progress is None or progress.result.scenario is self.scenario:
            return progress
        source, own = self._retitled or (None, progress)
        # Figures are kept for as long as their result is the same object.
        if source is not progress or own.result.scenario is not self.scenario:
            own = replace(progress, result=replace(progress.result, scenario=self.scenario))
            self._retitled = progress, own
        return own
