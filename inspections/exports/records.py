"""The six kinds of file that an import reads back: in mm, with full times, and without voided records."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from fleet.catalogue.spec import TYPED_COLUMNS
from fleet.catalogue.wear_limits import AXIAL
from fleet.exports.columns import CHUNK
from fleet.models import Bearing, Machine, MeterReading, Site
from inspections.condition.operations.bulk_records import with_records
from inspections.exports.carried import carried_causes
from inspections.imports.kinds import KINDS, MACHINE_FIELDS, MAY_BE_NOT_KNOWN, METHOD_PREFIXES, NOT_KNOWN, points_cell
from inspections.imports.limits import carried_across_renaming
from inspections.imports.procedures import procedure_cells
from inspections.models import BaselineDecision, EnteredLimit, MeasuringPlan, PointReading, Service
from inspections.models.findings import Finding
from inspections.models.procedures import GivenProcedure
from inspections.upkeep import labels
from inspections.wear.rules.procedures import quantity_name

Cells = dict[str, Any]
Sites = QuerySet[Site]


def headers_of(kind: str) -> list[str]:
    return [column.name for column in KINDS[kind].columns]


def rows_of(kind: str, sites: Sites) -> Iterator[list[Any]]:
    headers = headers_of(kind)
    for cells in _SOURCES[kind](sites):
        yield [cells.get(name) for name in headers]


def _standing(model: Any, sites: Sites) -> Any:
    return model.objects.not_voided().filter(**{f"{model.site_path}__in": sites})


def _own(record: Any, *names: str) -> Cells:
    return {name: getattr(record, name) for name in names}


def _full_time(moment: datetime, site: Site) -> str:
    """As text, because a spreadsheet's date holds no offset."""
    return moment.astimezone(site.zone).isoformat()


def _places(sites: Sites) -> dict[int, Cells]:
    """The cells that name each bearing, by its id."""
    site_by_id = {site.pk: site for site in sites}
    rows = Bearing.objects.filter(machine__site__in=list(site_by_id)).order_by("pk")
    places, same_day = {}, defaultdict(list)
    for key, site_id, tag, position, day in rows.values_list(
        "pk", "machine__site_id", "machine__tag", "position", "installed_on"
    ):
        places[key] = {
            "site": site_by_id[site_id],
            "machine": tag,
            "position": position,
            "installed_on": day or NOT_KNOWN,
        }
        same_day[site_id, tag, position.casefold(), day].append(places[key])
    for fitted in same_day.values():
        if len(fitted) > 1:
            for number, place in enumerate(fitted, 1):
                place["fitting"] = number
    return places


def _bearings(sites: Sites) -> Iterator[Cells]:
    places = _places(sites)
    decided: dict[int, Cells] = defaultdict(dict)
    # Oldest first, so that the latest decision holds.
    for plan in _standing(MeasuringPlan, sites).reverse():
        decided[plan.bearing_id][f"{METHOD_PREFIXES[plan.method]}_points"] = points_cell(plan.points)
        if plan.method == AXIAL:
            decided[plan.bearing_id]["gauge_grows"] = plan.gauge_grows
    for ruling in _standing(BaselineDecision, sites).filter(accepted=None, method__in=METHOD_PREFIXES).reverse():
        prefix = METHOD_PREFIXES[ruling.method]
        decided[ruling.bearing_id][f"{prefix}_assumed_mm"] = ruling.assumed_mm
        decided[ruling.bearing_id][f"{prefix}_assumed_source"] = ruling.source
    given = GivenProcedure.objects.filter(bearing__machine__site__in=sites).values("bearing__machine")
    for bearing, records in with_records(Bearing.objects.filter(machine__in=given).select_related("machine__site")):
        decided[bearing.pk] |= procedure_cells(records, bearing)
    rows = (
        Bearing.objects.filter(machine__site__in=sites)
        .select_related("machine")
        .order_by("machine_id", "installed_on", "pk")
    )
    for bearing in rows.iterator(CHUNK):
        typed_in = bearing.origin != "catalogue"
        yield {
            **places[bearing.pk],
            **{
                name: NOT_KNOWN if cell in ("", None) else cell
                for name, cell in _own(bearing, *MAY_BE_NOT_KNOWN).items()
            },
            **{name: getattr(bearing.machine, field) for name, field in MACHINE_FIELDS.items()},
            **_own(bearing, "serial", "duty"),
            **_own(bearing, "amusement_ride", "preloaded", "fitted_new", "retired_on", "retired_reason"),
            "time_zone": places[bearing.pk]["site"].time_zone,
            "custom": typed_in,
            **decided[bearing.pk],
            **(_own(bearing.spec, *TYPED_COLUMNS) if typed_in else {}),
        }


def _limits(sites: Sites) -> Iterator[Cells]:
    places = _places(sites)
    names = ("method", "kind", "limit_mm", "source", "note")
    for limit in _standing(EnteredLimit, sites).reverse().iterator(CHUNK):
        yield places[limit.bearing_id] | _own(limit, *names)
    on_retired = _standing(EnteredLimit, sites).filter(bearing__retired_on__isnull=False)
    for machine in Machine.objects.filter(pk__in=on_retired.values("bearing__machine")).select_related("site"):
        for bearing_id, limit in carried_across_renaming(machine):
            yield places[bearing_id] | _own(limit, *names)


def _meter_readings(sites: Sites) -> Iterator[Cells]:
    """The hours on a measurement or service travel with that record."""
    machines = {machine.pk: machine for machine in Machine.objects.filter(site__in=sites).select_related("site")}
    rows = _standing(MeterReading, sites).filter(source="meter").order_by("machine_id", "read_at", "received_at")
    for reading in rows.iterator(CHUNK):
        machine = machines[reading.machine_id]
        yield {
            "site": machine.site,
            "machine": machine.tag,
            "date": _full_time(reading.read_at, machine.site),
            # Both sides of a contradiction must get in, for the same one to be set aside again.
            "disputed": bool(machine.hours_set_aside),
            **_own(reading, "hours", "new_meter", "note"),
        }


def _measurements(sites: Sites) -> Iterator[Cells]:
    places = _places(sites)
    rulings = _standing(BaselineDecision, sites).exclude(accepted=None).reverse()
    accepted = dict(rulings.values_list("accepted_id", "source"))
    names = (
        "method",
        "hours",
        "baseline",
        "load_setup",
        "gauge",
        "gauge_resolution_mm",
        "bolts_checked",
        "note",
        "done_by",
    )
    rows = (
        PointReading.objects.filter(measurement__voided_at=None, measurement__bearing__machine__site__in=sites)
        .order_by("measurement__bearing_id", "measurement__measured_at", "measurement_id", "pk")
        .values_list(
            "point", "value_mm", "raw", *(f"measurement__{name}" for name in ("id", "bearing", "measured_at", *names))
        )
    )
    for point, mean, raw, key, bearing_id, at, *details in rows.iterator(CHUNK):
        cells = {
            **places[bearing_id],
            **dict(zip(names, details, strict=True)),
            "date": _full_time(at, places[bearing_id]["site"]),
            "point": point,
            "accepted_source": accepted.get(key),
            "measurement_id": key,
        }
        # A quantity has a row for each reading. The makers' methods have one value at a point.
        values = map(Decimal, raw.split()) if raw and quantity_name(cells["method"]) else [mean]
        yield from (cells | {"value_mm": value} for value in values)


def _services(sites: Sites) -> Iterator[Cells]:
    places = _places(sites)
    for service in _standing(Service, sites).order_by("bearing_id", "done_at", "received_at").iterator(CHUNK):
        yield {
            **places[service.bearing_id],
            **_own(service, "task", "hours", "grease", "grease_cm3", "passed", "note", "done_by"),
            "date": _full_time(service.done_at, places[service.bearing_id]["site"]),
            **{
                f"{state}_{ring}": " ".join(map(str, bolts.get(ring, ())))
                for state, bolts in _own(service, "loose_bolts", "replaced_bolts").items()
                for ring in labels.RINGS
            },
        }


def _findings(sites: Sites) -> Iterator[Cells]:
    places = _places(sites)
    rows = _standing(Finding, sites).order_by("bearing_id", "found_at", "received_at").prefetch_related("follow_ups")
    for finding in rows.iterator(CHUNK):
        yield {
            **places[finding.bearing_id],
            **_own(finding, "detail", "remedy", "deadline", "done_by"),
            "stops": finding.marked_stop or None,
            "date": _full_time(finding.found_at, places[finding.bearing_id]["site"]),
            "finding": finding.kind,
            "closed": bool(finding.closed),
            "closing_note": finding.closed and finding.closed.note,
            "finding_id": finding.pk,
        }
    for bearing_id, at, cells in carried_causes(sites):
        yield places[bearing_id] | {"date": _full_time(at, places[bearing_id]["site"])} | cells


_SOURCES: dict[str, Callable[[Sites], Iterator[Cells]]] = {
    "bearings": _bearings,
    "limits": _limits,
    "meter-readings": _meter_readings,
    "measurements": _measurements,
    "services": _services,
    "findings": _findings,
}
