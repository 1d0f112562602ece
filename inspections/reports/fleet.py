"""The fleet report: its conclusion in words, and the PDF."""

from django.conf import settings
from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from inspections.models import BearingStatus, Service, Task
from inspections.reports import fleet_facts
from inspections.reports.fleet_facts import FleetFacts, open_findings
from inspections.reports.fleet_request import FleetRequest
from slewlog.pdf import render_pdf

# What a request may take on; more is a job.
SMALL_ROWS = 400
SMALL_SERVICES = 20_000
ROWS_PER_SITE = 10


def is_small(request: FleetRequest) -> bool:
    sites = request.site_ids
    rows = (
        ROWS_PER_SITE * len(sites)
        + 2 * BearingStatus.objects.filter(site_id__in=sites).count()
        + Task.objects.filter(site_id__in=sites, overdue_at__lte=timezone.now()).count()
        + open_findings(request).count()
    )
    return rows <= SMALL_ROWS and Service.objects.filter(bearing__machine__site_id__in=sites).count() <= SMALL_SERVICES


def headline(facts: FleetFacts) -> str:
    if not facts.conditions:
        return _("No bearing is in service at these sites")
    if count := facts.stopped:
        return ngettext("%s bearing must not be operated", "%s bearings must not be operated", count) % count
    if count := facts.not_ok:
        return ngettext("%s bearing needs action", "%s bearings need action", count) % count
    if facts.tone != "ok":
        return _("Wear is within the limits, but work is overdue or a meter is unread")
    return _("Every bearing is within its limit, and no work is overdue")


def conclusions(facts: FleetFacts) -> list[str]:
    """Whole sentences, for the first page and the mail."""
    work, outlook = facts.work.counts, facts.outlook
    counts = {"all": facts.conditions.total(), "ok": facts.conditions["ok"], "action": facts.not_ok}
    lines = [_("Bearings in service: %(all)s. OK: %(ok)s. In need of action: %(action)s.") % counts]
    if count := facts.unjudged:
        words = ngettext(
            "The wear of %s bearing cannot be judged, so it is not counted as OK.",
            "The wear of %s bearings cannot be judged, so they are not counted as OK.",
            count,
        )
        lines.append(words % count)
    if marks := facts.marks:
        lines.append(_("Provisional verdicts: %(provisional)s. Limits looser than the maker's: %(looser)s.") % marks)
    lines += [
        _("Work in the period: %(on_time)s on time, %(late)s late, %(unjudged)s that cannot be judged.") % work,
        _("Tasks overdue now: %(overdue)s. Open findings: %(findings)s.")
        % {"overdue": work["overdue"], "findings": facts.finding_count},
        _(
            "To replace now: %(now)s. Within 24 months: %(expected)s at the present rate, "
            "%(earliest)s if wear keeps speeding up. Bearings with no forecast: %(none)s."
        )
        % {
            "now": outlook.reached,
            "expected": outlook.expected,
            "earliest": len(outlook.bearings),
            "none": outlook.no_forecast,
        },
    ]
    return lines


def fleet_pdf(facts: FleetFacts) -> bytes:
    request = facts.request
    context = {
        "facts": facts,
        "asked": request,
        "units": request.units,
        "headline": headline(facts),
        "conclusions": conclusions(facts),
        "most_bearings": fleet_facts.MOST_BEARINGS,
        "demo": settings.SLEWLOG_DEMO,
    }
    with timezone.override(request.zone):
        return render_pdf("inspections/reports/pdf/fleet.html", context, paper=request.paper, archival=True)


def file_name(facts: FleetFacts) -> str:
    return f"fleet-report-{facts.today}.pdf"


def fleet_response(request: FleetRequest) -> HttpResponse:
    facts = FleetFacts(request, timezone.now())
    headers = {"Content-Disposition": content_disposition_header(True, file_name(facts))}
    return HttpResponse(fleet_pdf(facts), content_type="application/pdf", headers=headers)
