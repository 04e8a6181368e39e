"""The cores and memory that this process may use. A container or a service may get only a part."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_MEMBERSHIPS = Path("/proc/self/cgroup")
_CONTROL_GROUPS = Path("/sys/fs/cgroup")


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    quotas = [*_limits("cpu.max"), *_limits("cpu.cfs_quota_us", "cpu.cfs_period_us")]
    return min([cores, *(max(1, time // period) for time, period in quotas)])


def usable_memory() -> int:
    """In bytes."""
    import psutil

    quotas = [*_limits("memory.max"), *_limits("memory.high"), *_limits("memory.limit_in_bytes")]
    return int(min([psutil.virtual_memory().total, *(size for (size,) in quotas)]))


def _limits(*files: str) -> Iterator[list[int]]:
    """The numbers in these files, for each group that sets them. "max" and -1 mean no limit."""
    for group in _groups():
        with suppress(OSError):
            words = [word for file in files for word in (group / file).read_bytes().split()]
            if words and all(word.isdigit() for word in words):
                yield [int(word) for word in words]


def _groups() -> Iterator[Path]:
    """Linux's control groups of this process, of either version, and those that they lie in."""
    with suppress(OSError):
        for line in _MEMBERSHIPS.read_bytes().splitlines():
            _, controllers, own = os.fsdecode(line).split(":", 2)
            path = PurePosixPath(own.lstrip("/"))
            yield from (_CONTROL_GROUPS / controllers / each for each in (path, *path.parents))
