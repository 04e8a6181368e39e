"""Compiles the solver's kernels once, out of the users' way."""

from collections.abc import Iterator

from blotto_core.engine import warmup
from blotto_ui.jobs.pool import Pool

PREPARING = "The solver is being prepared for this computer. That happens once, and takes a moment."
_MEANWHILE = "Games with one robot type can be solved meanwhile."

# Each stage's kinds of game share their kernels. The first is short; no game waits for the last.
_STAGES = {
    ("homogeneous", "linear"): PREPARING,
    ("cyclic",): f"{PREPARING} {_MEANWHILE}",
    (warmup.WHOLE,): PREPARING,
}


def compile_in_background(pool: Pool) -> None:
    """Make jobs that need a kind of game wait until its kernels are on disk."""
    previous = None  # One stage at a time leaves a core for the users.
    for kinds, note in _STAGES.items():
        if not warmup.is_compiled(kinds[0]):
            job = pool.submit(
                "compiler",
                kinds[0],
                _compile,
                kwargs={"kind": kinds[0]},
                needs=previous,
                blocking=True,
                step_timeout=warmup.LONGEST_COMPILATION,
                note=note,
            )
            for kind in kinds:
                pool.provide(kind, job)
            previous = kinds[0]


def _compile(kind: str) -> Iterator[None]:
    warmup.warm_up(kind)
    yield


def load() -> None:
    """In a new worker: load what is compiled already, so that its first job starts at once."""
    for kind, *_ in _STAGES:
        if warmup.is_compiled(kind):
            warmup.warm_up(kind)
