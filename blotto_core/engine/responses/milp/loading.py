"""Whether CBC can be used. It is a separate native library, which some computers can't load."""

import functools
import logging
import os

from blotto_core.engine.runtime.clock import preparing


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
        with preparing():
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
