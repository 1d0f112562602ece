from datetime import date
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
    fixed_from: date | None = None,
    id: UUID | None = None,
) -> tuple[ChosenInterval, bool]:
    """Replaces the maker's interval, hours and calendar time alike. A bearing's own wins over its site's.

    With `fixed_from`, the months or days are counted from that date, and not from the work.
    """
    interval = ChosenInterval(
        task=task, hours=hours, months=months, days=days, fixed_from=fixed_from, source=tidy(source)
    )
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
    if fixed_from and bool(months) == bool(days):
        raise invalid("fixed_from", _("A fixed calendar needs months or days. Give one of the two."))
    if fixed_from and not 1950 <= fixed_from.year <= 2200:
        raise invalid("fixed_from", _("Choose a day from 1950 to 2200."))
    return append_record(user, interval, id)
