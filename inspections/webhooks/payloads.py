"""What each event says. Other programs read these names, so they may be added to but never changed."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Bearing
from inspections.condition.causes import causes_now
from inspections.models import BearingStatus, Task
from inspections.models.findings import Finding
from inspections.models.reports import SignedReport
from inspections.models.webhooks import ToldOfBearing
from inspections.webhooks.outbox import Event


def condition_changed(bearing: Bearing, status: BearingStatus, old: str, new: str, now: datetime) -> Event:
    causes = causes_now(status, now) if status.in_service else []
    data = {
        "condition": new,
        "previous": old or None,
        "causes": [{"code": cause.code, "text": cause.text} for cause in causes],
    }
    return _about(bearing, "condition.changed", bearing.get_absolute_url(), data)


def conditions_summary(changed: Sequence[ToldOfBearing]) -> Event:
    bearings = [
        {"id": told.pk, "condition": told.condition, "previous": told.condition_before_summary or None}
        for told in changed
    ]
    subject = ngettext("%s bearing", "%s bearings", len(bearings)) % len(bearings)
    return Event("condition.summary", subject, {"bearings": bearings})


def task_overdue(bearing: Bearing, task: Task) -> Event:
    data = {
        "task": task.task,
        "overdue_since": task.late_from,
        "due_on": task.due_on,
        "due_hours": None if task.due_hours is None else float(task.due_hours),
    }
    return _about(bearing, "task.overdue", bearing.get_absolute_url(), data)


def finding_opened(finding: Finding) -> Event:
    facts = {name: getattr(finding, name) for name in ("id", "kind", "found_at", "detail", "stops")}
    return _about(finding.bearing, "finding.opened", finding.get_absolute_url(), {"finding": facts})


def report_signed(report: SignedReport) -> Event:
    facts = {
        **{name: getattr(report, name) for name in ("id", "number", "condition", "sha256", "safe_to_operate")},
        "bearings": report.bearing_ids,
        "signed_by": report.signed_by_name,
        "signed_at": report.received_at,
        "file": settings.SLEWLOG_URL + reverse("api-signed-reports-file", args=[report.pk]),
    }
    return _about(report.bearing, "report.signed", report.get_absolute_url(), {"report": facts})


def ping() -> Event:
    return Event("ping", _("Test"), {})


def _about(bearing: Bearing, kind: str, path: str, data: dict[str, Any]) -> Event:
    machine = bearing.machine
    place = {
        "site": {"id": machine.site_id, "name": machine.site.name},
        "machine": {"id": machine.pk, "tag": machine.tag},
        "bearing": {"id": bearing.pk, "position": bearing.position},
    }
    return Event(kind, f"{machine}, {bearing.position}", place | data | {"url": settings.SLEWLOG_URL + path})
