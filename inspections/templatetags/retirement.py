from typing import Any

from django import template

from fleet.models import Bearing
from inspections.retirement.late_records import late_records

register = template.Library()


@register.inclusion_tag("inspections/retirement/notice.html", takes_context=True)
def late_records_notice(context: template.Context, bearing: Bearing, retired_rings: list[Bearing]) -> dict[str, Any]:
    """Shows on the retired ring's page, and on that of the ring to which its records could move."""
    retired = [bearing] if bearing.retired_on else retired_rings
    for ring in retired:
        ring.machine = bearing.machine
    found = {ring: [late for late in late_records(ring) if bearing in (ring, late.successor)] for ring in retired}
    flagged = [(ring, records) for ring, records in found.items() if records]
    return {"user": context["user"], "bearing": bearing, "flagged": flagged}
