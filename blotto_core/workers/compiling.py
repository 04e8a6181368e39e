"""The cyclic solver's first compilation, shared with a worker."""

import threading

from blotto_core.engine import warmup

_PATIENCE = 900.0


def compile_cyclic_on_two_cores() -> None:
    """Does nothing once it is compiled. If the worker fails, this process does its part too."""
    if warmup.is_compiled("cyclic"):
        return
    from blotto_core.workers.process import WorkerProcess

    done, proofs = threading.Event(), warmup.warm_up_cyclic_proofs
    worker = WorkerProcess([f"{proofs.__module__}:{proofs.__name__}"], lambda *_: done.set(), 0.0)
    try:
        warmup.warm_up_cyclic_search()
        done.wait(_PATIENCE)
    finally:
        worker.kill()
    warmup.warm_up("cyclic")
