"""Getting the numerical libraries ready, so that compilation stays out of solving time."""

import functools
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from blotto_core.engine.runtime.cache import marker
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Side
from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario


def is_compiled(kind: str) -> bool:
    """Whether the "auto" method can start on this kind of game without compiling."""
    return _marker(kind == "cyclic").exists()


def warm_up(kind: str) -> None:
    """Compile, or load from disk, all that the "auto" method needs for this kind of game."""
    prepare(kind, "auto", proof=True)


def prepare(kind: str, method: str, proof: bool) -> None:
    _blas_controller()
    if kind == "linear":
        _load_flows()
    if method == "auto":
        _load_search(kind == "cyclic")
        if proof:
            _load_proofs(kind == "cyclic")


def single_threaded_blas() -> AbstractContextManager[Any]:
    """The solver's own threads fill the cores, and BLAS's would make its sums unrepeatable."""
    return _blas_controller().limit(limits=1, user_api="blas")


@functools.cache
def _blas_controller() -> Any:
    import scipy.linalg  # noqa: F401 (the controller only sees libraries that are loaded)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _marker(cyclic: bool) -> Path:
    return marker("cyclic" if cyclic else "one-type")


def _tiny_game(kind: str) -> tuple[Side, Mix]:
    ratios = {"homogeneous": [], "linear": [2.0], "cyclic": [2.0, 2.0, 2.0]}[kind]
    amounts = np.ones((3 if kind == "cyclic" else len(ratios) + 1, 2))
    game = Scenario(
        nodes=["a", "b"],
        edges=[("a", "b")],
        player1=amounts,
        player2=amounts,
        C=1,
        kind=kind,
        ratios=ratios,
    )
    side = Side(game, 1)
    return side, Mix([1.0], side.start[None])


@functools.cache
def _load_flows() -> None:
    side, mix = _tiny_game("linear")
    side.unmerge(side.nearest_reachable(mix.allocations))


@functools.cache
def _load_search(cyclic: bool) -> None:
    from blotto_core.engine.matrix.exact import solve_exactly
    from blotto_core.engine.matrix.smoothed import solve_smoothed
    from blotto_core.engine.responses.search.searcher import Searcher
    from blotto_core.engine.sides.scoring import fast_payoffs

    side, mix = _tiny_game("cyclic" if cyclic else "homogeneous")
    clock, even = Clock(np.inf), np.full(2, 0.5)
    Searcher(side, np.random.default_rng(0), clock).quick(mix, mix, 1.0)
    fast_payoffs(side, side.start[None], side.start[None], np.float32)
    solve_exactly(np.eye(2), clock)
    solve_smoothed(np.eye(2, dtype=np.float32), even, even, 1.0, 1.0, 1)


@functools.cache
def _load_proofs(cyclic: bool) -> None:
    from blotto_core.engine.proofs.by_cbc import CbcProver

    side, mix = _tiny_game("cyclic" if cyclic else "homogeneous")
    CbcProver(side, mix, Clock(60)).advance(0.0, 0.0)
    if cyclic:
        from blotto_core.engine.proofs.lagrangian import LagrangianProver
        from blotto_core.engine.proofs.spatial import SpatialProver

        SpatialProver(side, mix).advance(0.0, 1.0)
        LagrangianProver(side, mix, boxes=1000).advance(0.0, 0.5)
    _load_flows()
    with suppress(OSError):
        _marker(cyclic).parent.mkdir(parents=True, exist_ok=True)
        _marker(cyclic).touch()
