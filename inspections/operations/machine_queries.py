"""What working out a machine's status reads. Each takes the ids of bearings, unless it says otherwise."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from fleet.models import Bearing, Machine
from inspections.models import (
    BaselineDecision,
    BearingStatus,
    ChosenInterval,
    EnteredLimit,
    Measurement,
    MeasuringPlan,
    PointReading,
    Service,
    Task,
)
from inspections.models.findings import Finding, only_open
from inspections.models.planning import standing_lay_ups
from slewlog.prepared import prepared


@prepared
def machines(ids: Sequence[int]) -> QuerySet[Any, Any]:
    """By their own ids."""
    return Machine.objects.filter(pk__in=ids).select_related("site").order_by()


@prepared
def bearings_of_machines(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return Bearing.objects.filter(machine_id__in=ids)


@prepared
def lay_ups_of_machines(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return standing_lay_ups().filter(machine_id__in=ids).values_list("since", "until")


@prepared
def intervals_of_sites(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return ChosenInterval.objects.filter(site_id__in=ids, voided_at=None).select_related("recorded_by")


@prepared
def intervals(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return ChosenInterval.objects.filter(bearing_id__in=ids, voided_at=None).select_related("recorded_by")


@prepared
def limits(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return EnteredLimit.objects.filter(bearing_id__in=ids, voided_at=None).select_related("recorded_by")


@prepared
def plans(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return MeasuringPlan.objects.filter(bearing_id__in=ids, voided_at=None)


@prepared
def baseline_decisions(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return BaselineDecision.objects.filter(bearing_id__in=ids, voided_at=None)


@prepared
def measurements(ids: Sequence[int]) -> QuerySet[Any, Any]:
    columns = ("id", "bearing_id", "method", "measured_at", "baseline", "load_setup", "gauge_resolution_mm")
    return Measurement.objects.filter(bearing_id__in=ids, voided_at=None).order_by().values_list(*columns)


@prepared
def point_readings(ids: Sequence[int]) -> QuerySet[Any, Any]:
    rows = PointReading.objects.filter(measurement__bearing_id__in=ids, measurement__voided_at=None)
    return rows.values_list("measurement_id", "point", "value_mm")


@prepared
def latest_services(ids: Sequence[int]) -> QuerySet[Any, Any]:
    """Of each task. Several if they share the moment."""
    standing = Service.objects.filter(voided_at=None).order_by()
    later = standing.filter(bearing_id=OuterRef("bearing_id"), task=OuterRef("task"), done_at__gt=OuterRef("done_at"))
    return standing.filter(~Exists(later), bearing_id__in=ids).values_list("bearing_id", "task", "id", "done_at")


@prepared
def open_findings(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return only_open(Finding.objects.filter(bearing_id__in=ids)).order_by()


@prepared
def stored_statuses(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return BearingStatus.objects.filter(pk__in=ids)


@prepared
def stored_tasks(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return Task.objects.filter(bearing_id__in=ids).order_by().values_list("bearing_id", "task", "id")
