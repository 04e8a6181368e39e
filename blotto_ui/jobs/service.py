"""The server's one pool, and its link to Streamlit's sessions.

Streamlit is imported only inside functions, because workers import this package too.
"""

import atexit
import sys
import threading

from blotto_ui.jobs import kernels
from blotto_ui.jobs.pool import Pool, Probe

_lock = threading.Lock()
_pool: Pool | None = None


def pool() -> Pool:
    """The pool of this process. The first call starts its workers, and any compilation."""
    global _pool
    with _lock:
        if _pool is None:
            _pool = Pool(preload=[f"{kernels.__name__}:load"], presence=_presence)
            atexit.register(_pool.close)
            kernels.compile_in_background(_pool)
        return _pool


def current_owner() -> str:
    """A name for the browser tab whose script is running."""
    return _session_id() or "local"


def _session_id() -> str | None:
    if "streamlit" not in sys.modules:
        return None
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    context = get_script_run_ctx(suppress_warning=True)
    return context.session_id if context else None


def _presence() -> Probe | None:
    """Judge by the websocket, not by polling, which browsers throttle in a background tab."""
    if (session_id := _session_id()) is None:
        return None
    from streamlit import runtime

    if not runtime.exists():
        return None
    server = runtime.get_instance()
    return lambda: server.is_active_session(session_id)
