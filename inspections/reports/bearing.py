"""The inspection report of one bearing."""

from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from fleet.drawings.cross_section import cross_section
from fleet.models import Bearing
from fleet.rules.days import day_at
from inspections.condition.overview import Overview
from inspections.findings.history import CheckHistory
from inspections.models.reports import SignedReport
from inspections.photos.attached import photos_of, signature_for
from inspections.planning.work_plan import current_lay_up
from inspections.reports.measurement_tables import MeasurementTables
from inspections.reports.pictures import embedded
from inspections.reports.rulings import rulings
from inspections.reports.upkeep import LATEST_GREASINGS, decisions, other_voidings, upkeep_sections
from inspections.upkeep.rules.intervals import WEAR_MEASUREMENT
from slewlog.pdf import A4, render_pdf

MOST_PHOTOS = 12


def bearing_report(bearing: Bearing, units: str, *, paper: str = A4) -> bytes:
    """A draft."""
    return render_report(Overview(bearing, timezone.now(), units), units, paper)


def render_report(overview: Overview, units: str, paper: str, signed: SignedReport | None = None) -> bytes:
    bearing = overview.bearing
    history = CheckHistory(bearing)
    photos = list(photos_of(bearing))
    context = {
        "bearing": bearing,
        "overview": overview,
        "signed": signed,
        "units": units,
        "now": overview.now,
        "demo": settings.SLEWLOG_DEMO,
        "lay_up": current_lay_up(bearing.machine),
        "methods": [MeasurementTables(method) for method in overview.methods_in_use],
        "decisions": decisions(bearing),
        "rulings": rulings(bearing),
        "history": history,
        "upkeep": upkeep_sections(bearing, history, units),
        "latest_greasings": LATEST_GREASINGS,
        "other_voidings": other_voidings(bearing),
        "photos": [(photo, embedded(photo)) for photo in photos[-MOST_PHOTOS:]],
        "photo_count": len(photos),
        "most_photos": MOST_PHOTOS,
        "cross_section": cross_section(bearing.spec, units),
        **_inspections(overview),
    }
    with timezone.override(bearing.machine.site.zone):
        return render_pdf("inspections/reports/pdf/bearing.html", context, paper=paper, archival=True)


def _inspections(overview: Overview) -> dict[str, Any]:
    """An inspection is a day on which wear was measured, by either method."""
    zone = overview.bearing.machine.site.zone
    standing = [
        measurement for method in overview.methods for measurement in method.measurements if not measurement.voided_at
    ]
    standing.sort(key=lambda measurement: measurement.measured_at, reverse=True)
    latest = standing[0] if standing else None
    earlier = (
        measurement
        for measurement in standing
        if day_at(measurement.measured_at, zone) < day_at(standing[0].measured_at, zone)
    )
    visit = signature_for(latest.pk) if latest else None
    return {
        "latest": latest,
        "previous": next(earlier, None),
        "next": next((task for task in overview.tasks if task.task == WEAR_MEASUREMENT), None),
        "visit": visit,
        "drawn_signature": embedded(visit.drawing) if visit and visit.drawing else "",
    }


def draft_response(bearing: Bearing, units: str, paper: str) -> HttpResponse:
    name = slugify(f"{bearing.machine.tag} {bearing.position} {bearing.machine.site.today()}", allow_unicode=True)
    return _pdf_response(bearing_report(bearing, units, paper=paper), f"{name}-draft")


def signed_response(report: SignedReport) -> HttpResponse:
    """Raises DamagedReport."""
    return _pdf_response(report.content(), f"inspection-report-{report.number}")


def _pdf_response(content: bytes, name: str) -> HttpResponse:
    headers = {
        "Content-Disposition": content_disposition_header(False, f"{name}.pdf"),
        "Cache-Control": "private, no-cache",
    }
    return HttpResponse(content, content_type="application/pdf", headers=headers)
