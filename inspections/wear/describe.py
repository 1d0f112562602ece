"""A procedure's figures in words, for pages, job cards, mail and PDFs alike."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from inspections.wear.labels import method_name
from inspections.wear.rules.procedures import Quantity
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
