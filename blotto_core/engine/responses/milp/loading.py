"""Whether CBC can be used. It is a separate native library, which some computers can't load."""

import functools
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager

from blotto_core.engine.runtime.clock import preparing

_THREADS = "OPENBLAS_NUM_THREADS"


@contextmanager
def _blas_loads_without_threads() -> Iterator[None]:
    """CBC has its own OpenBLAS. Ending its threads crashes before ARMv8.4, as on a Raspberry Pi."""
    before, os.environ[_THREADS] = os.environ.get(_THREADS), "1"
    try:
        yield
    finally:
        if before is None:
            os.environ.pop(_THREADS, None)
        else:
            os.environ[_THREADS] = before


@functools.cache
def cbc_problem() -> str | None:
    """Why CBC can't be loaded, or None once it has been."""
    # python-mip logs the cause with a traceback, and fails later with an unrelated error.
    causes: list[str] = []

    def note(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.ERROR:
            causes.append(record.getMessage())
        return False

    logger = logging.getLogger("mip.cbc")
    logger.addFilter(note)
    try:
        with preparing(), _blas_loads_without_threads():
            import mip
            import mip.cbc

            # cffi looks a function up on first use, under a lock. A model that is collected while
            # that lock is held would wait for it for ever, unless its destructor is known by then.
            mip.cbc.cbclib.Cbc_deleteModel  # noqa: B018
            mip.Model(solver_name=mip.CBC)
    except Exception as error:
        cause = (causes[0] if causes else f"{type(error).__name__}: {error}").strip().rstrip(".")
        chosen = os.environ.get("PMIP_CBC_LIBRARY")
        return cause + (f" (PMIP_CBC_LIBRARY is set to {chosen})" if chosen else "")
    finally:
        logger.removeFilter(note)
    return None
