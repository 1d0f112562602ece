from uuid import UUID

from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, Site, User
from fleet.operations.access import require
from fleet.operations.checks import checked_number, tidy
from fleet.operations.records import append_record
from inspections.models import ChosenInterval
from slewlog.errors import invalid


def choose_interval(
    user: User,
    scope: Bearing | Site,
    *,
    task: str,
    source: str,
    hours: int | None = None,
    months: int = 0,
    days: int = 0,
    id: UUID | None = None,
) -> tuple[ChosenInterval, bool]:
    """Replaces the maker's interval, hours and calendar time alike. A bearing's own wins over its site's."""
    interval = ChosenInterval(task=task, hours=hours, months=months, days=days, source=tidy(source))
    if isinstance(scope, Site):
        require(user, Role.PLANNER, scope.pk)
        interval.site = scope
    else:
        require(user, Role.PLANNER, scope.machine.site_id)
        interval.bearing = scope
    if hours is not None:
        checked_number("hours", hours, 1, 100_000, 0)
    checked_number("months", months, 0, 240, 0)
    checked_number("days", days, 0, 3650, 0)
    if not (hours or months or days):
        raise invalid("hours", _("Give hours, calendar time or both."))
    return append_record(user, interval, id)
