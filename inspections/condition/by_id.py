"""The rows of a few bearings, for the pages that show them. The caller has checked that the user may see them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from fleet.models import Bearing, User
from inspections.models import BearingStatus, Measurement, PointReading, Service, Task
from slewlog.prepared import prepared


@prepared
def _statuses(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return BearingStatus.objects.filter(pk__in=ids).select_related("bearing__machine__site")


@prepared
def _tasks(ids: Sequence[int]) -> QuerySet[Any, Any]:
    """What a list says of a bearing's work, which is half of the columns."""
    moments = ("soon_at", "overdue_at", "unknown_at", "due_on", "due_hours", "projected_on")
    return Task.objects.filter(bearing_id__in=ids).only("bearing", "task", "unrecorded", "every_hours", *moments)


@prepared
def _measurements(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return Measurement.objects.filter(bearing_id__in=ids).select_related("procedure_version")


@prepared
def _readings(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return PointReading.objects.filter(measurement__bearing_id__in=ids)


@prepared
def _services(ids: Sequence[UUID]) -> QuerySet[Any, Any]:
    return Service.objects.filter(pk__in=ids)


@prepared
def _people(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return User.objects.filter(pk__in=ids)


def statuses_by_id(bearing_ids: Collection[int]) -> dict[int, BearingStatus]:
    """Each comes with its bearing, machine and site."""
    return {status.pk: status for status in _statuses(bearing_ids)}


def tasks_by_bearing(statuses: Collection[BearingStatus]) -> dict[int, list[Task]]:
    bearings, found = {status.pk: status.bearing for status in statuses}, defaultdict(list)
    for task in _tasks(bearings):
        task.bearing = bearings[task.bearing_id]
        found[task.bearing_id].append(task)
    return found


def measurements_of(bearing: Bearing) -> list[Measurement]:
    """Newest first, voided ones too, with their people. Their `point_rows` need no query."""
    measurements = _with_people(_measurements([bearing.pk]), bearing)
    readings = defaultdict(list)
    for reading in _readings([bearing.pk]):  # read second, so that no measurement can lack them
        readings[reading.measurement_id].append(reading)
    for measurement in measurements:
        measurement.point_rows = readings[measurement.pk]
    return measurements


def services_of(bearing: Bearing, ids: Collection[UUID]) -> list[Service]:
    """Newest first, with their people."""
    return _with_people(_services(ids), bearing)


def _with_people(records: list[Any], bearing: Bearing) -> list[Any]:
    """A join would make a copy of the same few people for every record."""
    ids = {pk for record in records for pk in (record.recorded_by_id, record.voided_by_id) if pk}
    people = {person.pk: person for person in _people(ids)}
    for record in records:
        record.bearing, record.recorded_by = bearing, people[record.recorded_by_id]
        if record.voided_by_id:
            record.voided_by = people[record.voided_by_id]
    return records
