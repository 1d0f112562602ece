"""All that a tablet needs for a visit with no signal. It takes a fixed number of queries per batch of bearings."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.text import capfirst
from rest_framework.renderers import JSONRenderer

from fleet.describe import limit_explanation
from fleet.labels import METHODS
from fleet.models import Bearing, Machine, Site, User
from fleet.models.record_kinds import models_from_tablet
from fleet.operations.meters import on_machine
from fleet.rules.days import start_of
from fleet.rules.meter import Timeline
from inspections.condition import labels as condition_labels
from inspections.condition.operations.given_procedures import methods_of, version_in_force
from inspections.condition.operations.in_force import history_of
from inspections.condition.operations.other_evidence import inspection_called_at
from inspections.condition.operations.paperwork import open_changes
from inspections.condition.operations.stored_records import StoredRecords
from inspections.field.causes import cause_words, causes_for_tablet, forecast_hours, no_green_from
from inspections.field.intake import FORMAT
from inspections.field.intervals import interval_for_tablet
from inspections.field.later_work import past_for_tablet, quantity_for_tablet, trend_for_tablet
from inspections.field.past import loose_before, recent_wear
from inspections.field.rules import RULE_FIGURES, other_readings, settling_until, wear_for_tablet
from inspections.findings.kinds import SYMPTOMS
from inspections.findings.operations.checks import MEASURED_KINDS, range_in_force
from inspections.findings.rules.gears import USUAL_BACKLASH_PER_MODULE
from inspections.models import Measurement, Service, Task
from inspections.models.checks import CHECK_KINDS
from inspections.models.findings import Finding, only_open
from inspections.models.planning import standing_lay_ups
from inspections.models.procedures import GivenProcedure, ProcedureVersion
from inspections.models.rulings import Ruling
from inspections.photos.point_one import point_photos
from inspections.planning.work_plan import planned_tasks
from inspections.templatetags.verdicts import COLOURS, SHAPES
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.figures import figures_of_bearings
from inspections.upkeep.rules.greases import USES, approved_greases
from inspections.upkeep.rules.intervals import SAFETY_TASKS
from inspections.upkeep.rules.schedule import assumed_hours_per_day
from inspections.upkeep.rules.task_kinds import TASK_KINDS
from inspections.wear import labels as wear_labels
from inspections.wear.rules.verdict import judge

BATCH = 25  # bearings whose histories are in memory at once
_MACHINE_FIELDS = ("id", "site", "tag", "description", "has_meter", "meter_hours", "meter_read_at")
_TASK_FIELDS = ("task", "title", "due_on", "due_hours", "projected_on", "soon_at", "overdue_at", "unknown_at")


class Shelf:
    """Bearings of one type share their figures, so each set is sent once."""

    def __init__(self) -> None:
        self.items: list[Any] = []
        self._places: dict[str, int] = {}

    def place_of(self, item: Any) -> int:
        place = self._places.setdefault(json.dumps(item), len(self.items))
        if place == len(self.items):
            self.items.append(item)
        return place


def pack_json(user: User, sites: Sequence[Site]) -> Iterator[bytes]:
    """In pieces, because thousands of bearings would fill the memory."""
    render, shelf, makers = JSONRenderer().render, Shelf(), set()
    yield render(_about(user, sites))[:-1] + b',"bearings":['
    comma = b""
    for site in sites:
        for batch in _batches(site):
            makers |= {bearing.maker for bearing in batch}
            yield comma + render(_bearings(site, batch, user.units, shelf))[1:-1]
            comma = b","
    greases = {maker: {task: approved_greases(maker, task) for task in USES} for maker in sorted(makers)}
    yield b"]," + render({"figures": shelf.items, "greases": greases})[1:]


def _about(user: User, sites: Sequence[Site]) -> dict[str, Any]:
    machines = Machine.objects.filter(site__in=sites, archived_at=None)
    versions = ProcedureVersion.objects.filter(
        pk__in=GivenProcedure.objects.filter(bearing__machine__site__in=sites).values("version")
    )
    quantities = [quantity.method for version in versions for quantity in version.quantities]
    laid_up = set(standing_lay_ups().filter(machine__site__in=sites, until=None).values_list("machine_id", flat=True))
    return {
        "format": FORMAT,
        "server_time": timezone.now(),
        "user": {"id": user.pk, "username": user.username, "name": str(user), "role": user.role, "units": user.units},
        "mail_is_sent": bool(settings.EMAIL_URL),
        "sites": [
            {"id": site.pk, "name": site.name, "time_zone": site.time_zone, "phone": site.phone} for site in sites
        ],
        "machines": [{**machine, "laid_up": machine["id"] in laid_up} for machine in machines.values(*_MACHINE_FIELDS)],
        "rules": RULE_FIGURES,
        "task_kinds": {
            code: {"details": kind.details, "geared_only": kind.geared_only} for code, kind in TASK_KINDS.items()
        },
        "words": {
            "causes": cause_words(),
            "statuses": condition_labels.STATUSES,
            "actions": condition_labels.ACTIONS,
            "tasks": upkeep_labels.TASKS,
            "task_statuses": upkeep_labels.TASK_STATUSES,
            "records": {kind: capfirst(model.record_kind.name) for kind, model in models_from_tablet().items()},
            "methods": {method: wear_labels.method_name(method) for method in (*METHODS, *quantities)},
            "reasons": wear_labels.PROVISIONAL_REASONS,
            "checks": CHECK_KINDS,
            "symptoms": {
                code: {name: getattr(kind, name) for name in ("label", "action", "stops", "calls_for_inspection")}
                for code, kind in SYMPTOMS.items()
            },
        },
        "shapes": {
            status: {"outline": outline, "mark": mark, "colour": COLOURS[status]}
            for status, (outline, mark) in SHAPES.items()
        },
    }


def _batches(site: Site) -> Iterator[list[Bearing]]:
    ids = list(Bearing.objects.filter(machine__site=site, status__in_service=True).values_list("pk", flat=True))
    for start in range(0, len(ids), BATCH):
        yield list(Bearing.objects.filter(pk__in=ids[start : start + BATCH]).select_related("status", "machine"))


def _bearings(site: Site, bearings: list[Bearing], units: str, shelf: Shelf) -> list[dict[str, Any]]:
    here = {"bearing__in": [bearing.pk for bearing in bearings]}
    records, now = StoredRecords.around(bearings, site.zone), timezone.now()
    figures = figures_of_bearings(bearings, units, upkeep_labels.TASKS)
    tasks, findings = defaultdict(list), defaultdict(list)
    for task in planned_tasks(Task.objects.filter(**here)):
        tasks[task.bearing_id].append(_task(task, shelf.place_of(figures[task.bearing_id][task.task])))
    for finding in only_open(Finding.objects.filter(**here)):
        findings[finding.bearing_id].append({"id": finding.pk, "label": finding.about.label, "stops": finding.stops})
    # Oldest first, so that the latest is what stays.
    greases: dict[int, dict[str, str]] = defaultdict(dict)
    greasings = Service.objects.not_voided().filter(**here).exclude(grease="").order_by("done_at")
    for bearing_id, task_name, grease in greasings.values_list("bearing_id", "task", "grease"):
        greases[bearing_id][task_name] = grease
    photos = {pk: {"photo": photo.pk, "record": photo.record} for pk, photo in point_photos(bearings).items()}
    gauged = Measurement.objects.not_voided().filter(**here).exclude(gauge="").order_by("measured_at")
    gauges = {(pk, method): gauge for pk, method, gauge in gauged.values_list("bearing_id", "method", "gauge")}

    return [
        {
            "id": bearing.pk,
            "machine": bearing.machine_id,
            **{name: getattr(bearing, name) for name in ("position", "maker", "designation", "serial", "installed_on")},
            "geared": bearing.spec.gear != "none",
            "bolts": {"outer": None, "inner": None}
            | {ring["ring"]: ring["count"] for ring in figures[bearing.pk]["bolt_check"]["rings"]},
            **{name: getattr(bearing.status, name) for name in ("condition", "method")},
            "causes": causes_for_tablet(bearing.pk, (cause for cause in bearing.status.causes if now < cause.until)),
            "doubt_at": no_green_from(bearing.status, now),
            "forecast_hours": forecast_hours(bearing.status.causes, records.timeline(bearing)),
            **past_for_tablet(records, bearing),
            "estimated_per_day": _estimated_per_day(bearing, records.timeline(bearing), now),
            "called_at": inspection_called_at(records, bearing),
            "settling_until": settling_until(bearing.installed_on, site.zone),
            "trend_only": sorted(records.ruled(bearing, Ruling.Kind.TREND_ONLY)),
            "findings": findings[bearing.pk],
            "tasks": tasks[bearing.pk],
            "allowed": _allowed(records, bearing),
            "loose_before": loose_before(records.bolt_work.get((bearing.pk, False), [])),
            "point_photo": photos.get(bearing.pk),
            "last_grease": greases[bearing.pk],
            "wear": {
                method: _wear(records, bearing, method, units, gauges.get((bearing.pk, method), ""))
                for method in methods_of(records, bearing)
            },
        }
        for bearing in bearings
    ]


def _estimated_per_day(bearing: Bearing, timeline: Timeline, now: datetime) -> float | None:
    machine = bearing.machine
    return None if machine.has_meter else assumed_hours_per_day(on_machine(timeline, machine), now)


def _task(task: Any, figures: int) -> dict[str, Any]:
    return {
        **{name: getattr(task, name) for name in _TASK_FIELDS},
        **({"done_before": task.done_before, **interval_for_tablet(task)} if task.task in SAFETY_TASKS else {}),
        "unrecorded": task.unrecorded,
        "assignee": task.assignee and task.assignee.pk,
        "deferred_until": task.deferral and task.deferral.until,
        "figures": figures,
    }


def _allowed(records: StoredRecords, bearing: Bearing) -> dict[str, dict[str, Any]]:
    ranges = {kind: asdict(limit) for kind in MEASURED_KINDS if (limit := range_in_force(records, bearing, kind))}
    if "backlash" in ranges and (module := bearing.spec.gear_module_mm):
        ranges["backlash"]["usual_mm"] = USUAL_BACKLASH_PER_MODULE * module
    return ranges


def _wear(records: StoredRecords, bearing: Bearing, method: str, units: str, gauge: str) -> dict[str, Any]:
    history, timeline, zone = history_of(records, bearing, method), records.timeline(bearing), records.zone
    verdict = judge(history)
    installed_total = timeline.total_for(bearing.installation_key, start_of(bearing.not_before, zone))
    hours = None if bearing.hours_at_installation is None else timeline.on_current_meter(installed_total)
    setups = [
        taken.load_setup for taken in (verdict.baseline, *reversed(verdict.measurements)) if taken and taken.load_setup
    ]
    return {
        **wear_for_tablet(history, verdict, zone, hours),
        "otherwise": other_readings(history, open_changes(records, bearing, history, verdict), zone, hours),
        **quantity_for_tablet(version_in_force(records, bearing), verdict, timeline),
        "trend": trend_for_tablet(verdict, timeline),
        "source": " ".join(limit_explanation(verdict.limit, units)),
        "load_setup": setups[0] if setups else "",
        "gauge": gauge,
        "recent": recent_wear(verdict),
    }
