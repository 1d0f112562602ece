"""Testing and pulling feeds. These call the provider, so call them outside any transaction."""

import time
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from fleet.models import Role, User
from fleet.operations.access import require
from inspections.models.telematics import MeterFeed
from inspections.telematics.fetching import Fetched, fetch
from inspections.telematics.notices import mail_new_trouble
from inspections.telematics.operations.readings import settle_rows
from inspections.telematics.operations.rows import store_rows
from inspections.telematics.rules.hours import BETWEEN_CALLS, PATIENCE, next_daily_pull, next_try

PASS_SECONDS = 20  # after which the lane's other work has its turn


def try_feed(user: User, feed: MeterFeed) -> None:
    """Read the feed and keep its rows, but record and mail nothing."""
    require(user, Role.ADMIN)
    if _read(feed, is_test=True):
        settle_rows(feed, record=False)


def pull_feed(user: User, feed: MeterFeed) -> int:
    """Return the number of new readings. How the pull went is noted on the feed."""
    require(user, Role.ADMIN)
    return _pull(feed)


def pull_due_feeds(now: datetime, *, everything: bool = False) -> int:
    """Return the number of new readings. With `everything`, it leaves none to another pass, and takes new feeds."""
    due = Q(next_pull_at__lte=now) | Q(tried_at=None) if everything else Q(next_pull_at__lte=now)
    recorded, began = 0, time.monotonic()
    for feed in MeterFeed.objects.filter(due, enabled=True).order_by("next_pull_at"):
        if not everything and time.monotonic() - began > PASS_SECONDS:
            break
        # Whoever moves the time has the feed. If that process dies, the feed comes due again.
        unclaimed = MeterFeed.objects.filter(pk=feed.pk, next_pull_at=feed.next_pull_at)
        if unclaimed.update(next_pull_at=timezone.now() + BETWEEN_CALLS):
            recorded += _pull(feed)
    return recorded


def _pull(feed: MeterFeed) -> int:
    if not _read(feed, is_test=False):
        return 0
    # Even after an error, so that the rows of a test count when the provider refuses the pull that follows it.
    recorded = settle_rows(feed, record=True)
    mail_new_trouble(feed)
    return recorded


def _read(feed: MeterFeed, *, is_test: bool) -> bool:
    """Return False if the feed was removed, or given another address, while it was being read."""
    fetched, now = fetch(feed), timezone.now()
    with transaction.atomic():
        current = MeterFeed.objects.select_for_update(no_key=True).filter(pk=feed.pk, url=feed.url).first()
        if current is None:
            return False
        store_rows(current, fetched.equipment, now, complete=not fetched.error)
        _note_outcome(current, fetched, now, is_test)
        current.save()
    vars(feed).update({field.attname: getattr(current, field.attname) for field in feed._meta.concrete_fields})
    return True


def _note_outcome(feed: MeterFeed, fetched: Fetched, now: datetime, is_test: bool) -> None:
    feed.tried_at, feed.error = now, fetched.error
    if not fetched.error:
        feed.pulled_at, feed.error_since, feed.failing, feed.failure_mailed = now, None, False, False
        next_pull_at = next_daily_pull(now)
    else:
        feed.error_since = feed.error_since or now
        feed.failing = not fetched.temporary or now - feed.error_since >= PATIENCE
        # A refused log-in is not tried all day, which could lock the account.
        next_pull_at = (
            next_try(now, feed.error_since, fetched.retry_after) if fetched.temporary else next_daily_pull(now)
        )
    after_test = now + max(BETWEEN_CALLS, timedelta(seconds=fetched.retry_after or 0))
    feed.next_pull_at = after_test if is_test else next_pull_at
