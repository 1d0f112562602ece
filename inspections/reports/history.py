"""A bearing's full history, which a report can have as an appendix."""

from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from fleet.drawings.cross_section import cross_section
from inspections.photos.attached import photos_of
from inspections.reports.measurement_tables import MeasurementTables
from inspections.reports.pictures import embedded
from inspections.reports.rulings import rulings
from inspections.reports.summary import Summary
from inspections.reports.upkeep import LATEST_GREASINGS, decisions, other_voidings, upkeep_sections

MOST_PHOTOS = 12


def history_html(summary: Summary) -> SafeString:
    bearing, overview, units = summary.bearing, summary.overview, summary.units
    photos = list(photos_of(bearing))
    context: dict[str, Any] = {
        "bearing": bearing,
        "overview": overview,
        "units": units,
        "now": overview.now,
        "methods": [MeasurementTables(method) for method in overview.methods_in_use],
        "decisions": decisions(bearing),
        "rulings": rulings(bearing),
        "history": summary.history,
        "upkeep": upkeep_sections(bearing, summary.history, units),
        "latest_greasings": LATEST_GREASINGS,
        "other_voidings": other_voidings(bearing),
        "photos": [(photo, embedded(photo)) for photo in photos[-MOST_PHOTOS:]],
        "photo_count": len(photos),
        "most_photos": MOST_PHOTOS,
        "cross_section": cross_section(bearing.spec, units),
    }
    return render_to_string("inspections/reports/pdf/bearing/history.html", context)
