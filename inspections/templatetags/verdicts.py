"""Statuses by word and shape as well as colour."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from django import template
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from fleet import describe
from fleet import labels as fleet_labels
from fleet.models import User
from inspections.condition import labels as condition_labels
from inspections.condition.causes import NamedCause, causes_now
from inspections.findings.describe import range_text
from inspections.models import BearingStatus
from inspections.models.findings import Finding
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.describe import due_text, interval_text, service_details
from inspections.wear import labels as wear_labels
from inspections.wear.describe import gauge_text, limit_text, limits_text, readings_text

register = template.Library()

# Outline, then the white mark inside it, on a 16 × 16 grid.
_CIRCLE = "M8 .5a7.5 7.5 0 100 15 7.5 7.5 0 000-15z"
_OCTAGON = "M4.8 .3h6.4l4.5 4.5v6.4l-4.5 4.5H4.8L.3 11.2V4.8z"
_SQUARE = "M1 1h14v14H1z"
_TRIANGLE = "M8 .5l8 14.5H0z"
_BANG = "M8 4v5M8 11v1.6"
_QUESTION = "M5.8 6a2.2 2.2 0 113.3 1.9C8.3 8.4 8 8.7 8 9.7M8 11.2v1.6"
SHAPES = {
    "limit_reached": (_OCTAGON, "M5 5l6 6M11 5l-6 6"),
    "stop": (_OCTAGON, "M3.5 8h9"),
    "plan_replacement": ("M8 0l8 8-8 8-8-8z", _BANG),
    "watch": (_TRIANGLE, "M8 6v4M8 11.6v1.6"),
    "check_reading": (_CIRCLE, _QUESTION),
    "no_limit": (_SQUARE, _QUESTION),
    "no_baseline": (_SQUARE, _QUESTION),
    "no_data": (_SQUARE, "M4.5 8h7"),
    "attention": (_CIRCLE, _BANG),
    "ok": (_CIRCLE, "M4.5 8.3l2.4 2.4 4.6-5"),
    "overdue": (_SQUARE, _BANG),
    "due_soon": (_CIRCLE, "M8 4v4.3h3.2"),
    "unknown": (_SQUARE, _QUESTION),
    "not_due": (_CIRCLE, "M5 8h6"),
}
COLOURS = {
    "limit_reached": "#b3141c",
    "stop": "#b3141c",
    "plan_replacement": "#a84300",
    "watch": "#805c00",
    "check_reading": "#5b3ba5",
    "no_limit": "#475463",
    "no_baseline": "#475463",
    "no_data": "#475463",
    "attention": "#12579b",
    "ok": "#15692f",
    "overdue": "#b3141c",
    "due_soon": "#805c00",
    "unknown": "#475463",
    "not_due": "#66727f",
}
_WORDS = {
    name: value
    for module in (fleet_labels, condition_labels, upkeep_labels, wear_labels)
    for name, value in vars(module).items()
    if name.isupper()
}


@register.simple_tag
def status_icon(status: str) -> SafeString:
    outline, mark = SHAPES[status]
    return mark_safe(
        f'<svg class="icon" viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">'
        f'<path d="{outline}" fill="{COLOURS[status]}"/>'
        f'<path d="{mark}" fill="none" stroke="#fff" stroke-width="1.8"/></svg>'
    )


def _badge(status: str, word: object) -> SafeString:
    return _drawn_badge(status, str(word))


@cache
def _drawn_badge(status: str, word: str) -> SafeString:
    return format_html('<span class="badge is-{}">{}{}</span>', status, status_icon(status), word)


@register.simple_tag
def badge(status: str) -> SafeString:
    """A wear status or a condition."""
    return _badge(status, condition_labels.STATUSES[status])


@register.simple_tag
def task_badge(status: str, unrecorded: bool = False) -> SafeString:
    if unrecorded:
        return _badge(status, upkeep_labels.NO_RECORD_YET)
    return _badge("not_due" if status == "ok" else status, upkeep_labels.TASK_STATUSES[status])


@register.simple_tag
def share_bar(share: float, status: str) -> SafeString:
    """How much of the limit is used."""
    colour = COLOURS[status] if status != "ok" else "#33475b"
    return mark_safe(
        '<svg class="bar" viewBox="0 0 100 8" width="100" height="8" preserveAspectRatio="none" aria-hidden="true">'
        f'<rect width="100" height="8" fill="#d9dfe6"/>'
        f'<rect width="{min(max(float(share), 0), 1) * 100:.1f}" height="8" fill="{colour}"/></svg>'
    )


@register.filter
def percent(share: float) -> str:
    """Rounded down, so that 99.6 % never reads as a limit reached."""
    return f"{int(float(share) * 100 + 1e-9)}\u00a0%"


@register.filter
def label(code: str, table: str) -> object:
    """`{{ status|label:"ACTIONS" }}`, from the tables in any labels.py."""
    return _WORDS[table].get(code, code)


@register.filter
def causes(status: BearingStatus) -> list[NamedCause]:
    """For inspections/condition/parts/causes.html. It needs no query."""
    return causes_now(status, timezone.now()) if status.in_service else []


@register.filter
def can_clear(user: User, cause: NamedCause) -> bool:
    return user.is_at_least(cause.role)


@register.filter
def named_by(findings: Iterable[Finding] | None, cause: NamedCause) -> list[Finding]:
    return [finding for finding in findings or () if cause.path == reverse("finding", args=[finding.pk])]


@register.filter
def findings_without_cause(overview: Any) -> list[Finding]:
    """The open findings that the verdict's causes do not already name. A retired bearing shows no causes."""
    causes = [] if overview.bearing.retired_on else overview.causes
    named = [finding for cause in causes for finding in named_by(overview.open_findings, cause)]
    return [finding for finding in overview.open_findings if finding not in named]


register.filter("method_name", wear_labels.method_name)
register.filter("gauge_text", gauge_text)
register.filter("readings_text", readings_text)
register.filter("limit_text", limit_text)
register.filter("limits_text", limits_text)
register.filter("basis_name", describe.basis_name)
register.filter("explanation", describe.limit_explanation)
register.filter("spec_rows", describe.spec_rows)
register.filter("interval_text", interval_text)
register.filter("due_text", due_text)
register.filter("range_text", range_text)
register.filter("service_details", service_details)
