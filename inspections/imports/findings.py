"""Findings, open or closed. A row is matched with the finding that a service has already raised."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import time
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Machine, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, tidy
from fleet.operations.records import append_record
from fleet.rules.days import day_at
from inspections.condition.rules.green import Cause
from inspections.findings.operations.findings import follow_up
from inspections.imports.importer import RecordImporter
from inspections.imports.outcome import Outcome
from inspections.imports.places import moment_at
from inspections.imports.twins import Draft
from inspections.imports.values import Values
from inspections.models import BearingStatus
from inspections.models.findings import Finding, FollowUp
from inspections.upkeep.operations.work import check_work_time
from slewlog.errors import invalid


@dataclass(frozen=True)
class _Entry:
    """A finding, and what its row says has followed."""

    finding: Finding
    follows: dict[str, Any]  # the arguments of `follow_up`
    is_stored: bool = False
    label: str = ""  # its finding_id


class FindingImporter(RecordImporter):
    columns = {"found_at": "date", "kind": "finding", "note": "closing_note"}

    def __init__(self, user: User, outcome: Outcome) -> None:
        super().__init__(user, outcome)
        self._seen: set[tuple] = set()

    def read_row(self, row: int, values: Values) -> None:
        machine = self.places.machine(values)
        at = moment_at(machine.site, values["date"])
        bearing = self.places.bearing(machine, values, day_at(at, machine.site.zone))
        finding = Finding(bearing=bearing, kind=values["finding"], found_at=at, detail=values.get("detail", ""))
        finding.marked_stop, finding.done_by = values.get("stops", False), values.get("done_by", "")
        if finding.kind == "other" and not finding.detail:
            raise invalid("detail", _("Say what you found."))
        follows = {"remedy": tidy(values.get("remedy", "")), "deadline": values.get("deadline")}
        follows |= {"note": values.get("closing_note", ""), "closes": values.get("closed", False)}
        if follows["closes"] and not follows["note"]:
            raise invalid("closing_note", _("Say what was done, to close the finding."))
        if follows["note"] and not follows["closes"]:
            raise invalid("closed", _("This row has a closing note. Set closed to yes, or move the note to detail."))
        check_fields(finding)
        check_fields(FollowUp(**follows))
        check_work_time(bearing, "found_at", at)
        if (content := tuple(sorted(values.items()))) not in self._seen:
            self._seen.add(content)
            entry = _Entry(
                finding, {name: value for name, value in follows.items() if value}, label=values.get("finding_id", "")
            )
            self.drafts[machine].append(Draft(row, entry, tuple(values)))

    def new_among(self, machine: Machine, drafts: list[Draft]) -> list[Draft]:
        zone, unclaimed = machine.site.zone, defaultdict(list)
        for stored in Finding.objects.filter(bearing__machine=machine).prefetch_related("follow_ups"):
            unclaimed[stored.bearing_id, stored.kind, day_at(stored.found_at, zone)].append(stored)
        new, now = [], timezone.now()
        statuses = BearingStatus.objects.filter(machine=machine)
        in_place = {(status.pk, cause_label(cause)) for status in statuses for cause in status.causes_at(now)}
        drafts = [draft for draft in drafts if (draft.record.finding.bearing_id, draft.record.label) not in in_place]
        # Open rows claim their twins first, so that a closed row cannot close the finding that another leaves open.
        for draft in sorted(
            drafts, key=lambda draft: ("closes" in draft.record.follows, not draft.record.finding.stops)
        ):
            finding = draft.record.finding
            that_day = unclaimed[finding.bearing_id, finding.kind, day_at(finding.found_at, zone)]
            twins = [stored for stored in that_day if _is_twin(finding, stored, machine)]
            if not twins:
                new.append(draft)
                continue
            twin = min(twins, key=lambda stored: (stored.detail != finding.detail, not stored.is_open))
            that_day.remove(twin)
            if follows := _news_for(twin, draft.record.follows):
                new.append(replace(draft, record=_Entry(twin, follows, is_stored=True)))
        return sorted(new, key=lambda draft: draft.record.finding.found_at)

    def store_records(self, machine: Machine, records: Sequence[_Entry]) -> None:
        require(self.user, Role.PLANNER, machine.site_id)
        for entry in records:
            finding = entry.finding if entry.is_stored else append_record(self.user, entry.finding, None)[0]
            if entry.follows:
                follow_up(self.user, finding, **entry.follows)


def cause_label(cause: Cause) -> str:
    """The finding_id of a row that stands in for a cause. A bearing that has the cause itself needs no such row."""
    about = (str(cause.facts[name]) for name in ("method", "kind", "status") if name in cause.facts)
    return ":".join(("cause", cause.code, cause.condition, *about))


def _is_twin(written: Finding, stored: Finding, machine: Machine) -> bool:
    """A row that adds a stop is never the twin of a finding without one."""
    minutes = {
        finding.found_at.astimezone(machine.site.zone).time().replace(second=0, microsecond=0)
        for finding in (written, stored)
    }
    same_words = written.detail.split() in ([], stored.detail.split()) or stored.raised_by is not None
    # New bolts lift the stop of a broken bolt, unless it was marked as a stop too.
    stops_as_long = stored.marked_stop or (stored.stops and stored.kind != "broken_bolt") or not written.marked_stop
    return (len(minutes) == 1 or time() in minutes) and same_words and stops_as_long


def _news_for(stored: Finding, follows: dict[str, Any]) -> dict[str, Any]:
    """What a row adds to a stored finding. A file never closes one that somebody has opened again."""
    if not stored.is_open:
        return {}
    known = {"remedy": stored.remedy, "deadline": stored.deadline}
    if any(entry.closes for entry in stored.follow_ups.all()):
        known |= {"closes": True, "note": True}
    return {name: value for name, value in follows.items() if not known.get(name)}
