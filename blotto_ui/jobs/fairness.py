"""Whose turn is next."""

from collections.abc import Iterable

from blotto_ui.jobs.limits import Limits
from blotto_ui.jobs.task import Task

_HALF_LIFE = 5.0
# A second of waiting makes up for this much of running, so that nothing starves.
_PATIENCE = 0.5


class Fairness:
    """Favours young tasks, and owners who have had little of the processor lately."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._usage: dict[str, float] = {}

    def account(self, running: Iterable[Task], seconds: float) -> None:
        """Let ``seconds`` pass, in which these tasks had a worker."""
        decay = 0.5 ** (seconds / _HALF_LIFE)
        self._usage = {owner: used * decay for owner, used in self._usage.items() if used > 1e-4}
        for task in running:
            for owner in (owners := task.owners):
                self._usage[owner] = self._usage.get(owner, 0.0) + seconds / len(owners)

    def queue(self, tasks: Iterable[Task], now: float) -> list[Task]:
        def rank(task: Task) -> tuple[float, int]:
            usage = min((self._usage.get(owner, 0.0) for owner in task.owners), default=0.0)
            age = min(task.seconds, self._limits.long)
            return usage + age - _PATIENCE * (now - task.waiting_since), task.id

        return sorted(tasks, key=rank)

    def allows(self, task: Task, running: list[Task], tasks: list[Task]) -> bool:
        """Whether ``task`` may take a turn beside those ``running``."""
        limits = self._limits
        if task.seconds >= limits.long and not self._among_first_long(task, tasks):
            return False
        if not any(self._has_room(owner, task, running, tasks) for owner in task.owners):
            return False
        rivals = [other for other in running if other.slow == task.slow]
        if task.slow:
            # The operating system shares out the cores among steps that can't be interrupted.
            return len(rivals) < limits.workers - limits.reserved_workers
        if task.seconds < limits.quick:
            rivals = [other for other in rivals if other.seconds < limits.quick]
        return len(rivals) < limits.cores

    def _has_room(self, owner: str, task: Task, running: list[Task], tasks: list[Task]) -> bool:
        """A sweep may use every core, yet leaves its owner room for a solve, and others too."""
        limits = self._limits

        def is_sibling(other: Task) -> bool:
            return other.request.function is task.request.function and owner in other.owners

        own = [other for other in running if owner in other.owners]
        if len(own) >= max(1, limits.workers - 1) or sum(map(is_sibling, own)) >= limits.cores:
            return False
        # Siblings finish one after another, not all at the end; a long one lets the rest by.
        siblings = [other for other in tasks if is_sibling(other) and other.wants_turn]
        siblings.sort(key=lambda other: (other.seconds >= limits.long, other.id))
        return task in siblings[: limits.cores]

    def _among_first_long(self, task: Task, tasks: Iterable[Task]) -> bool:
        """Long tasks advance in order of arrival, every owner's first before anyone's second."""
        seen: dict[str, int] = {}
        order = []
        for other in tasks:
            if other.wants_turn and other.jobs and other.seconds >= self._limits.long:
                owner = other.jobs[0].owner
                seen[owner] = seen.get(owner, 0) + 1
                order.append((seen[owner], other.id))
        return any(task.id == id_ for _, id_ in sorted(order)[: self._limits.long_tasks])
