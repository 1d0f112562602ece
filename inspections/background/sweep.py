"""One pass over the database for work that has come due. The thread and the Celery worker both run this.

A step takes the time. It must be safe to repeat, and to run in two processes at once.
"""

import logging
from collections.abc import Callable
from datetime import datetime

from django.db import DatabaseError, InterfaceError, connection
from django.utils import timezone

from inspections.background.heartbeat import beat
from inspections.background.jobs.runner import run_jobs
from inspections.background.jobs.start import remove_old_jobs
from inspections.imports.operations.uploads import remove_old_uploads
from inspections.mail.delivery import send_queued
from inspections.mail.digests import queue_digests
from inspections.mail.escalation import queue_escalations
from inspections.reports.fleet_mail import queue_monthly_reports
from inspections.telematics.operations.pulls import pull_due_feeds
from inspections.webhooks.delivery import remove_old_deliveries, send_deliveries
from inspections.webhooks.events import queue_changes_by_time, queue_summaries
from slewlog.lanes import Lane
from slewlog.outages import for_the_log, outage_behind

logger = logging.getLogger(__name__)
Step = Callable[[datetime], object]


def send_mail(now: datetime) -> None:
    send_queued()


# Mail goes first, so that an alert does not wait for the digests to be written, and last, to take them along.
STEPS: list[Step] = [send_mail, queue_escalations, queue_digests, send_mail]
# Whatever waits for a feed or a webhook belongs here, where it cannot delay an alert.
SLOW_STEPS: list[Step] = [
    *(queue_changes_by_time, queue_summaries, send_deliveries, remove_old_deliveries),
    *(remove_old_jobs, remove_old_uploads, queue_monthly_reports, run_jobs),
    pull_due_feeds,
]


def sweep(lane: Lane = Lane.ALERTS) -> list[str]:
    """Run the lane's steps, and return the names of those that failed. A failure stops no other step."""
    failed = []
    for step in STEPS if lane == Lane.ALERTS else SLOW_STEPS:
        try:
            step(timezone.now())
        except Exception as error:
            if outage_behind(error):
                logger.warning("The step %s waits for the next sweep: %s", step.__name__, for_the_log(error))
            else:
                logger.exception("The step %s failed; the next sweep tries it again.", step.__name__)
            failed.append(step.__name__)
            _drop_broken_connection()
    try:
        beat(lane, failed)
    except (DatabaseError, InterfaceError) as error:
        logger.error("The heartbeat could not be written: %s", for_the_log(error))
        _drop_broken_connection()
    return failed


def _drop_broken_connection() -> None:
    if not connection.in_atomic_block:
        connection.close_if_unusable_or_obsolete()
