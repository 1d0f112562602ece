"""The inspection report of one bearing."""

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from fleet.drawings.cross_section import cross_section
from fleet.models import Bearing
from inspections.overview import Overview
from slewlog.pdf import render_pdf

RECENT_SERVICES = 20
POINTS_PER_TABLE = 8


def bearing_report(bearing: Bearing, units: str, *, paper: str = "A4") -> bytes:
    now = timezone.now()
    context = {
        "bearing": bearing,
        "overview": Overview(bearing, now, units),
        "services": bearing.service_records.select_related("recorded_by", "voided_by")[:RECENT_SERVICES],
        "cross_section": cross_section(bearing.spec, units),
        "point_slices": [f"{start}:{start + POINTS_PER_TABLE}" for start in range(0, 80, POINTS_PER_TABLE)],
        "units": units,
        "now": now,
    }
    with timezone.override(bearing.machine.site.zone):
        return render_pdf("inspections/pdf/bearing.html", context, paper=paper, archival=True)


def report_response(bearing: Bearing, units: str) -> HttpResponse:
    name = slugify(f"{bearing.machine.tag} {bearing.position} {bearing.machine.site.today()}", allow_unicode=True)
    headers = {"Content-Disposition": content_disposition_header(False, f"{name}.pdf")}
    return HttpResponse(bearing_report(bearing, units), content_type="application/pdf", headers=headers)
