"""Starting and removing jobs."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Site, User
from inspections.background.wake import wake_slow
from inspections.models.jobs import Job
from slewlog.errors import invalid

MOST_UNFINISHED = 5  # for each person
MOST_KEPT = 30
KEPT_DAYS = 7


@transaction.atomic
def start_job(
    user: User, kind: str, title: str, arguments: dict[str, Any], *, site_ids: Iterable[int] | None = None
) -> Job:
    """`site_ids` are the sites that the outcome tells of; by default, all that the user sees."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)  # so that two requests cannot both take the last place
    own = Job.objects.for_user(user)
    if own.unfinished().count() >= MOST_UNFINISHED:
        message = _("You already have %d jobs waiting or running. Start this one when one of them is done.")
        raise invalid(NON_FIELD_ERRORS, message % MOST_UNFINISHED)
    for old in own.exclude(finished_at=None)[MOST_KEPT - MOST_UNFINISHED :]:
        remove(old)
    if site_ids is None:
        site_ids = Site.objects.for_user(user).values_list("pk", flat=True)
    job = Job.objects.create(owner=user, kind=kind, title=title[:250], arguments=arguments, site_ids=sorted(site_ids))
    wake_slow()
    return job


def remove(job: Job) -> bool:
    """A job that is running, or has moved on since it was read, stays."""
    removed, _by_model = Job.objects.filter(pk=job.pk, state=job.state).exclude(state=Job.State.RUNNING).delete()
    if removed and job.file.name:
        transaction.on_commit(partial(default_storage.delete, job.file.name))
    return bool(removed)


def remove_old_jobs(now: datetime) -> None:
    for job in Job.objects.filter(finished_at__lt=now - timedelta(days=KEPT_DAYS)):
        remove(job)
