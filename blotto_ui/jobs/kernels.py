"""Compiles the solver's kernels once, out of the users' way."""

from collections.abc import Iterator

from blotto_ui.jobs.pool import Pool

PREPARING = (
    "The solver is being prepared for this computer. That happens once, and takes a minute "
    "or so. Meanwhile you can solve games with one robot type."
)
_KINDS = ("homogeneous", "linear", "cyclic")
_COMPILE_TIMEOUT = 900.0


def compile_in_background(pool: Pool) -> None:
    """Make jobs that need a kind of game wait until its kernels are on disk."""
    for kind in _KINDS:
        if not _is_compiled(kind):
            job = pool.submit(
                "compiler",
                kind,
                _compile,
                kwargs={"kind": kind},
                blocking=True,
                step_timeout=_COMPILE_TIMEOUT,
                note=PREPARING,
            )
            pool.provide(kind, job)


def _is_compiled(kind: str) -> bool:
    try:
        from blotto_core.solve.warmup import is_compiled
    except ImportError:
        return True
    return is_compiled(kind)


def _compile(kind: str) -> Iterator[None]:
    from blotto_core.solve.warmup import warm_up

    warm_up(kind)
    yield


def load() -> None:
    """In a new worker: load what is compiled already, so that its first job starts at once."""
