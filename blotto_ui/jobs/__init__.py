"""Background work: a pool of worker processes that run generators and stream what they yield."""

from blotto_ui.jobs.across import Across
from blotto_ui.jobs.job import Job, JobView
from blotto_ui.jobs.pool import Pool
from blotto_ui.jobs.service import current_owner, pool
from blotto_ui.jobs.solving import SolveProgress, submit_solve

__all__ = [
    "Across",
    "Job",
    "JobView",
    "Pool",
    "SolveProgress",
    "current_owner",
    "pool",
    "submit_solve",
]
