"""A running job's progress and sign of life.

They are in a small file, as nobody could see a row that the job wrote inside its own long transaction.
"""

import json
import logging
import os
import uuid
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.utils import timezone

from inspections.models.jobs import Job

logger = logging.getLogger(__name__)
LEASE = timedelta(minutes=5)
WRITE_EVERY = timedelta(milliseconds=250)


class LeaseLost(Exception):
    """Another worker has taken the job over."""


class Mark(NamedTuple):
    attempt: int
    at: datetime
    done: int
    total: int

    @property
    def percent(self) -> int | None:
        return min(100, 100 * self.done // self.total) if self.total else None


def _folder() -> Path:
    return settings.DATA_DIR / "progress"


def _read(path: Path) -> Mark | None:
    try:
        attempt, at, done, total = json.loads(path.read_text())
        return Mark(attempt, datetime.fromisoformat(at), done, total)
    except (OSError, ValueError):
        return None


def mark_of(job: Job) -> Mark | None:
    mark = _read(_folder() / f"{job.pk}.json")
    return mark if mark and mark.attempt == job.attempts else None


def has_lapsed(job: Job, now: datetime) -> bool:
    mark = mark_of(job)
    return now - (mark.at if mark else job.started_at or job.created_at) > LEASE


def last_progress_at() -> datetime | None:
    """Return when any running job last reported progress."""
    return max((mark.at for mark in map(_read, _folder().glob("*.json")) if mark), default=None)


def release(job: Job) -> None:
    (_folder() / f"{job.pk}.json").unlink(missing_ok=True)


class Lease:
    def __init__(self, job: Job) -> None:
        self.attempt = job.attempts
        self.path = _folder() / f"{job.pk}.json"
        self.last: Mark | None = None

    def renew(self, done: int, total: int) -> None:
        """Note the job's progress and keep the lease. It is cheap enough to call for every row."""
        now = timezone.now()
        if self.last and self.last.total == total and abs(now - self.last.at) < WRITE_EVERY:
            return
        held = _read(self.path)
        if held and held.attempt > self.attempt:
            raise LeaseLost
        self.last = Mark(self.attempt, now, done, total)
        draft = self.path.with_name(f"{uuid.uuid4()}.new")
        try:
            self.path.parent.mkdir(exist_ok=True)
            draft.write_text(json.dumps([self.attempt, now.isoformat(), done, total]))
            os.replace(draft, self.path)
        except OSError as error:
            logger.warning("A job's progress could not be written: %s", error)
            draft.unlink(missing_ok=True)
