"""A safety task's interval, as the tablet needs it to tell how long new work stays in date."""

from datetime import timedelta
from itertools import islice
from typing import Any

from fleet.rules.days import start_of
from inspections.models import Task

FIXED_DATES = 12  # after the last of them, the tablet takes the work for overdue until the server has judged it


def interval_for_tablet(task: Task) -> dict[str, Any]:
    """A fixed calendar goes as a table, so that the tablet need not repeat its rule.

    In each row, work before the first moment is overdue at the second.
    """
    rolling, fixed, zone = task.interval.rolling(), task.interval.fixed, task.site.zone
    figures: dict[str, Any] = {"every_hours": rolling.hours, "every_months": rolling.months, "every_days": rolling.days}
    if fixed:
        figures["fixed_dates"] = [
            [start_of(day - fixed.lead, zone), start_of(day + timedelta(days=1), zone)]
            for day in islice(fixed.dates_after(task.last_done_on), FIXED_DATES)
        ]
    return figures
