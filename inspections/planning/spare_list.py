"""Spares with the status of their preservation, for the store's page, the work plan and the digest."""

from datetime import timedelta
from typing import Any

from fleet.models import User
from inspections.models.spares import Spare, in_store

SOON_DAYS = 14


def spares_of(user: User, *, site_id: Any = None, within_days: int | None = None) -> list[Any]:
    """Each gains `status`, as a task has. One that is due soon is listed whatever `within_days` is."""
    spares = Spare.objects.for_user(user)
    if within_days is not None:  # nobody is reminded of the store of an archived site
        spares = spares.filter(site__archived_at=None)
    listed = []
    for spare in in_store(spares.filter(site_id=site_id) if site_id else spares):
        left = spare.lasts_until - spare.site.today() if spare.lasts_until else timedelta(days=-1)
        spare.status = "overdue" if left.days < 0 else "due_soon" if left.days <= SOON_DAYS else "ok"
        if within_days is None or spare.status != "ok" or left.days <= within_days:
            listed.append(spare)
    return listed
