"""Running kernels as plain Python at first, which solves a small game before numba has loaded.

Only strict kernels run so. They give the same bits either way, so a run still repeats from its
seed. The first call of any other kernel, or past the allowance, switches to machine code for good.
"""

import functools
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from blotto_core.engine.runtime.cache import cache_folder
from blotto_core.engine.runtime.clock import preparing

Function = Callable[..., Any]

# About a third of what it takes to load the kernels, and to compile them.
_SECONDS_IF_CACHED = 0.3
_SECONDS_IF_NOT = 3.0


class _Interpreter:
    def __init__(self) -> None:
        self.active = False
        self._lock = threading.RLock()
        self._seconds = 0.0
        self._waiting: list[tuple[Function, Function, Callable[[], Function]]] = []
        self._compiled: dict[Function, Function] = {}

    def begin(self) -> None:
        """Interpret the kernels of the modules that are imported from now on."""
        if "numba" in sys.modules:  # Too late to save anything.
            return
        self.active = True
        # SciPy may now be loaded in the middle of a step, too late for `single_threaded_blas`.
        os.environ["OPENBLAS_NUM_THREADS"] = "1"

    def inner(self, function: Function, compiled: Callable[[], Function]) -> Function:
        if not self.active:
            return compiled()
        self._waiting.append((function, function, compiled))
        return function

    def kernel(
        self, function: Function, compiled: Callable[[], Function], strict: bool
    ) -> Function:
        if not self.active:
            return compiled()

        @functools.wraps(function)
        def stand_in(*arguments: Any) -> Any:
            with self._lock:
                if self.active and strict and self._seconds < _allowance(function.__module__):
                    return self._interpret(function, arguments)
                self._end()
            return self._compiled[stand_in](*arguments)

        self._waiting.append((function, stand_in, compiled))
        return stand_in

    def _interpret(self, function: Function, arguments: tuple[Any, ...]) -> Any:
        began = time.perf_counter()
        with np.errstate(all="ignore"):
            answer = function(*arguments)
        self._seconds += time.perf_counter() - began
        return answer

    def _end(self) -> None:
        """Put the compiled functions where kernels look for each other: in their modules."""
        if not self.active:
            return
        self.active = False
        with preparing():
            self._compiled = {stand_in: compiled() for _, stand_in, compiled in self._waiting}
        by_identity = {id(stand_in): compiled for stand_in, compiled in self._compiled.items()}
        for function, _, _ in self._waiting:
            names = function.__globals__
            names.update({n: by_identity[id(v)] for n, v in names.items() if id(v) in by_identity})


INTERPRETER = _Interpreter()


@functools.cache
def _allowance(module: str) -> float:
    return _SECONDS_IF_CACHED if any(cache_folder(module).rglob("*.nbc")) else _SECONDS_IF_NOT
