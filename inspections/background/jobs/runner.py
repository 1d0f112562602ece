"""The slow lane's step: claim a job, do it, and keep the outcome."""

import logging
from datetime import datetime

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.background.jobs.kinds import JobFailed, work_for
from inspections.background.jobs.leases import Lease, LeaseLost, has_lapsed, release
from inspections.background.wake import wake_slow
from inspections.models.jobs import Job
from slewlog.pdf import PdfUnavailable

logger = logging.getLogger(__name__)
MOST_ATTEMPTS = 3


def run_jobs(now: datetime) -> None:
    """Run at most one job in a sweep, so that the lane's other steps and its heartbeat get their turn."""
    if job := claim(now):
        run(job)
        wake_slow()


def claim(now: datetime) -> Job | None:
    for job in Job.objects.unfinished().select_related("owner").order_by("created_at"):
        if job.state == Job.State.RUNNING and not has_lapsed(job, now):
            continue
        unchanged = Job.objects.filter(pk=job.pk, state=job.state, attempts=job.attempts)
        if job.attempts >= MOST_ATTEMPTS:
            error = _("The server stopped %d times during this job. Try a smaller one, or tell your admin.")
            unchanged.update(state=Job.State.FAILED, error=error % job.attempts, finished_at=now)
            release(job)
        elif unchanged.update(state=Job.State.RUNNING, attempts=job.attempts + 1, started_at=now):
            job.state, job.attempts, job.started_at = Job.State.RUNNING, job.attempts + 1, now
            return job
    return None


def run(job: Job) -> None:
    lease = Lease(job)
    try:
        lease.renew(0, 0)
        if not job.owner.is_active:
            raise JobFailed(_("Your account was deactivated before this job ran."))
        work_for(job.kind)(job, lease.renew)
        job.state = Job.State.DONE
    except LeaseLost:
        job.file.delete(save=False)
        return
    except Exception as error:
        job.state, job.error = Job.State.FAILED, in_plain_words(error, f"{job.kind} {job.pk}")
        job.file.delete(save=False)
        if not connection.in_atomic_block:
            connection.close_if_unusable_or_obsolete()
    outcome = {name: getattr(job, name) for name in ("state", "error", "next_url", "result", "file_name", "site_ids")}
    still_ours = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)
    if still_ours.update(finished_at=timezone.now(), file=job.file.name or "", **outcome):
        release(job)
    else:
        job.file.delete(save=False)


def in_plain_words(error: Exception, name_in_log: str) -> str:
    if isinstance(error, ValidationError):
        return " ".join(error.messages)
    if isinstance(error, JobFailed | PdfUnavailable | PermissionDenied) and str(error):
        return str(error)
    if isinstance(error, Http404 | PermissionDenied):
        return _("You no longer have access to a site that this job needs.")
    logger.error("The job %s failed.", name_in_log, exc_info=error)
    return _("Something went wrong on the server. Try again; if it fails again, your admin will find why in the log.")
