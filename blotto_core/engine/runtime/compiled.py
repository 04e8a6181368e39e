"""How kernels are compiled, and the random numbers that they use."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from blotto_core.engine.runtime.cache import cache_folder

_Function = TypeVar("_Function", bound=Callable[..., Any])

RandomState = NDArray[np.uint64]
Singles = NDArray[np.float32]

# Reordered sums and no NaN checks let loops use vector instructions. Infinities stay valid.
_VECTOR_MATH = {"nnan", "nsz", "reassoc", "contract", "arcp"}


def kernel(function: _Function) -> _Function:
    """Compile on first use, keep the machine code on disk, and run without the GIL."""
    config: Any = numba.config
    options: dict[str, Any] = {"nogil": True, "fastmath": _VECTOR_MATH, "error_model": "numpy"}
    usual = config.CACHE_DIR
    config.CACHE_DIR = str(cache_folder(function.__module__))  # numba reads this as it decorates.
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # There is nowhere to write, so every process compiles for itself.
        return cast(_Function, numba.njit(**options)(function))
    finally:
        config.CACHE_DIR = usual


def inner(function: _Function) -> _Function:
    """A function that only kernels call. It allocates nothing, so it counts no references."""
    options: dict[str, Any] = {
        "fastmath": _VECTOR_MATH,
        "error_model": "numpy",
        "_nrt": False,
        "forceinline": True,
    }
    options |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(_Function, numba.njit(**options)(function))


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
