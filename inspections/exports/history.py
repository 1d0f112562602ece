"""One bearing's measurements and services as lists. Voided records are there, marked as such."""

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.describe import basis_name
from fleet.exports.columns import Column, on_clock_of
from fleet.exports.lists import RECORD, VOIDED
from fleet.models import Bearing
from inspections.condition import labels as condition_labels
from inspections.exports.lists import PLACE
from inspections.models import Measurement, PointReading
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.describe import service_details

_HOURS = [Column(_("Hour meter"), "hours", "hours"), Column(_("Hours set aside"), "hours_set_aside")]
_DONE_BY = Column(_("Done by"), "done_by")


def measurements_of(bearing: Bearing) -> QuerySet[Measurement]:
    return bearing.measurement_records.select_related("recorded_by", "procedure_version").prefetch_related("readings")


def measurement_columns(bearing: Bearing) -> list[Column]:
    """A column per point, as the makers lay it out."""

    def at(point: str) -> Column:
        return Column(
            _("Point %s") % point,
            lambda measurement: next(
                (reading.value_mm for reading in measurement.readings.all() if reading.point == point), None
            ),
            "wear",
        )

    points = PointReading.objects.filter(measurement__bearing=bearing).values_list("point", flat=True)
    return [
        *PLACE,
        Column(_("Measured at"), lambda measurement: on_clock_of(bearing.machine.site, measurement.measured_at)),
        VOIDED,
        Column(_("Method"), lambda measurement: measurement.get_method_display()),
        Column(_("Baseline"), "baseline"),
        *_HOURS,
        *map(at, dict.fromkeys(points)),
        Column(_("Verdict when recorded"), lambda measurement: condition_labels.STATUSES.get(measurement.status)),
        Column(_("Provisional"), "provisional"),
        Column(_("Looser than maker's limit"), "looser_than_maker"),
        Column(_("Wear"), "wear_mm", "wear"),
        Column(_("Limit"), "limit_mm", "wear"),
        Column(_("Basis"), lambda measurement: basis_name(measurement.basis, measurement.limit_source)),
        Column(_("Source of the limit"), "limit_source"),
        Column(_("Gauge"), "gauge"),
        Column(_("Load set-up"), "load_setup"),
        Column(_("Bolts checked first"), "bolts_checked"),
        *RECORD,
        _DONE_BY,
        Column(_("Procedure"), lambda measurement: str(measurement.procedure_version or "")),
        Column(_("Readings averaged, in mm"), _averaged),
    ]


def _averaged(measurement: Measurement) -> str:
    return "; ".join(f"{reading.point}: {reading.raw}" for reading in measurement.readings.all() if reading.raw)


def service_columns(units: str) -> list[Column]:
    return [
        *PLACE,
        Column(_("Done at"), lambda service: on_clock_of(service.bearing.machine.site, service.done_at)),
        VOIDED,
        Column(_("Task"), lambda service: upkeep_labels.TASKS[service.task]),
        *_HOURS,
        Column(_("Details"), lambda service: service_details(service, units)),
        *RECORD,
        _DONE_BY,
    ]
