"""A procedure's figures in words, for pages, job cards, mail and PDFs alike."""

from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from inspections.models.procedures import ProcedureVersion
from inspections.wear.labels import method_name
from inspections.wear.rules.procedures import Quantity
from inspections.wear.rules.starting_points import StartingPoint
from inspections.wear.rules.verdict import GAUGE_RESOLUTION_MM
from slewlog.units import unit


def limit_text(quantity: Quantity, units: str) -> str:
    show = unit("wear", units).show
    words = {"limit": show(quantity.limit_mm)}
    if quantity.kind == "absolute":
        text = _("limit %(limit)s") % words
    elif quantity.assumed_mm is None:
        text = _("limit %(limit)s over the baseline") % words
    else:
        words["assumed"] = show(quantity.assumed_mm)
        text = _("limit %(limit)s over the baseline, or over %(assumed)s without one") % words
    return (
        text if quantity.repeats == 1 else _("mean of %(count)s, %(text)s") % {"count": quantity.repeats, "text": text}
    )


def limits_text(quantities: Iterable[Quantity], units: str) -> str:
    return " ".join(f"{method_name(quantity.method)}: {limit_text(quantity, units)}." for quantity in quantities)


def reading_label(point: str, number: int) -> str:
    return _("Point %(point)s, reading %(number)s") % {"point": point, "number": number}


def gauge_text(version: ProcedureVersion, units: str) -> str:
    step = unit("wear", units).show(version.gauge_resolution_mm or GAUGE_RESOLUTION_MM)
    return (_("%s or finer") if version.gauge_resolution_mm else _("%s or finer (Slewlog default)")) % step


def not_read(start: StartingPoint) -> str:
    """What the excerpt of the manual did not give."""
    read = {
        _("points"): start.positions,
        _("readings to average"): start.repeats_read,
        _("interval"): start.hours or start.months,
    }
    missing = [name for name, value in read.items() if not value]
    return _("Not read: %s.") % ", ".join(missing) if missing else ""


def readings_text(values: Iterable[Decimal], units: str) -> str:
    return " / ".join(map(unit("wear", units).number, values))
