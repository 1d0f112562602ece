"""The inspection report of one bearing, or of all those of a machine."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine
from inspections.condition.overview import Overview
from inspections.condition.rules.green import CONDITIONS, OUT_OF_OPERATION
from inspections.models import BearingStatus
from inspections.models.reports import SignedReport
from inspections.planning.work_plan import current_lay_up
from inspections.reports.history import history_html
from inspections.reports.letterhead import letterhead_of
from inspections.reports.particulars import safe_working_load, settle_days
from inspections.reports.signatures import signatures_on
from inspections.reports.summary import Summary
from slewlog.errors import invalid
from slewlog.pdf import A4, make_pdf

MOST_BEARINGS = 24
MOST_LINES_WITH_A_WIDE_CHART = 11  # of points and findings; a finding takes about three
TEMPLATE = "inspections/reports/pdf/bearing.html"

Subject = Bearing | Machine


def machine_of(subject: Subject) -> Machine:
    return subject.machine if isinstance(subject, Bearing) else subject


def overviews_of(subject: Subject, now: datetime, units: str) -> list[Overview]:
    """Reads afresh the bearings that a report covers: of a machine, those in service."""
    bearings = Bearing.objects.select_related("machine__site").order_by("position", "pk")
    if isinstance(subject, Bearing):
        return [Overview(bearings.get(pk=subject.pk), now, units)]
    fitted = list(bearings.filter(machine=subject, retired_on=None))
    if not fitted:
        raise invalid("machine", _("This machine has no bearing in service."))
    if len(fitted) > MOST_BEARINGS:
        raise invalid("machine", _("One report covers at most %s bearings. Report on each by itself.") % MOST_BEARINGS)
    return [Overview(bearing, now, units) for bearing in fitted]


def worst_of(overviews: Sequence[Overview]) -> Overview:
    return min(overviews, key=lambda overview: CONDITIONS.index(overview.condition))


def cover(report: SignedReport, subject: Subject, overviews: Sequence[Overview]) -> None:
    """Give a report its bearings, its conclusion and the days that follow from them."""
    report.bearing, report.condition = overviews[0].bearing, worst_of(overviews).condition
    report.machine_bearings = [one.bearing.pk for one in overviews] if isinstance(subject, Machine) else []
    days: list[date | None] = [Summary(overview, report.units).measured_on for overview in overviews]
    settle_days(report, max(filter(None, days), default=None))


def bearing_report(subject: Subject, units: str, *, paper: str = A4, full_history: bool = False) -> bytes:
    """A draft."""
    overviews = overviews_of(subject, timezone.now(), units)
    draft = SignedReport(
        units=units, full_history=full_history, safe_working_load=safe_working_load(machine_of(subject))
    )
    cover(draft, subject, overviews)
    return render_report(overviews, units, paper, draft)


def render_report(overviews: Sequence[Overview], units: str, paper: str, report: SignedReport) -> bytes:
    """A report without a number is a draft."""
    summaries = [Summary(overview, units) for overview in overviews]
    machine, now = report.bearing.machine, overviews[0].now
    inspections = [measurement for summary in summaries for measurement in summary.inspection]
    with timezone.override(machine.site.zone):
        context: dict[str, Any] = {
            "report": report,
            "signed": report if report.number else None,
            "summaries": summaries,
            "machine": machine,
            "site": machine.site,
            "letterhead": letterhead_of(machine.site),
            "units": units,
            "now": now,
            "demo": settings.SLEWLOG_DEMO,
            "lay_up": current_lay_up(machine),
            "others_stopped": _others_stopped(report),
            "inspectors": list(dict.fromkeys(measurement.byline for measurement in inspections)),
            "signatures": signatures_on(machine, inspections),
            "histories": [history_html(summary) for summary in summaries if report.full_history],
        }
        roomy = {"setting": "roomy", "wide_chart": _has_room_for_a_wide_chart(summaries)}
        pdf = make_pdf(TEMPLATE, context | roomy, paper=paper, archival=True)
        # With much to say, it is set closer rather than cut: an open finding is never shortened.
        if not report.full_history and pdf.page_count > 1 + len(summaries):
            pdf = make_pdf(TEMPLATE, context | {"setting": "close"}, paper=paper, archival=True)
        return pdf.content


def _has_room_for_a_wide_chart(summaries: Sequence[Summary]) -> bool:
    comparisons = [comparison for summary in summaries for comparison in summary.comparisons]
    if len(summaries) > 1 or len(comparisons) != 1:
        return False
    return len(comparisons[0].rows) + 3 * len(summaries[0].findings) <= MOST_LINES_WITH_A_WIDE_CHART


def _others_stopped(report: SignedReport) -> list[Bearing]:
    """A report on one bearing must not pass for a clean bill of a machine that another bearing stops."""
    stopped = BearingStatus.objects.filter(
        machine_id=report.bearing.machine_id, in_service=True, rank__lt=len(OUT_OF_OPERATION)
    )
    return [status.bearing for status in stopped.exclude(bearing__in=report.bearing_ids).select_related("bearing")]


def draft_response(subject: Subject, units: str, paper: str, *, full_history: bool = False) -> HttpResponse:
    name = slugify(f"{subject} {machine_of(subject).site.today()}", allow_unicode=True)
    return _pdf_response(bearing_report(subject, units, paper=paper, full_history=full_history), f"{name}-draft")


def signed_response(report: SignedReport) -> HttpResponse:
    """Raises DamagedReport."""
    return _pdf_response(report.content(), f"inspection-report-{report.number}")


def _pdf_response(content: bytes, name: str) -> HttpResponse:
    headers = {
        "Content-Disposition": content_disposition_header(False, f"{name}.pdf"),
        "Cache-Control": "private, no-cache",
    }
    return HttpResponse(content, content_type="application/pdf", headers=headers)
