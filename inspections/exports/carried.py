"""Causes that may rest on records which no export holds. Each travels as an open finding that says what it was."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.exports.columns import CHUNK
from fleet.models import Site
from fleet.rules.days import start_of
from inspections.condition.causes import named
from inspections.condition.rules.green import ALWAYS, CONDITIONS, HIDING_DOUBTS, OUT_OF_OPERATION
from inspections.imports.findings import cause_label
from inspections.models import BearingStatus

# The exported records give these again. Any other cause is carried, so that a new one cannot be forgotten.
_IN_THE_RECORDS = {
    *CONDITIONS,
    *HIDING_DOUBTS,
    "quantity_missing",
    *("gauge_still", "point_unjudged", "method_unjudged", "bolts_loose", "bolts_stop", "open_finding", "stop_finding"),
}


def carried_causes(sites: QuerySet[Site]) -> Iterator[tuple[int, datetime, dict[str, Any]]]:
    """Gives the bearing's id, a time within its service, and the finding's cells."""
    now = timezone.now()
    statuses = BearingStatus.objects.filter(site__in=sites, in_service=True).select_related("bearing__machine__site")
    for status in statuses.order_by("pk").iterator(CHUNK):
        installed_at = start_of(status.bearing.not_before, status.bearing.machine.site.zone)
        for cause in status.causes_at(now):
            if cause.code not in _IN_THE_RECORDS:
                since = (status.measured_at or installed_at) if cause.since == ALWAYS else cause.since
                cells = {
                    "finding": "other",
                    "detail": _("Carried over by an export: %s") % named(status.pk, [cause])[0].text,
                    "stops": cause.condition in OUT_OF_OPERATION,
                    "closed": False,
                    "finding_id": cause_label(cause),
                }
                yield status.pk, max(installed_at, min(since, now)), cells
