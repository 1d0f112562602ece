"""Work on a ring that the office replaced while the tablet had no signal."""

from datetime import datetime

from django.utils.translation import gettext as _
from rest_framework.exceptions import APIException

from fleet.models import Bearing
from fleet.rules.days import day_at
from inspections.condition.operations.stored_records import StoredRecords


class WhichRing(APIException):
    status_code = 409


def ask_which_ring(bearing: Bearing, done_at: datetime) -> None:
    """Raises WhichRing if the work may have been done on the ring that took this one's place."""
    if not bearing.retired_on:
        return
    zone = bearing.machine.site.zone
    records = StoredRecords.around([bearing], zone)
    fitted = [ring for ring in records.bearings if ring.not_before <= day_at(done_at, zone)]
    later = [ring for ring in fitted if bearing in records.predecessors(ring)]
    if successor := max(later, key=lambda ring: (ring.not_before, ring.pk), default=None):
        question = _("The office has replaced this bearing. Say which ring it was.")
        raise WhichRing(
            {"code": "bearing_replaced", "detail": question, "old": _ring(bearing), "new": _ring(successor)}
        )


def _ring(bearing: Bearing) -> dict[str, str]:
    return {name: str(getattr(bearing, name) or "") for name in ("id", "designation", "serial", "installed_on")}
