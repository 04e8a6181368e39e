"""How kernels are compiled, and the random numbers that they use."""

from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from blotto_core.engine.runtime.cache import cache_folder
from blotto_core.engine.runtime.clock import PREPARATION

_Function = TypeVar("_Function", bound=Callable[..., Any])

RandomState = NDArray[np.uint64]
Singles = NDArray[np.float32]

# Reordered sums and no NaN checks let loops use vector instructions. Infinities stay valid.
_VECTOR_MATH = {"nnan", "nsz", "reassoc", "contract", "arcp"}


class _Watcher(event.Listener):
    def __init__(self, start: Callable[[], None], end: Callable[[], None] = lambda: None) -> None:
        self._start, self._end = start, end

    def on_start(self, _: event.Event) -> None:
        self._start()

    def on_end(self, _: event.Event) -> None:
        self._end()


# numba holds this lock while it compiles or loads a kernel.
event.register("numba:compiler_lock", _Watcher(PREPARATION.begin, PREPARATION.end))


def on_compiling(notify: Callable[[], None]) -> AbstractContextManager[Any]:
    """Call ``notify`` whenever a function is compiled, rather than loaded from disk."""
    return event.install_listener("numba:compile", _Watcher(notify))


def kernel(function: _Function, fastmath: Collection[str] = _VECTOR_MATH) -> _Function:
    """Compile on first use, keep the machine code on disk, and run without the GIL."""
    config: Any = numba.config
    options: dict[str, Any] = {"nogil": True, "no_cfunc_wrapper": True} | _arithmetic(fastmath)
    usual = config.CACHE_DIR
    config.CACHE_DIR = str(cache_folder(function.__module__))  # numba reads this as it decorates.
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # There is nowhere to write, so every process compiles for itself.
        return cast(_Function, numba.njit(**options)(function))
    finally:
        config.CACHE_DIR = usual


def inner(function: _Function, fastmath: Collection[str] = _VECTOR_MATH) -> _Function:
    """A function that only kernels call. It allocates nothing, so it counts no references."""
    options: dict[str, Any] = {"_nrt": False, "forceinline": True} | _arithmetic(fastmath)
    options |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(_Function, numba.njit(**options)(function))


def strict_kernel(function: _Function) -> _Function:
    """A kernel whose every operation is rounded as written, as a proof needs."""
    return kernel(function, fastmath=())


def strict_inner(function: _Function) -> _Function:
    return inner(function, fastmath=())


def _arithmetic(fastmath: Collection[str]) -> dict[str, Any]:
    return {"fastmath": set(fastmath) or False, "error_model": "numpy"}


def random_state(rng: np.random.Generator) -> RandomState:
    return rng.integers(1, 2**63, size=1, dtype=np.uint64)


@inner
def uniform(state: RandomState) -> float:
    """A number in [0, 1) from a 64-bit linear congruential generator's top bits."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(state[0] >> np.uint64(24)) * 2.0**-40


@inner
def below(state: RandomState, count: int) -> int:
    return int(uniform(state) * count)
