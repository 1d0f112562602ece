"""Words for tasks, their statuses, rings and greases."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from inspections.upkeep.rules.task_kinds import TASK_KINDS, WEAR_MEASUREMENT

TASK_STATUSES = {
    "overdue": _("Overdue"),
    "due_soon": _("Due soon"),
    "unknown": _("Meter not read"),
    "ok": _("Not due"),
}
TASKS = {code: _(kind.label) for code, kind in TASK_KINDS.items()}
SERVICES = {task: label for task, label in TASKS.items() if task != WEAR_MEASUREMENT}
RINGS = {"outer": _("Outer ring"), "inner": _("Inner ring")}
GREASE_WARNINGS = {
    "not_listed": _("This grease is not on the maker's list. Check that it mixes with the grease in the bearing."),
    "no_list": _("No list of approved greases is known for this bearing. Check the manual."),
    "forbidden": _("The maker forbids molybdenum disulphide in the raceway."),
}


# Models take their choices from functions, so that a new kind of task needs no migration.
def task_choices() -> dict[str, Any]:
    return TASKS


def service_choices() -> dict[str, Any]:
    return SERVICES


NO_RECORD_YET = _("No record yet")  # nobody knows that work from before the registration was missed
