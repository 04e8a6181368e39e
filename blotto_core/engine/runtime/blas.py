"""One thread for BLAS: the solver's own threads fill the cores, and its sums must repeat."""

import functools
from contextlib import AbstractContextManager
from typing import Any

from blotto_core.engine.runtime.interpreting import INTERPRETER


def single_threaded_blas() -> AbstractContextManager[Any]:
    return _controller().limit(limits=1, user_api="blas")


@functools.cache
def _controller() -> Any:
    if not INTERPRETER.active:
        import scipy.linalg  # noqa: F401 (the controller only sees libraries that are loaded)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
