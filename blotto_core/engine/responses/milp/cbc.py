"""A thin layer over python-mip: flows in, findings out, and CBC kept quiet and in bounds."""

import ctypes
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import mip
import mip.cbc
import numpy as np

from blotto_core.engine.runtime.sleep import repeated_after_sleep, time_awake
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.mix import Mix

# CBC is not known to be safe in threads, and hiding its output affects the whole process.
_LOCK = threading.Lock()
# CBC's tolerances are absolute, so the weights are scaled to this total.
_OBJECTIVE_SCALE = 1e6
_CUTOFF_INCREMENT = 1e-7
# What a ceiling from CBC is raised by for those tolerances, as a share of the total weight.
CBC_MARGIN = 1e-10
_CYCLIC_MARGIN = 5e-8  # Near a tie, big-M rows lose more. Whole robots are never that near.
# Smaller terms are left by rounding, and the margin covers them. They would ruin CBC's scaling, and
# it would call a response optimal that is whole nodes short.
_DUST = 1e-11
_UNLIMITED_NODES = 2**31 - 1
# CBC does not look at its clock at first. That phase lasts up to a second for this many rows and
# columns together, and grows with their square.
_SIZE_FOR_A_SECOND = 4000


class OutOfTime(Exception):
    """The model is too large, or took too long to build, for the time that is left."""


class ResponseModel:
    """One side's flows in a CBC model. Amounts are in units of C."""

    def __init__(self, side: Side, deadline: float) -> None:
        self._deadline = deadline
        self._size = 0
        self.mip = mip.Model(sense=mip.MINIMIZE, solver_name=mip.CBC)
        self.mip.verbose = 0
        self._scale = _OBJECTIVE_SCALE / (side.total_weight or 1)
        self._constant = 0.0
        self.flows = []
        self.amounts: list[list[mip.LinExpr]] = []
        # Whole robots are counted one by one, and the others in units of C.
        unit = 1.0 if side.whole else side.C
        for network in side.networks:
            flows: list[mip.Var] = []
            for supply, count in zip(network.supply, np.diff(network.first_out), strict=True):
                leaving = [self.variable(0, supply / unit) for _ in range(count)]
                flows += leaving
                self.require(mip.xsum(leaving) == supply / unit)
            for flow in flows if side.whole else ():
                flow.var_type = mip.INTEGER
            self.flows.append(flows)
            arriving = np.split(network.moves_in, network.first_in[1:-1])
            scale = unit / side.C
            self.amounts.append([scale * mip.xsum(flows[m] for m in moves) for moves in arriving])

    def variable(self, low: float, high: float, payoff: float = 0.0) -> mip.Var:
        """A variable that earns ``payoff`` per unit."""
        self._grow()
        return self.mip.add_var(lb=low, ub=high, obj=-self._scale * payoff)

    def binary(self) -> mip.Var:
        self._grow()
        return self.mip.add_var(var_type=mip.BINARY)

    def earn(self, payoff: float) -> None:
        self._constant += payoff

    def require(self, constraint: mip.LinExpr) -> None:
        self._grow()
        terms = constraint.expr
        for variable, factor in list(terms.items()):
            if abs(factor) < _DUST and abs(factor) * variable.ub < _DUST:
                del terms[variable]
        self.mip.add_constr(constraint)

    def _grow(self) -> None:
        self._size += 1
        if (self._size / _SIZE_FOR_A_SECOND) ** 2 > self.seconds_left() + 1:
            raise OutOfTime

    def seconds_left(self) -> float:
        left = self._deadline - time_awake()
        if left <= 0:
            raise OutOfTime
        return left

    def to_payoff(self, objective: float) -> float:
        return self._constant - objective / self._scale


Formulation = Callable[[ResponseModel, Side, Mix], None]


def respond_by_cbc(
    formulation: Formulation,
    side: Side,
    opponent: Mix,
    seconds: float,
    *,
    max_nodes: int | None = None,
    fair_share: bool = False,
) -> Findings:
    """The best response, or what CBC has when a limit ends the call.

    ``fair_share`` leaves half of the time to the other player, who may be waiting for CBC.
    """
    if not len(side.free_nodes):
        only = side.high[None]
        return Findings(only, side.payoffs(only, opponent), side.simple_ceiling(opponent))
    deadline = time_awake() + seconds
    with _LOCK, _standard_output_hidden():
        if fair_share:
            deadline = min(deadline, time_awake() + seconds / 2)
        try:
            model, ceiling = _solve(formulation, side, opponent, deadline, max_nodes)
        except OutOfTime:
            return side.no_findings()
        allocations = side.no_findings().allocations
        if model.mip.num_solutions:
            flows = [np.array([flow.x for flow in row], dtype=np.float64) for row in model.flows]
            allocations = side.arrivals(flows)[None]
        del model
    payoffs = side.payoffs(allocations, opponent)
    margin = _CYCLIC_MARGIN if side.cyclic and not side.whole else CBC_MARGIN
    ceiling += margin * side.total_weight + side.rounding_margin
    # A ceiling that CBC's own response beats shows numerical trouble, and proves nothing.
    return Findings(allocations, payoffs, ceiling if (payoffs <= ceiling).all() else np.inf)


@repeated_after_sleep
def _solve(
    formulation: Formulation, side: Side, opponent: Mix, deadline: float, max_nodes: int | None
) -> tuple[ResponseModel, float]:
    model = ResponseModel(side, deadline)
    formulation(model, side, opponent)
    return model, _optimise(model, max_nodes or _UNLIMITED_NODES)


def _optimise(model: ResponseModel, max_nodes: int) -> float:
    program = model.mip
    if not program.num_int:  # Or CBC would print its log, even when told not to.
        program.add_var(var_type=mip.BINARY)
    program.cuts = program.preprocess = program.clique = 0
    program.max_mip_gap = program.max_mip_gap_abs = 0
    program.integer_tol = program.infeas_tol = program.opt_tol = 1e-9
    settings = {"increment": _CUTOFF_INCREMENT, "heur": "off", "timeMode": "elapsed"}
    for name, value in settings.items():
        mip.cbc.cbc_set_parameter(program.solver, name, str(value))
    status = program.optimize(max_seconds=model.seconds_left(), max_nodes=max_nodes)
    if status == mip.OptimizationStatus.OPTIMAL:
        return model.to_payoff(program.objective_value)
    unfinished = (mip.OptimizationStatus.FEASIBLE, mip.OptimizationStatus.NO_SOLUTION_FOUND)
    bound = program.objective_bound
    if status in unfinished and bound is not None and abs(bound) < 1e30:
        return model.to_payoff(bound)
    return np.inf


@contextmanager
def _standard_output_hidden() -> Iterator[None]:
    """Whatever CBC prints despite its settings would spoil a command's JSON or CSV."""
    if sys.platform == "win32":
        # CBC has its own C library there, which would write on to the closed handle's next owner.
        yield
        return
    if sys.stdout is not None:
        sys.stdout.flush()
    try:
        saved = os.dup(1)
    except OSError:  # A process without a console has nothing to hide.
        yield
        return
    try:
        with open(os.devnull, "wb") as sink:
            os.dup2(sink.fileno(), 1)
        yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)
