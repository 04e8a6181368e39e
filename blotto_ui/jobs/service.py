"""The server's one pool."""

import atexit
import sys
import threading
from contextlib import suppress

import psutil

from blotto_core.workers.machine import usable_memory
from blotto_ui.hosting import internals, visitors
from blotto_ui.hosting.turnstile import TURNSTILE
from blotto_ui.jobs.kernels import compile_in_background, load
from blotto_ui.jobs.limits import Limits
from blotto_ui.jobs.pool import Pool

# Below the server, and not so low that any other program would starve the workers.
_NICENESS = 3
_BUSY_LOAD = 0.4

_lock = threading.Lock()
_pool: Pool | None = None


def pool() -> Pool:
    """The pool of this process. The first call starts its workers, and any compilation."""
    global _pool
    with _lock:
        if _pool is None:
            _pool = Pool(
                Limits().within(usable_memory()),
                preload=[f"{step.__module__}:{step.__name__}" for step in (give_way, load)],
                presence=internals.connection_probe,
                guest=visitors.guest_address,
                time_to_spare=lambda: TURNSTILE.load < _BUSY_LOAD,
            )
            atexit.register(_pool.close)
            compile_in_background(_pool)
        return _pool


def current_owner() -> str:
    """A name for the browser tab whose script is running."""
    return internals.session_id() or "local"


def give_way() -> None:
    """In a new worker: let the server go first, since every answer has to pass through it."""
    process = psutil.Process()
    with suppress(psutil.Error):
        if sys.platform == "win32":
            process.nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
        else:
            process.nice(min(process.nice() + _NICENESS, 19))
