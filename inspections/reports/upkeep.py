"""The bolt, grease, seal and gear history in a report, and the decisions that its verdict rests on."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Count, Max, Min, Q
from django.utils.translation import gettext as _

from fleet.models import Bearing, Record
from inspections.findings.describe import range_text
from inspections.findings.history import CheckHistory
from inspections.models import Service
from inspections.models.checks import ConditionCheck
from inspections.upkeep import labels
from inspections.upkeep.describe import service_details
from inspections.upkeep.rules.intervals import BOLT_CHECK, GEAR_LUBRICATION, RACEWAY_LUBRICATION
from slewlog.units import unit

LATEST_GREASINGS = 3
_ROUTINE = (RACEWAY_LUBRICATION, GEAR_LUBRICATION)
_PEOPLE = ("recorded_by", "voided_by")


@dataclass(frozen=True)
class Entry:
    record: Record
    at: datetime
    kind: str
    what: str
    details: str
    alarming: bool


@dataclass(frozen=True)
class Section:
    title: str
    entries: list[Entry]  # newest first
    greasing: dict[str, Any] | None  # count, first and last of the routine greasing that is summarised


def upkeep_entries(bearing: Bearing, history: CheckHistory, units: str) -> list[Entry]:
    """Services, checks and samples, newest first. Of routine greasing there are only the latest."""
    services = bearing.service_records.select_related(*_PEOPLE)
    listed = list(services.filter(~Q(task__in=_ROUTINE) | Q(voided_at__isnull=False)))
    for task in _ROUTINE:
        listed += services.not_voided().filter(task=task)[:LATEST_GREASINGS]
    entries = [_service(record, units) for record in listed] + [_check(check, units) for check in history.checks]
    entries += [_sample(sample) for sample in history.samples]
    return sorted(entries, key=lambda entry: entry.at, reverse=True)


def upkeep_sections(bearing: Bearing, history: CheckHistory, units: str) -> list[Section]:
    routine = bearing.service_records.not_voided().filter(task__in=_ROUTINE)
    totals = routine.values("task").annotate(count=Count("pk"), first=Min("done_at"), last=Max("done_at")).order_by()
    summarised = {total["task"]: dict(total) for total in totals if total["count"] > LATEST_GREASINGS}
    entries = upkeep_entries(bearing, history, units)
    kinds_by_title = {
        _("Bolts"): (BOLT_CHECK, "bolt_replacement"),
        _("Grease"): (RACEWAY_LUBRICATION, "grease_change", "grease_sample"),
        _("Seals"): ("seal_check",),
        _("Gear"): (GEAR_LUBRICATION, "backlash", "gear_wear"),
        _("Installation"): ("flatness", "hardness_gap"),
    }
    return [
        Section(title, [entry for entry in entries if entry.kind in kinds], summarised.get(kinds[0]))
        for title, kinds in kinds_by_title.items()
    ]


def _service(service: Service, units: str) -> Entry:
    details = service_details(service, units)
    if service.task == BOLT_CHECK and not service.loose_bolts:
        details = _joined(_("No loose bolt recorded"), details)
    if service.task == "seal_check" and service.passed is None:
        details = _joined(_("Result not recorded"), details)
    alarming = bool(service.loose_bolts) or service.passed is False
    return Entry(service, service.done_at, service.task, str(labels.TASKS[service.task]), details, alarming)


def _check(check: ConditionCheck, units: str) -> Entry:
    allowed = range_text(check, units)
    source = check.limit_source or _("Slewlog default")
    details = _joined(
        check.get_result_display(),
        "" if check.value_mm is None else unit("wear", units).show(check.value_mm),
        allowed and _("allowed: %(range)s (%(source)s)") % {"range": allowed, "source": source},
        check.note,
    )
    return Entry(check, check.checked_at, check.kind, check.get_kind_display(), details, check.result == "fail")


def _sample(sample: ConditionCheck) -> Entry:
    figures = [_("Lab result awaited")]
    if result := sample.lab_result:
        named = ((_("Iron %s ppm"), result.iron_ppm), (_("PQ index %s"), result.pq_index))
        figures = [*(words % value for words, value in named if value is not None), result.laboratory]
    details = _joined(sample.sample, *figures, sample.note)
    return Entry(sample, sample.checked_at, sample.kind, sample.get_kind_display(), details, False)


def _joined(*parts: object) -> str:
    return " · ".join(str(part) for part in parts if part)


def decisions(bearing: Bearing) -> list[tuple[str, Record]]:
    """Lists the decisions newest first, voided ones too, each with its kind as parts/decision.html names it."""
    by_kind: dict[str, Any] = {
        "limit": bearing.enteredlimit_records.select_related(*_PEOPLE),
        "baseline": bearing.baselinedecision_records.select_related(*_PEOPLE, "accepted"),
        "procedure": bearing.givenprocedure_records.select_related(*_PEOPLE, "version"),
        "plan": bearing.measuringplan_records.select_related(*_PEOPLE),
    }
    found: list[tuple[str, Record]] = [(kind, record) for kind, records in by_kind.items() for record in records]
    return sorted(found, key=lambda entry: entry[1].received_at, reverse=True)


def other_voidings(bearing: Bearing) -> list[tuple[str, Record]]:
    """Voided records that have no row of their own elsewhere in the report."""
    by_name: dict[str, Any] = {
        _("Meter reading"): bearing.machine.meter_readings.filter(source="meter"),
        _("Lab result"): bearing.labresult_records,
        _("Grease alarm"): bearing.greasealarm_records,
        _("Interval"): bearing.intervals,
        _("Photo"): bearing.photos,
        _("Signature"): bearing.machine.signatures,
    }
    return [(name, record) for name, records in by_name.items() for record in records.voided().select_related(*_PEOPLE)]
