"""Words for the codes that the wear rules return."""

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from fleet.labels import METHODS
from inspections.wear.rules.procedures import quantity_name

PROVISIONAL_REASONS = {
    "baseline_missing": _("A point has no usable baseline. Play there is judged against zero, if at all."),
    "baseline_late": _(
        "The baseline was taken more than 90 days, or 30 days and 200 h, after installation (Slewlog default)."
    ),
    "baseline_not_new": _("The ring was not new when it was fitted, so its baseline may include wear."),
    "baseline_undated": _("The installation date is not known, so the baseline may include wear."),
    "baseline_large": _("The baseline shows more play than a new ring has (Slewlog default)."),
    "baseline_assumed": _("The baseline is assumed, not measured."),
    "before_baseline": _("The highest wear was measured before the baseline, so that is not subtracted from it."),
    "point_missing": _("The latest measurement lacks a point."),
    "too_few_readings": _("The latest measurement has fewer readings at a point than the procedure averages."),
    "readings_far_apart": _("The latest measurement has readings at a point that are far apart."),
    "quantity_missing": _("A quantity of the procedure has not been measured."),
    "point_unknown": _("The latest measurement has a point that is not in the plan."),
    "setup_differs": _("The latest measurement's load set-up is not the baseline's."),
    "gauge_coarse": _("The gauge was coarser than the procedure asks for, or than the makers' 0.01 mm."),
    "limit_derived": _("The limit is derived from a neighbouring cell of the maker's table."),
}
NO_FORECAST = {
    "reached": _("The limit has been reached."),
    "not_judged": _("No forecast until the wear has been measured and judged."),
    "too_few": _("A forecast needs three measurements, more than 21 days apart."),
    "no_trend": _("No trend: wear has not grown by more than the gauge can tell."),
    "beyond_horizon": _("At this rate the limit is more than 50 years away."),
}
LIMIT_KINDS = {"increase": _("Increase over the baseline"), "absolute": _("Absolute reading")}


def method_name(method: str) -> str:
    """The name of one of the makers' methods, or of a procedure's quantity."""
    return str(METHODS.get(method) or capfirst(quantity_name(method)))
