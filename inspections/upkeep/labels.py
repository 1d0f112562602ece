"""Words for tasks, their statuses, rings and greases."""

from django.utils.translation import gettext_lazy as _

TASK_STATUSES = {
    "overdue": _("Overdue"),
    "due_soon": _("Due soon"),
    "unknown": _("Meter not read"),
    "ok": _("Not due"),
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
