"""The cyclic solver's first compilation, shared with a worker."""

import threading

from blotto_core.engine import warmup
from blotto_core.workers.garbage import uncollected
from blotto_core.workers.machine import usable_cores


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
