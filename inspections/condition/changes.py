"""The changes that a manager can confirm, in words: what, who, when and why."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fleet.models import Bearing
from fleet.models.ledger import AuditEntry
from fleet.models.record_kinds import declared_kinds
from fleet.pages.audit import changes_text
from inspections.condition.causes import named
from inspections.condition.operations.bulk_records import with_records
from inspections.condition.operations.in_force import histories_of
from inspections.condition.operations.paperwork import open_changes
from inspections.condition.rules.evidence import without
from inspections.models import BaselineDecision, BearingStatus, EnteredLimit, Measurement, MeasuringPlan, Service
from inspections.models.findings import Finding
from inspections.models.procedures import GivenProcedure
from inspections.wear.describe import limits_text
from inspections.wear.rules.verdict import judge
from slewlog.units import unit


@dataclass(frozen=True)
class OpenChange:
    bearing: Bearing
    keys: tuple[str, ...]  # as operations/paperwork.py makes them
    effect: str
    status_with: str
    status_without: str  # empty where it is not a matter of one status
    in_advance: bool = False  # it hides nothing yet

    @property
    def value(self) -> str:
        return " ".join([str(self.bearing.pk), *self.keys])


class Deed(NamedTuple):
    what: str
    who: Any
    when: datetime
    why: str


def waiting_changes(statuses: Iterable[BearingStatus]) -> list[OpenChange]:
    """The unconfirmed changes that keep these bearings from being green."""
    found: dict[str, OpenChange] = {}
    for status in statuses:
        for cause in status.causes:
            if keys := cause.facts.get("confirm"):
                otherwise = "stop" if cause.code == "unconfirmed_voided_stop" else cause.facts.get("status", "")
                (words,) = named(status.pk, [cause])
                change = OpenChange(status.bearing, tuple(keys), words.text, status.wear_status, otherwise)
                found.setdefault(change.value, change)
    return list(found.values())


def looser_limits(statuses: Iterable[BearingStatus], units: str) -> Iterator[OpenChange]:
    """Unconfirmed limits that are looser than the maker's. Some may be waiting already."""
    for bearing, records in with_records(status.bearing for status in statuses if status.looser_than_maker):
        for history in histories_of(records, bearing).values():
            if not history.entered_limit or not (verdict := judge(history)).looser_than_maker:
                continue
            for change in open_changes(records, bearing, history, verdict):
                if change.otherwise == {"entered_limit": None}:
                    makers = judge(without(history, [change]))
                    figure = unit("wear", units).show(makers.limit_mm) if makers.limit_mm else _("set by the baseline")
                    effect = _("The maker's limit is %s.") % figure
                    yield OpenChange(bearing, (change.key,), effect, verdict.status, makers.status, in_advance=True)


def with_deeds(changes: Sequence[OpenChange], units: str) -> list[tuple[OpenChange, list[Deed]]]:
    """Pairs each change with who did what, when and why. It takes one query for each kind of record."""
    keys = [key.rpartition(":") for change in changes for key in change.keys]
    entries = AuditEntry.objects.filter(pk__in=[pk for kind, _colon, pk in keys if kind == "registration"])
    rows: dict[str, Any] = {str(entry.pk): entry for entry in entries.select_related("by")}
    for model in (model for model, kind in declared_kinds().items() if kind.may_need_confirming):
        found = model.objects.filter(pk__in=[pk for kind, _colon, pk in keys if kind != "registration"])
        found = found.select_related("recorded_by", "voided_by")
        rows |= {str(row.pk): row for row in found.prefetch_related(*model.part_relations)}
    return [
        (change, [_deed(key, rows[key.rpartition(":")[2]], change.bearing, units) for key in change.keys])
        for change in changes
    ]


def _deed(key: str, row: Any, bearing: Bearing, units: str) -> Deed:
    if isinstance(row, AuditEntry):
        return Deed(_("Registration corrected: %s") % changes_text(row), row.by or _("Command line"), row.at, "")
    what = _what(row, bearing, units)
    if key.startswith("void:"):
        return Deed(_("Voided: %s") % what, row.voided_by, row.voided_at, row.void_reason)
    if isinstance(row, GivenProcedure):
        why = row.note or (row.version and (row.version.reason or row.version.source)) or ""
        return Deed(what, row.recorded_by, row.received_at, why)
    return Deed(what, row.recorded_by, row.received_at, getattr(row, "source", ""))


def _what(row: Any, bearing: Bearing, units: str) -> str:
    show = unit("wear", units).show

    def day(at: datetime) -> str:
        return date_format(at.astimezone(bearing.machine.site.zone))

    if isinstance(row, Finding):
        return _("Finding of %(day)s (%(kind)s)") % {"day": day(row.found_at), "kind": row.get_kind_display()}
    if isinstance(row, GivenProcedure):
        if row.version is None:
            return _("Procedure taken away")
        words = {"version": row.version, "limits": limits_text(row.version.quantities, units).rstrip(".")}
        return _("Procedure for %(version)s. %(limits)s") % words
    if isinstance(row, Service):
        return _("Bolt check of %s") % day(row.done_at)
    if not isinstance(row, EnteredLimit | BaselineDecision | MeasuringPlan | Measurement):
        return f"{capfirst(row.record_kind.name)}, {day(getattr(row, row.record_kind.dated_by))}"
    if isinstance(row, EnteredLimit):
        what = _("Limit of %s on the reading itself") if row.kind == "absolute" else _("Limit of %s")
        what %= show(row.limit_mm)
    elif isinstance(row, BaselineDecision):
        what = _("Baseline accepted") if row.assumed_mm is None else _("Baseline assumed at %s") % show(row.assumed_mm)
    elif isinstance(row, MeasuringPlan):
        what = _("Points %s, with a reading that grows") if row.gauge_grows else _("Points %s")
        what %= ", ".join(row.points)
    else:
        what = _("Baseline of %(day)s, %(values)s") if row.baseline else _("Measurement of %(day)s, %(values)s")
        what %= {
            "day": day(row.measured_at),
            "values": " / ".join(show(reading.value_mm) for reading in row.readings.all()),
        }
    return f"{what} ({row.get_method_display()})"
