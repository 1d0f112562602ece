"""Records that are dated after their ring was taken out. Either the day is wrong, or they are its successor's."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from fleet.labels import METHODS
from fleet.models import Bearing
from fleet.rules.days import day_at, start_of
from inspections.condition.operations.stored_records import StoredRecords
from inspections.models import Measurement, Service
from inspections.models.checks import ConditionCheck
from inspections.models.findings import Finding

WORK: tuple[Any, ...] = (Measurement, Service, ConditionCheck, Finding)


@dataclass(frozen=True)
class Late:
    record: Any
    at: datetime
    successor: Bearing | None  # the ring that was in the position at that moment

    @property
    def kind(self) -> str:
        return str(self.record.record_kind.slug)

    @property
    def what(self) -> str:
        record = self.record
        if isinstance(record, Measurement):
            return str(record.quantity or METHODS[record.method])
        return str(record.get_task_display() if isinstance(record, Service) else record.get_kind_display())


def late_records(bearing: Bearing) -> list[Late]:
    """Oldest first. Work on the day of the retirement may be either ring's, so it is not late."""
    if not bearing.retired_on:
        return []
    zone = bearing.machine.site.zone
    gone_at = start_of(bearing.retired_on + timedelta(days=1), zone)
    dated = [
        (record, getattr(record, model.record_kind.dated_by))
        for model in WORK
        for record in model.objects.not_voided()
        .filter(bearing=bearing, **{f"{model.record_kind.dated_by}__gte": gone_at})
        .select_related("recorded_by")
    ]
    later = successors(bearing) if dated else []

    def in_place(at: datetime) -> Bearing | None:
        day = day_at(at, zone)
        fitted = (ring for ring in later if ring.not_before <= day <= (ring.retired_on or day))
        return max(fitted, key=lambda ring: (ring.not_before, ring.pk), default=None)

    dated.sort(key=lambda pair: (pair[1], pair[0].received_at))
    return [Late(record, at, in_place(at)) for record, at in dated]


def successors(bearing: Bearing) -> list[Bearing]:
    """The rings that have had its position since."""
    records = StoredRecords.around([bearing], bearing.machine.site.zone)
    return [ring for ring in records.bearings if bearing in records.predecessors(ring)]
