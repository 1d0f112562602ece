"""Bearings and tasks as the lines of a mail."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from django.utils.formats import date_format
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Bearing
from inspections import labels
from inspections.describe import due_text
from inspections.mail.letters import Group, Line
from inspections.models import BearingStatus
from inspections.models.findings import Finding, only_open
from inspections.rules.intervals import WEAR_MEASUREMENT
from inspections.templatetags.verdicts import percent
from slewlog.units import unit

# Mail programs cut a message off at about 100 kB.
MAX_BEARINGS, MAX_TASKS, MAX_FINDINGS = 25, 120, 3


def bearing_title(bearing: Bearing) -> str:
    return f"{bearing.machine}, {bearing.position} ({bearing.machine.site})"


def open_findings(statuses: Iterable[BearingStatus]) -> dict[int, list[Finding]]:
    """By bearing, with those that stop the machine first."""
    found = defaultdict(list)
    rows = only_open(Finding.objects.filter(bearing__in=[status.pk for status in statuses if status.open_findings]))
    for finding in sorted(rows, key=lambda finding: not finding.stops):
        found[finding.bearing_id].append(finding)
    return found


def finding_text(finding: Finding) -> str:
    detail = Truncator(" ".join(finding.detail.split())).chars(200)
    return f"{finding.get_kind_display()}: {detail}" if detail else str(finding.get_kind_display())


def bearing_group(
    bearing: Bearing, status: BearingStatus, findings: Sequence[Finding], units: str, *, advise: bool = True
) -> Group:
    """Wear that is ok gets no line beside a finding: nothing here may read as a green light."""
    lines: list[Line] = []
    for finding in findings[:MAX_FINDINGS]:
        if finding.stops:
            advice = [str(labels.ACTIONS["stop"])] if advise and not lines else []
            lines.append(Line("stop", labels.STATUSES["stop"], finding_text(finding), advice))
        else:
            lines.append(Line("attention", _("Open finding"), finding_text(finding)))
    if (more := len(findings) - MAX_FINDINGS) > 0:
        lines.append(Line("attention", _("Open finding"), _("And %s more.") % more))
    if status.wear_status != "ok" or not lines:
        lines.insert(len(lines) if status.condition == "stop" else 0, _wear_line(status, units, advise))
    return Group(bearing_title(bearing), bearing.get_absolute_url(), lines)


def _wear_line(status: BearingStatus, units: str, advise: bool) -> Line:
    show = unit("wear", units).show
    shown = status.condition if status.wear_status == "ok" else status.wear_status
    facts = []
    if status.wear_mm is not None and status.limit_mm is not None:
        figures = {"wear": show(status.wear_mm), "limit": show(status.limit_mm), "share": percent(status.share)}
        facts.append(
            _("Wear %(wear)s of %(limit)s (%(share)s), at point %(point)s.") % {**figures, "point": status.point}
        )
    elif status.wear_mm is not None:
        facts.append(_("Wear %s.") % show(status.wear_mm))
    if not facts or (advise and shown != "ok"):
        facts.append(str(labels.ACTIONS[shown]))
    notes = _caveats(status)
    if status.limit_mm is not None:
        notes.append(_("Limit: %s") % status.limit_source)
    return Line(shown, labels.STATUSES[shown], " ".join(facts), notes)


def _caveats(status: BearingStatus) -> list[str]:
    notes = [f"{_('Provisional')}: {labels.PROVISIONAL_REASONS[reason]}" for reason in status.reasons]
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
    text = ", ".join(filter(None, [f"{task.bearing.position} · {task.title}", str(task.occasion), due_text(task, now)]))
    return Line(status, labels.TASK_STATUSES[status], text, notes)


def more_tasks(count: int) -> str:
    return ngettext("And %s more task.", "And %s more tasks.", count) % count if count > 0 else ""


def more_bearings(count: int) -> str:
    return ngettext("And %s more bearing.", "And %s more bearings.", count) % count if count > 0 else ""
