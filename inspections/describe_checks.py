"""The results of services and checks, in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from inspections import labels
from inspections.models import Service
from slewlog.units import unit


def range_text(allowed: Any, units: str) -> str:
    """For anything with `low_mm` and `high_mm`."""
    show = unit("wear", units).show
    if allowed.low_mm is None:
        return "" if allowed.high_mm is None else _("at most %s") % show(allowed.high_mm)
    if allowed.high_mm is None:
        return _("at least %s") % show(allowed.low_mm)
    return _("%(low)s to %(high)s") % {"low": show(allowed.low_mm), "high": show(allowed.high_mm)}


def bolts_text(bolts: Mapping[str, Sequence[int]]) -> str:
    return "; ".join(
        f"{name} {', '.join(map(str, bolts[ring]))}" for ring, name in labels.RINGS.items() if ring in bolts
    )


def service_details(service: Service, units: str) -> str:
    amount = unit("volume", units).show(service.grease_cm3) if service.grease_cm3 is not None else ""
    unlisted = service.grease_warning in ("not_listed", "forbidden")
    parts = [
        service.grease + (" " + _("(not approved by the maker)") if unlisted else ""),
        amount,
        {True: _("Seals intact"), False: _("Seal damaged"), None: ""}[service.passed],
        _("Loose: %s") % bolts_text(service.loose_bolts) if service.loose_bolts else "",
        _("Replaced: %s") % bolts_text(service.replaced_bolts) if service.replaced_bolts else "",
        service.note,
    ]
    return " · ".join(filter(None, parts))
