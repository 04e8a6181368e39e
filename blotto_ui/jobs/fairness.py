"""Whose turn is next."""

import math
from collections.abc import Iterable

from blotto_ui.jobs.limits import Limits
from blotto_ui.jobs.task import Task

_HALF_LIFE = 5.0
# A second of waiting makes up for this much of running, so that nothing starves.
_PATIENCE = 0.5


class Fairness:
    """Favours young tasks, and users who have had little of the processor lately.

    Long tasks all count as equally old, so they take turns.
    """

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._usage: dict[str, float] = {}

    def account(self, running: Iterable[Task], seconds: float) -> None:
        """Let ``seconds`` pass, in which these tasks had a worker."""
        decay = 0.5 ** (seconds / _HALF_LIFE)
        self._usage = {user: used * decay for user, used in self._usage.items() if used > 1e-4}
        for task in running:
            if not task.request.background:
                for user in (users := task.accounts):
                    self._usage[user] = self._usage.get(user, 0.0) + seconds / len(users)

    def is_quick(self, task: Task) -> bool:
        return task.seconds < self._limits.quick and not (task.request.lengthy and task.position)

    def queue(self, tasks: Iterable[Task], now: float) -> list[Task]:
        def rank(task: Task) -> tuple[bool, float, int]:
            if task.request.background:
                return True, 0.0, task.id
            # It paused only to report its first item. A long step must not take its worker now.
            if task.worker and self.is_quick(task) and task.seconds < self._limits.turn:
                return False, -math.inf, task.id
            usage = min(self._usage.get(user, 0.0) for user in task.accounts)
            keeps_place = self._keeps_place(task)
            waited = now - (task.asked_at if keeps_place else task.waiting_since)
            age = task.seconds if keeps_place else max(task.seconds, self._limits.quick)
            return False, usage + min(age, self._limits.long) - _PATIENCE * waited, task.id

        return sorted(tasks, key=rank)

    def allows(self, task: Task, running: list[Task], tasks: list[Task]) -> bool:
        """Whether ``task`` may take a turn beside those ``running``."""
        limits = self._limits
        foreground = [other for other in running if not other.request.background]
        if task.request.background:
            # One at a time, and only on a core that nothing else has.
            return len(foreground) == len(running) < limits.cores
        rivals = [other for other in foreground if other.slow == task.slow]
        if task.slow:
            # The operating system shares out the cores among steps that can't be interrupted.
            room = max(1, limits.workers - limits.reserved_workers)
        else:
            room = limits.cores
            if self.is_quick(task):
                rivals = list(filter(self.is_quick, rivals))
        return len(rivals) < room and any(
            self._has_room(owner, task, foreground, tasks) for owner in task.owners
        )

    def _keeps_place(self, task: Task) -> bool:
        """Sent to the back after every turn, these would give their first answer very late."""
        return self.is_quick(task) or (task.lacks_answer and task.seconds < self._limits.long)

    def _has_room(self, owner: str, task: Task, running: list[Task], tasks: list[Task]) -> bool:
        """A sweep may use every core, yet leaves its owner room for a solve, and others too."""
        limits = self._limits

        def is_sibling(other: Task) -> bool:
            same_kind = other.request.function is task.request.function
            return same_kind and not other.request.background and owner in other.owners

        own = [other for other in running if owner in other.owners]
        if len(own) >= max(1, limits.workers - 1) or sum(map(is_sibling, own)) >= limits.cores:
            return False
        # Siblings finish one after another, not all at the end. Long ones let the rest by,
        # and then take turns.
        siblings = [other for other in tasks if is_sibling(other) and other.wants_turn]
        young = [other for other in siblings if other.seconds < limits.long]
        if task in young:
            return task in young[: limits.cores]
        return len(young) < limits.cores
