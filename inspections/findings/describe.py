"""The limits of checks, in words."""

from typing import Any

from django.utils.translation import gettext as _

from slewlog.units import unit


def range_text(allowed: Any, units: str) -> str:
    """For anything with `low_mm` and `high_mm`."""
    show = unit("wear", units).show
    if allowed.low_mm is None:
        return "" if allowed.high_mm is None else _("at most %s") % show(allowed.high_mm)
    if allowed.high_mm is None:
        return _("at least %s") % show(allowed.low_mm)
    return _("%(low)s to %(high)s") % {"low": show(allowed.low_mm), "high": show(allowed.high_mm)}
