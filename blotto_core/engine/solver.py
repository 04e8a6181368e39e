"""The public face of the double-oracle loop."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from blotto_core.engine.algorithm.loop import DoubleOracle
from blotto_core.engine.algorithm.snapshots import Recorder
from blotto_core.engine.options import DEFAULT_TIME_LIMIT, Options, check_options
from blotto_core.engine.oracles.protocol import Oracle
from blotto_core.engine.records import Result, Snapshot
from blotto_core.engine.responses.exact.lattice import common_step, on_lattice
from blotto_core.engine.responses.milp.loading import cbc_problem
from blotto_core.engine.runtime.blas import single_threaded_blas
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.side import Side
from blotto_core.game.mix import Mix, merged
from blotto_core.game.scenario import Scenario, game_key
from blotto_core.game.validation import ScenarioError, check_positive


class Solver:
    """A run that can be watched, stopped and resumed. The options are those of `solve`.

    Iterating yields a `Snapshot` per iteration. The clock runs only while the solver works, so
    leaving the ``for`` loop is a pause, and iterating again, or `run`, goes on from there.

    >>> from blotto_core import preset
    >>> solver = Solver(preset("one-g2"))
    >>> next(iter(solver)).result.status
    'stopped'
    >>> solver.run().status
    'proved'
    """

    def __init__(
        self,
        scenario: Scenario,
        *,
        gap: float | None = None,
        time_limit: float = DEFAULT_TIME_LIMIT,
        method: str = "auto",
        seed: int = 0,
        proof: bool = True,
        warm_start: Result | None = None,
        threads: int = 2,
    ) -> None:
        self._options = check_options(scenario, gap, method, seed, proof, threads)
        self._clock = Clock(check_positive("time_limit", time_limit))
        if warm_start is not None and not isinstance(warm_start, Result):
            raise ScenarioError(
                f"warm_start: expected a Result, got a {type(warm_start).__name__}."
            )
        self._time_limit = self._clock.limit
        self._wrapped_up = False
        self._latest: Result | None = None
        sides = Side(scenario, 1), Side(scenario, 2)
        rng = np.random.default_rng([self._options.seed, 0])
        borrows = warm_start is not None and game_key(warm_start.scenario) != game_key(scenario)
        first = for_both(lambda i: _first_mix(sides[i], warm_start, borrows, rng))
        oracle = _oracle(sides, self._options, self._clock, borrows)
        self._loop = DoubleOracle(sides, first, oracle, self._options)
        self._recorder = Recorder(sides, oracle, self._options)

    @property
    def result(self) -> Result:
        """The best result so far. Before the first iteration, that iteration is run."""
        return self._latest or self._step().result

    def stop(self) -> None:
        """End the iteration under way, or the next one, with the best result so far.

        It may be called from any thread. A call to CBC cannot be cut short.
        """
        self._clock.stop_requested.set()

    def run(self, time_limit: float | None = None) -> Result:
        """Go on to the end. A new ``time_limit`` counts the time already spent."""
        if time_limit is not None:
            self._time_limit = check_positive("time_limit", time_limit)
            self._wrapped_up = False
        for _ in self:
            pass
        return self.result

    def __iter__(self) -> Iterator[Snapshot]:
        while not (self._loop.finished or self._wrapped_up):
            yield self._step()
            if self._clock.stop_requested.is_set():
                self._clock.stop_requested.clear()
                return

    def _step(self) -> Snapshot:
        loop, clock, latest = self._loop, self._clock, None
        with single_threaded_blas(), clock.running():
            # A search that time will cut short keeps a moment to examine and prove its mixes.
            reserve = min(2.0, 0.1 * self._time_limit) if loop.needs_wrap_up else 0.0
            clock.limit, clock.closing = self._time_limit - reserve, False
            with suppress(Interrupted):
                if loop.report.pair is None or not clock.expired:
                    latest = loop.step()
            if clock.seconds_left <= 0 and not loop.finished:
                self._wrapped_up = True
                if loop.needs_wrap_up:
                    clock.limit, clock.closing = self._time_limit - reserve / 3, True
                    loop.report_leaders()
                    loop.report.examine()
                    clock.limit = self._time_limit + min(0.2, reserve / 3)
                    loop.report.prove(clock)
            assert loop.report.pair is not None
            closing = loop.finished or self._wrapped_up or clock.stop_requested.is_set()
            snapshot = self._recorder.snapshot(
                loop.report.pair, latest, loop.restricted, clock.seconds, closing
            )
        self._latest = snapshot.result
        return snapshot


def solve(
    scenario: Scenario,
    *,
    gap: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    method: str = "auto",
    seed: int = 0,
    proof: bool = True,
    warm_start: Result | None = None,
    threads: int = 2,
) -> Result:
    """Find an equilibrium by the double-oracle algorithm (An and Zhou, Algorithm 1).

    gap: the widest acceptable band around the value; 1e-6, or 0.02 for cyclic robots
        unless they are whole and few.
    time_limit: seconds of solving, without compilation.
    method: "auto" (compiled search, then proofs), "milp" (one exact CBC response per player and
        iteration) or "paper" (the same, in the paper's big-M form).
    seed: a run that ends by itself is repeatable from it.
    proof: False returns as soon as the status is "estimated".
    warm_start: a result whose strategies to start from. One with other numbers of nodes or
        types is ignored.
    threads: 2 works on both players at once, with the same result as 1.

    >>> from blotto_core import preset
    >>> result = solve(preset("one-g2"))
    >>> result.status, round(result.value, 6)
    ('proved', -0.1)
    """
    return Solver(
        scenario,
        gap=gap,
        time_limit=time_limit,
        method=method,
        seed=seed,
        proof=proof,
        warm_start=warm_start,
        threads=threads,
    ).run()


def _first_mix(
    side: Side, warm_start: Result | None, borrows: bool, rng: np.random.Generator
) -> Mix:
    if warm_start is None or warm_start.scenario.player1.shape != side.scenario.player1.shape:
        return Mix([1.0], side.random_vertex(rng)[None])
    mix = warm_start.mix(side.player)
    allocations = side.nearest_reachable(side.merge(mix.allocations))
    if borrows and common_step(side):
        # One amount off the lattice breeds more, and responses to them are no longer exact.
        return Mix(*merged(mix.probabilities, on_lattice(side, allocations[:, 0])[:, None]))
    return Mix(mix.probabilities, allocations)


def _oracle(sides: Pair[Side], options: Options, clock: Clock, borrows: bool) -> Oracle:
    # Imported here so that describing a game does not load numba and CBC.
    if options.method == "auto" and sides[0].cyclic and not sides[0].whole:
        from blotto_core.engine.oracles.cyclic import CyclicOracle

        return CyclicOracle(sides, clock, options, borrows)
    if options.method == "auto":
        from blotto_core.engine.oracles.auto import SearchOracle

        return SearchOracle(sides, clock, options)
    if problem := cbc_problem():
        raise ScenarioError(
            f"method: {options.method} needs the CBC solver, which could not be loaded: {problem}. "
            "Method auto works without it."
        )
    from blotto_core.engine.oracles.by_milp import ExactOracle
    from blotto_core.engine.responses.milp.compact import compact_form
    from blotto_core.engine.responses.milp.paper import paper_form

    # Near a tie, the paper's large constants can hide a slightly better response.
    formulations = (paper_form, compact_form) if options.method == "paper" else (compact_form,)
    return ExactOracle(sides, formulations, clock, options.seed)
