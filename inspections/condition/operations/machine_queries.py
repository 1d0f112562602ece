"""What working out a machine's status reads. Each takes the ids of bearings, unless it says otherwise."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from fleet.models import Bearing, Machine
from inspections.findings.rules.gears import GEAR_CHECKS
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
from inspections.models.checks import ConditionCheck, GearLimit
from inspections.models.findings import Finding, has_closing
from inspections.models.planning import standing_lay_ups
from inspections.models.procedures import GivenProcedure
from inspections.models.rulings import Ruling
from inspections.upkeep.rules.intervals import BOLT_CHECK, BOLT_REPLACEMENT
from slewlog.prepared import prepared


@prepared
def machines(ids: Sequence[int]) -> QuerySet[Any, Any]:
    """Takes the ids of machines."""
    return Machine.objects.filter(pk__in=ids).select_related("site").order_by()


@prepared
def bearings_of_machines(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return Bearing.objects.filter(machine_id__in=ids)


@prepared
def lay_ups_of_machines(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return standing_lay_ups().filter(machine_id__in=ids).values_list("since", "until")


# What most bearings have none of. One query tells which of these need not be read.
_RARE: dict[str, QuerySet[Any]] = {
    "limits": EnteredLimit.objects.all(),
    "procedures": GivenProcedure.objects.all(),
    "plans": MeasuringPlan.objects.all(),
    "baseline_decisions": BaselineDecision.objects.all(),
    "intervals": ChosenInterval.objects.all(),
    "rulings": Ruling.objects.all(),
    "findings": Finding.objects.all(),
    "checks": ConditionCheck.objects.all(),
    "voided_measurements": Measurement.objects.filter(voided_at__isnull=False),
}


@prepared
def _has_rare(ids: Sequence[int]) -> QuerySet[Any, Any]:
    has_any = (Exists(rows.filter(bearing_id=OuterRef("pk"))) for rows in _RARE.values())
    return Bearing.objects.filter(pk__in=ids).order_by().values_list("pk", *has_any)


def holders_of_rare_records(ids: Sequence[int]) -> dict[str, list[int]]:
    """For each rare kind of record, those of the bearings that have one, voided or not."""
    rows = _has_rare(ids)
    return {kind: [row[0] for row in rows if row[column]] for column, kind in enumerate(_RARE, 1)}


def _decisions(build: Callable[[Sequence[int]], QuerySet[Any, Any]]) -> Callable[..., list[Any]]:
    """Makes a query for decisions, newest first, that leaves out voided ones unless they are asked for."""
    every = prepared(build)

    @wraps(build)
    def run(ids: Sequence[int], *, voided_too: bool = False) -> list[Any]:
        return [row for row in every(ids) if voided_too or not row.voided_at]

    return run


@_decisions
def intervals_of_sites(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return ChosenInterval.objects.filter(site_id__in=ids).select_related("recorded_by")


@_decisions
def intervals(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return ChosenInterval.objects.filter(bearing_id__in=ids).select_related("recorded_by")


@_decisions
def limits(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return EnteredLimit.objects.filter(bearing_id__in=ids).select_related("recorded_by")


@_decisions
def procedures(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return GivenProcedure.objects.filter(bearing_id__in=ids).select_related("version__created_by")


@_decisions
def plans(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return MeasuringPlan.objects.filter(bearing_id__in=ids)


@_decisions
def baseline_decisions(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return BaselineDecision.objects.filter(bearing_id__in=ids)


@_decisions
def gear_limits(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return GearLimit.objects.filter(bearing_id__in=ids).select_related("recorded_by")


@_decisions
def rulings(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return Ruling.objects.filter(bearing_id__in=ids)


def _measurements(ids: Sequence[int], *, voided: bool) -> QuerySet[Any, Any]:
    columns = ("id", "bearing_id", "method", "measured_at", "baseline", "load_setup", "gauge_resolution_mm")
    rows = Measurement.objects.filter(bearing_id__in=ids, voided_at__isnull=not voided)
    return rows.order_by().values_list(*columns, "too_few_readings", "readings_far_apart")


def _point_readings(ids: Sequence[int], *, voided: bool) -> QuerySet[Any, Any]:
    rows = PointReading.objects.filter(measurement__bearing_id__in=ids, measurement__voided_at__isnull=not voided)
    return rows.values_list("measurement_id", "point", "value_mm")


@prepared
def measurements(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return _measurements(ids, voided=False)


@prepared
def voided_measurements(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return _measurements(ids, voided=True)


@prepared
def point_readings(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return _point_readings(ids, voided=False)


@prepared
def voided_point_readings(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return _point_readings(ids, voided=True)


@prepared
def bolt_services(ids: Sequence[int]) -> QuerySet[Any, Any]:
    rows = Service.objects.filter(bearing_id__in=ids, task__in=(BOLT_CHECK, BOLT_REPLACEMENT)).order_by()
    return rows.values_list("bearing_id", "voided_at", "id", "task", "done_at", "loose_bolts", "replaced_bolts")


@prepared
def gear_checks(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return ConditionCheck.objects.not_voided().filter(bearing_id__in=ids, kind__in=GEAR_CHECKS).order_by()


@prepared
def latest_services(ids: Sequence[int]) -> QuerySet[Any, Any]:
    """The latest service of each task on each bearing. Services done at the same moment are all returned."""
    standing = Service.objects.not_voided().order_by()
    later = standing.filter(bearing_id=OuterRef("bearing_id"), task=OuterRef("task"), done_at__gt=OuterRef("done_at"))
    return standing.filter(~Exists(later), bearing_id__in=ids).values_list("bearing_id", "task", "id", "done_at")


@prepared
def findings(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return Finding.objects.filter(bearing_id__in=ids).annotate(is_closed=has_closing())


def open_findings(ids: Sequence[int]) -> list[Finding]:
    return [finding for finding in findings(ids) if not finding.is_closed and not finding.voided_at]


@prepared
def fittings(serial_keys: Sequence[str]) -> QuerySet[Any, Any]:
    rows = BearingStatus.objects.filter(Q(serial_key__in=serial_keys) | Q(former_serial_key__in=serial_keys))
    columns = ("bearing_id", "installed_on", "in_service", "wear_status", "evidence_status")
    return rows.values_list("serial_key", "former_serial_key", *columns)


@prepared
def serial_holders(serial_keys: Sequence[str]) -> QuerySet[Any, Any]:
    return BearingStatus.objects.filter(serial_key__in=serial_keys).values_list(
        "serial_key", "bearing_id", "machine_id"
    )


@prepared
def stored_statuses(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return BearingStatus.objects.filter(pk__in=ids)


@prepared
def stored_tasks(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return Task.objects.filter(bearing_id__in=ids).order_by().values_list("bearing_id", "task", "id")
