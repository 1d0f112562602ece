"""Words for conditions, and what to do about each."""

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
TREND_SUBJECTS = {**METHODS, "backlash": _("Backlash"), "gear_wear": _("Gear wear per flank")}
