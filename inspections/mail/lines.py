"""Bearings and tasks as the lines of a mail."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from django.utils.formats import date_format
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Bearing, User
from inspections.condition import labels as condition_labels
from inspections.condition.causes import causes_now
from inspections.condition.rules.green import OUT_OF_OPERATION, Cause
from inspections.mail.letters import Group, Line, Section
from inspections.models import BearingStatus
from inspections.models.findings import Finding, only_open
from inspections.templatetags.verdicts import percent
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.describe import due_text
from inspections.upkeep.rules.intervals import WEAR_MEASUREMENT
from inspections.wear import labels as wear_labels
from slewlog.units import unit

# Mail programs cut a message off at about 100 kB.
MAX_BEARINGS, MAX_TASKS, MAX_CAUSES = 25, 120, 4
# The work plan already asks for what clears these causes.
SCHEDULED = ("no_data", "measurement_overdue", "bolt_check_overdue", "meter_unread")


def bearing_title(bearing: Bearing) -> str:
    return f"{bearing.machine}, {bearing.position} ({bearing.machine.site})"


def only_scheduled(causes: Iterable[Cause]) -> bool:
    return all(cause.code in SCHEDULED for cause in causes)


def bearing_groups(
    statuses: Sequence[BearingStatus], reader: User, now: datetime, *, advise: bool = True
) -> list[Group]:
    """A line for each cause, worst first, so that the first gives the condition. Without `advise`, no order to stop."""
    findings = Finding.objects.filter(bearing__in=[status.pk for status in statuses if status.open_findings])
    details = {finding.get_absolute_url(): finding.detail for finding in only_open(findings) if finding.detail}
    return [
        Group(
            bearing_title(status.bearing),
            status.bearing.get_absolute_url(),
            _lines(status, details, reader, now, advise),
            _more_causes(len(causes_now(status, now)) - MAX_CAUSES),
        )
        for status in statuses
    ]


def bearing_section(heading: str, statuses: Sequence[BearingStatus], reader: User, now: datetime) -> Section:
    shown = statuses[:MAX_BEARINGS]
    return Section(heading, bearing_groups(shown, reader, now), more_bearings(len(statuses) - len(shown)))


def _lines(status: BearingStatus, details: dict[str, str], reader: User, now: datetime, advise: bool) -> list[Line]:
    """Wear that is ok gets no line beside a cause: nothing here may read as a green light."""
    causes, wear = causes_now(status, now), _wear_notes(status, reader.units)
    if not causes:
        return [Line("ok", condition_labels.STATUSES["ok"], str(condition_labels.ACTIONS["ok"]), wear)]
    lines: list[Line] = []
    for cause in causes[:MAX_CAUSES]:
        notes = [Truncator(" ".join(details[cause.path].split())).chars(200)] if cause.path in details else []
        if cause.condition == status.wear_status or cause.code.startswith("unconfirmed_"):
            notes, wear = notes + wear, []
        order = (
            f" {condition_labels.ACTIONS[cause.condition]}"
            if advise and not lines and cause.condition in OUT_OF_OPERATION
            else ""
        )
        path = cause.path if reader.is_at_least(cause.role) else status.bearing.get_absolute_url()
        lines.append(
            Line(
                cause.condition,
                condition_labels.STATUSES[cause.condition],
                cause.text + order,
                notes,
                cause.remedy,
                path,
            )
        )
    if wear and status.looser_than_maker:
        lines[-1].notes.extend(wear)
    return lines


def _wear_notes(status: BearingStatus, units: str) -> list[str]:
    show, notes = unit("wear", units).show, []
    if status.wear_mm is not None and status.limit_mm is not None:
        figures = {"wear": show(status.wear_mm), "limit": show(status.limit_mm), "share": percent(status.share)}
        notes.append(
            _("Wear %(wear)s of %(limit)s (%(share)s), at point %(point)s.") % {**figures, "point": status.point}
        )
    elif status.wear_mm is not None:
        notes.append(_("Wear %s.") % show(status.wear_mm))
    notes += _caveats(status)
    if status.limit_mm is not None:
        notes.append(_("Limit: %s") % status.limit_source)
    return notes


def _caveats(status: BearingStatus) -> list[str]:
    notes = [f"{_('Provisional')}: {wear_labels.PROVISIONAL_REASONS[reason]}" for reason in status.reasons]
    if status.looser_than_maker:
        notes.append(_("The limit is looser than the maker's."))
    return notes


def machine_groups(tasks: Iterable[Any], now: datetime) -> list[Group]:
    """Tasks from `planned_tasks`. Each machine takes the place of its first task."""
    groups: dict[int, Group] = {}
    for task in tasks:
        machine = task.bearing.machine
        group = groups.setdefault(machine.pk, Group(f"{machine} ({machine.site})", machine.get_absolute_url(), []))
        group.lines.append(_task_line(task, now))
    return list(groups.values())


def _task_line(task: Any, now: datetime) -> Line:
    status = task.status_at(now)
    notes = _caveats(task.bearing.status) if task.task == WEAR_MEASUREMENT else []
    if task.deferral:
        words = {"day": date_format(task.deferral.until), "reason": " ".join(task.deferral.reason.split())}
        notes.append(_("Deferred until %(day)s: %(reason)s") % words)
    if task.assignee:
        notes.append(_("Assigned to %s") % task.assignee)
    label = upkeep_labels.NO_RECORD_YET if task.unrecorded else upkeep_labels.TASK_STATUSES[status]
    due = "" if task.unrecorded else due_text(task, now)
    text = ", ".join(filter(None, [f"{task.bearing.position} · {task.title}", str(task.occasion), due]))
    return Line(status, label, text, notes)


def _more_causes(count: int) -> str:
    words = ngettext("The bearing's page lists %s more cause.", "The bearing's page lists %s more causes.", count)
    return words % count if count > 0 else ""


def more_tasks(count: int) -> str:
    return ngettext("And %s more task.", "And %s more tasks.", count) % count if count > 0 else ""


def more_bearings(count: int) -> str:
    return ngettext("And %s more bearing.", "And %s more bearings.", count) % count if count > 0 else ""
