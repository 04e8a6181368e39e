"""Compiling ahead of need. Otherwise each kernel is compiled when a solve first calls it."""

import functools
from contextlib import suppress

import numpy as np

from blotto_core.engine.runtime.cache import marker
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Side
from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario

LONGEST_COMPILATION = 900.0  # Seconds. Then it has hung.
WHOLE = "whole"  # In place of a kind: what many whole robots of several types need as well.


def is_compiled(kind: str) -> bool:
    """Whether the "auto" method has compiled the essentials for this kind of game."""
    return marker(_group(kind)).exists()


def warm_up(kind: str) -> None:
    """Compile, or load from disk, all that the "auto" method needs for this kind of game."""
    warm_up_essentials(kind)
    if kind == "cyclic":
        _warm_up_moving()


def warm_up_essentials(kind: str) -> None:
    """The same without the kernels that move wide mixes, which take a second or two to compile."""
    _warm_up(_group(kind))


def _group(kind: str) -> str:
    return kind if kind in ("cyclic", WHOLE) else "one-type"


@functools.cache
def _warm_up(group: str) -> None:
    if group == "cyclic":
        warm_up_cyclic_search()
        warm_up_cyclic_proofs()
    elif group == WHOLE:
        _warm_up_whole()
    else:
        _warm_up_one_type()
    with suppress(OSError):
        marker(group).parent.mkdir(parents=True, exist_ok=True)
        marker(group).touch()


def _warm_up_search(side: Side, mix: Mix) -> None:
    from blotto_core.engine.matrix.exact import solve_exactly
    from blotto_core.engine.matrix.smoothed import solve_smoothed
    from blotto_core.engine.responses.search.cyclic import CyclicSearcher
    from blotto_core.engine.responses.search.searcher import Searcher
    from blotto_core.engine.sides.scoring import fast_payoffs

    clock, even = Clock(np.inf), np.full(2, 0.5)
    many = mix.allocations.repeat(100, axis=0)  # A small table needs no kernel.
    fast_payoffs(side, many, many)
    side.nearest_reachable(mix.allocations)
    solve_exactly(np.eye(2), clock)
    solve_smoothed(np.eye(2, dtype=np.float32), even, even, 1.0, 1.0, 1)
    searcher = CyclicSearcher if side.cyclic else Searcher
    searcher(side, np.random.default_rng(0), clock).quick(mix, mix, 1.0)


def _warm_up_one_type() -> None:
    import networkx  # noqa: F401

    import blotto_core.engine.oracles.classic.first_mix  # noqa: F401
    from blotto_core.engine.proofs.nested import nested_optimum
    from blotto_core.engine.proofs.one_row import BranchingProver
    from blotto_core.engine.sides.curves import payoff_curves

    side, mix = _tiny_game("linear")
    _warm_up_search(side, mix)
    BranchingProver(side, mix).advance(0.0, 0.0)
    nested_optimum(side.links, payoff_curves(side, mix), side.weights, 0.1, Clock(np.inf))


def _warm_up_whole() -> None:
    from blotto_core.engine.responses.search.searcher import Searcher

    side, mix = _tiny_game("cyclic", whole=True)
    Searcher(side, np.random.default_rng(0), Clock(np.inf)).quick(mix, mix, 1.0)


def warm_up_cyclic_search() -> None:
    from blotto_core.engine.sides.scoring import fast_payoffs

    side, mix = _tiny_game("cyclic")
    _warm_up_search(side, mix)
    fast_payoffs(side, mix.allocations, mix.allocations, np.float32)


@functools.cache
def _warm_up_moving() -> None:
    from blotto_core.engine.oracles.moving.mover import Mover

    (side, mix), rng, clock = _tiny_game("cyclic"), np.random.default_rng(0), Clock(np.inf)
    Mover((side, side), mix.allocations, 16, rng, clock).moved(mix, 1, 1)


def warm_up_cyclic_proofs() -> None:
    """These share no kernel with the search, so another process can compile them meanwhile."""
    from blotto_core.engine.proofs.cyclic.lagrangian import CuttingProver

    side, mix = _tiny_game("cyclic")
    CuttingProver(side, mix, work=1).advance(-side.total_weight, -side.total_weight)


def _tiny_game(kind: str, whole: bool = False) -> tuple[Side, Mix]:
    ratios = [2.0] * (3 if kind == "cyclic" else 1)
    amounts = np.ones((3 if kind == "cyclic" else 2, 2))
    game = Scenario(
        nodes=["a", "b"],
        edges=[("a", "b")],
        player1=amounts,
        player2=amounts,
        C=1,
        kind=kind,
        ratios=ratios,
        whole_robots=whole,
    )
    side = Side(game, 1)
    return side, Mix([1.0], side.start[None])
