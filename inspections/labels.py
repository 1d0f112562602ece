"""Words for the codes that the rules return."""

from django.utils.translation import gettext_lazy as _

from fleet.labels import METHODS

STATUSES = {
    "limit_reached": _("Limit reached"),
    "stop": _("Stop"),
    "plan_replacement": _("Plan replacement"),
    "watch": _("Watch"),
    "check_reading": _("Check reading"),
    "no_limit": _("No limit"),
    "no_baseline": _("No baseline"),
    "no_data": _("Not measured"),
    "attention": _("Attention"),
    "ok": _("OK"),
}
WHO_CAN = {"planner": _("For a planner"), "manager": _("For a manager")}
TASK_STATUSES = {
    "overdue": _("Overdue"),
    "due_soon": _("Due soon"),
    "unknown": _("Meter not read"),
    "ok": _("Not due"),
}
ACTIONS = {
    "limit_reached": _("Take the machine out of operation and consult the maker."),
    "stop": _("Stop the machine until the cause has been settled."),
    "plan_replacement": _("Order the replacement, and measure more often until it is fitted."),
    "watch": _("Measure more often."),
    "check_reading": _("A reading went the wrong way. Check the set-up and measure again."),
    "no_limit": _("Enter the limit from the machine's manual or from the bearing's maker."),
    "no_baseline": _("Take a baseline if the ring is new. Otherwise enter or accept one, with its source."),
    "no_data": _("Measure the wear. If the ring is new, mark that measurement as its baseline."),
    "attention": _("Do not rely on this bearing until each cause has been cleared."),
    "ok": _("Carry on."),
}
PROVISIONAL_REASONS = {
    "baseline_missing": _("A point has no usable baseline. Tilting clearance there is judged against zero, if at all."),
    "baseline_late": _(
        "The baseline was taken more than 90 days, or 30 days and 200 h, after installation (Slewlog default)."
    ),
    "baseline_not_new": _("The ring was not new when it was fitted, so its baseline may include wear."),
    "baseline_undated": _("The installation date is not known, so the baseline may include wear."),
    "baseline_large": _("The baseline shows more play than a new ring has (Slewlog default)."),
    "baseline_assumed": _("The baseline is assumed, not measured."),
    "before_baseline": _("The highest wear was measured before the baseline, so that is not subtracted from it."),
    "point_missing": _("The latest measurement lacks a point."),
    "point_unknown": _("The latest measurement has a point that is not in the plan."),
    "setup_differs": _("The latest measurement's load set-up is not the baseline's."),
    "gauge_coarse": _("The gauge was coarser than the 0.01 mm that the makers require."),
    "limit_derived": _("The limit is derived from a neighbouring cell of the maker's table."),
}
NO_FORECAST = {
    "reached": _("The limit has been reached."),
    "not_judged": _("No forecast without a limit and a baseline."),
    "too_few": _("A forecast needs three measurements, more than 21 days apart."),
    "no_trend": _("No trend: wear has not grown by more than the gauge can tell."),
    "beyond_horizon": _("At this rate the limit is more than 50 years away."),
}
TASKS = {
    "raceway_lubrication": _("Grease raceway"),
    "gear_lubrication": _("Grease gear"),
    "bolt_check": _("Check bolts"),
    "wear_measurement": _("Measure wear"),
    "seal_check": _("Check seals"),
    "grease_change": _("Change grease"),
    "bolt_replacement": _("Replace bolts"),
}
SERVICES = {task: label for task, label in TASKS.items() if task != "wear_measurement"}
RINGS = {"outer": _("Outer ring"), "inner": _("Inner ring")}
GREASE_WARNINGS = {
    "not_listed": _("This grease is not on the maker's list. Check that it mixes with the grease in the bearing."),
    "no_list": _("No list of approved greases is known for this bearing. Check the manual."),
    "forbidden": _("The maker forbids molybdenum disulphide in the raceway."),
}
TREND_SUBJECTS = {**METHODS, "backlash": _("Backlash"), "gear_wear": _("Gear wear per flank")}
LIMIT_KINDS = {"increase": _("Increase over the baseline"), "absolute": _("Absolute reading")}
