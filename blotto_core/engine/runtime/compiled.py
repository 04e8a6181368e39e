"""How kernels are compiled, and the random numbers that they use."""

import functools
import math
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from blotto_core.engine.runtime.cache import KernelFiles, cache_folder
from blotto_core.engine.runtime.clock import PREPARATION
from blotto_core.engine.runtime.interpreting import INTERPRETER

_Function = TypeVar("_Function", bound=Callable[..., Any])

RandomState = NDArray[np.uint64]
Singles = NDArray[np.float32]

# Reordered sums and no NaN checks let loops use vector instructions. Infinities stay valid.
_VECTOR_MATH = {"nnan", "nsz", "reassoc", "contract", "arcp"}
_LINE = 64  # Bytes.


@functools.cache
def _numba() -> Any:
    import numba
    from numba.core import event

    class Watcher(event.Listener):
        def on_start(self, happening: event.Event) -> None:
            PREPARATION.begin()
            for notify in PREPARATION.on_compiling if happening.kind == "numba:compile" else ():
                notify()

        def on_end(self, _: event.Event) -> None:
            PREPARATION.end()

    # numba holds its lock while it compiles or loads a kernel.
    for kind in ("numba:compiler_lock", "numba:compile"):
        event.register(kind, Watcher())
    return numba


def kernel(function: _Function, fastmath: Collection[str] = _VECTOR_MATH) -> _Function:
    """Compile on first use, keep the machine code on disk, and run without the GIL."""
    compiled = functools.partial(_cached, function, fastmath)
    return cast(_Function, INTERPRETER.kernel(function, compiled, strict=not fastmath))


def _cached(function: _Function, fastmath: Collection[str]) -> _Function:
    numba = _numba()
    config = numba.config
    options: dict[str, Any] = {"nogil": True, "no_cfunc_wrapper": True} | _arithmetic(fastmath)
    usual = config.CACHE_DIR
    config.CACHE_DIR = str(cache_folder(function.__module__))  # numba reads this as it decorates.
    try:
        dispatcher = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # There is nowhere to write, so every process compiles for itself.
        return cast(_Function, numba.njit(**options)(function))
    finally:
        config.CACHE_DIR = usual
    if not config.DISABLE_JIT:
        _withstand_disk_faults(dispatcher._cache, function)
    return cast(_Function, dispatcher)


def _withstand_disk_faults(cache: Any, function: Callable[..., Any]) -> None:
    cache._cache_file = KernelFiles(cache.cache_path, function, _numba().core.serialize.dumps)
    save = cache.save_overload

    def save_if_there_is_room(*kernel: object) -> None:
        with suppress(OSError):
            save(*kernel)

    cache.save_overload = save_if_there_is_room


def inner(
    function: _Function, fastmath: Collection[str] = _VECTOR_MATH, inline: bool = True
) -> _Function:
    """A function that only kernels call. It allocates nothing, so it counts no references."""
    options: dict[str, Any] = {"_nrt": False, "forceinline": inline} | _arithmetic(fastmath)
    options |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(_Function, INTERPRETER.inner(function, lambda: _numba().njit(**options)(function)))


def strict_kernel(function: _Function) -> _Function:
    """A kernel whose every operation is rounded as written, as a proof needs."""
    return kernel(function, fastmath=())


def strict_inner(function: _Function) -> _Function:
    return inner(function, fastmath=())


def strict_shared(function: _Function) -> _Function:
    """An inner function too long to be worth a copy in each caller, which is slow to compile.

    The process that compiles it runs other machine code for it than those that load it from disk.
    So it and all that it calls must be strict, or a run would not repeat from its seed.
    """
    return inner(function, fastmath=(), inline=False)


def assembled(write: Callable[..., Any]) -> Callable[..., int]:
    """An inner function from a tuple of integers to one of 32 bits, in LLVM's instructions.

    ``write`` gets a builder and those integers, in 64 bits, and returns the result.
    """

    def typed(_: object, numbers: Any) -> Any:
        def generate(_: object, code: Any, __: object, arguments: Any) -> Any:
            return write(code, *(code.extract_value(arguments[0], i) for i in range(len(numbers))))

        types = _numba().types
        return types.int32(types.UniTuple(types.int64, len(numbers))), generate

    return INTERPRETER.inner(write, lambda: _numba().extending.intrinsic(typed))


def aligned(shape: tuple[int, ...], dtype: type = np.float64) -> NDArray[Any]:
    """An empty array that begins on a cache line, so that no vector straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    room = np.empty(size + _LINE, np.uint8)
    return room[-room.ctypes.data % _LINE :][:size].view(dtype).reshape(shape)


def _arithmetic(fastmath: Collection[str]) -> dict[str, Any]:
    return {"fastmath": set(fastmath) or False, "error_model": "numpy"}


def random_state(rng: np.random.Generator) -> RandomState:
    return rng.bit_generator.random_raw(1)


@inner
def uniform(state: RandomState) -> float:
    """A number in [0, 1) from a 64-bit linear congruential generator's top bits."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(state[0] >> np.uint64(24)) * 2.0**-40


@inner
def below(state: RandomState, count: int) -> int:
    return int(uniform(state) * count)
