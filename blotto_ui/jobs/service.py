"""The server's one pool."""

import atexit
import threading

from blotto_ui.hosting import internals
from blotto_ui.jobs import kernels
from blotto_ui.jobs.pool import Pool

_lock = threading.Lock()
_pool: Pool | None = None


def pool() -> Pool:
    """The pool of this process. The first call starts its workers, and any compilation."""
    global _pool
    with _lock:
        if _pool is None:
            _pool = Pool(preload=[f"{kernels.__name__}:load"], presence=internals.connection_probe)
            atexit.register(_pool.close)
            kernels.compile_in_background(_pool)
        return _pool


def current_owner() -> str:
    """A name for the browser tab whose script is running."""
    return internals.session_id() or "local"
