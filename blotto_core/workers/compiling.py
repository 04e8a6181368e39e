"""The cyclic solver's first compilation, shared with a worker."""

import os
import threading

from blotto_core.engine import warmup
from blotto_core.workers.garbage import uncollected


def usable_cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def compile_cyclic_on_two_cores() -> None:
    """Does nothing once it is compiled, or on one core. A worker that fails leaves its part."""
    if warmup.is_compiled("cyclic") or usable_cores() < 2:
        return
    from blotto_core.workers.process import WorkerProcess

    done, proofs = threading.Event(), warmup.warm_up_cyclic_proofs
    worker = WorkerProcess([f"{proofs.__module__}:{proofs.__name__}"], lambda *_: done.set(), 0.0)
    try:
        with uncollected():
            warmup.warm_up_cyclic_search()
        done.wait(warmup.LONGEST_COMPILATION)
    finally:
        worker.kill()
    warmup.warm_up_essentials("cyclic")
