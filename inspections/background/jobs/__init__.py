"""Background jobs, run on the slow lane.

    @job_kind("name")
    def work(job: Job, progress: Progress) -> None: ...

The function calls `progress(done, total)` at least once a minute, also inside a transaction. It may set `job.next_url`
or `job.result`, or call `job.store_file`; the runner saves them. It runs again if its worker dies, so it must be safe
to repeat. The message of a JobFailed, ValidationError or PermissionDenied is shown to the owner.
"""

from inspections.background.jobs.kinds import MODULES, JobFailed, Progress, job_kind
from inspections.background.jobs.start import start_job

__all__ = ["MODULES", "JobFailed", "Progress", "job_kind", "start_job"]
