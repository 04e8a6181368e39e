"""How much of the computer the pool may use, and how patient it is."""

import math
from dataclasses import dataclass, field, replace

from blotto_core.workers.machine import usable_cores

MEGABYTE = 2**20
# Of the computer's memory. The rest is for the server, the teacher's browser and the system.
_WORKERS_SHARE = 0.5
_IDLE_WORKER_BYTES = 250 * MEGABYTE
_FEWEST_WORKERS = 3


@dataclass(frozen=True)
class Limits:
    """Times are in seconds."""

    cores: int = field(default_factory=lambda: min(4, usable_cores()))
    workers: int = 6
    reserved_workers: int = 2  # Never given to steps that are known to be long.
    warm_workers: int = 3  # Started when the others are busy, and kept with nothing to do.
    idle_worker: float = 120.0  # Then a worker beyond the warm ones is ended.

    turn: float = 0.25
    quick: float = 2.0  # A task that has run for less may start though all cores are taken.
    long: float = 8.0  # A task that has run for more is a long one.
    slow_step: float = 2.0  # A turn that overruns this marks its task as slow.
    motionless: float = 15.0  # A worker that uses no processor time for this long has hung.

    paused_tasks: int = 30  # Kept in workers; older ones are computed again when resumed.
    worker_bytes: int = 2300 * MEGABYTE  # All workers together.
    cache_bytes: int = 64 * MEGABYTE
    slots: int = 64  # Per owner.
    guest_seconds: float = 180.0  # Of workers' time for one job asked from another computer.
    absence: float = 10.0  # A reload or a hiccup of the network is shorter than this.

    def within(self, memory_bytes: int) -> "Limits":
        """With fewer workers on a computer with little memory, and as much room for their jobs."""
        excess = self.worker_bytes - _WORKERS_SHARE * memory_bytes
        fewer = min(math.ceil(excess / _IDLE_WORKER_BYTES), self.workers - _FEWEST_WORKERS)
        if fewer <= 0:
            return self
        return replace(
            self,
            workers=self.workers - fewer,
            reserved_workers=min(1, self.reserved_workers),
            worker_bytes=self.worker_bytes - fewer * _IDLE_WORKER_BYTES,
        )
