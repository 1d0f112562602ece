from decimal import Decimal
from uuid import UUID

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import checked_number, tidy
from fleet.operations.records import append_record
from inspections.models.checks import GearLimit
from inspections.wear.operations.decisions import LARGEST_LIMIT_MM, SMALLEST_LIMIT_MM


def enter_gear_limit(
    user: User, bearing: Bearing, *, kind: str, limit_mm: Decimal, source: str, id: UUID | None = None
) -> tuple[GearLimit, bool]:
    """The most backlash or gear wear that is allowed. It replaces the maker's upper figure."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    limit_mm = checked_number("limit_mm", limit_mm, SMALLEST_LIMIT_MM, LARGEST_LIMIT_MM, 5)
    return append_record(user, GearLimit(bearing=bearing, kind=kind, limit_mm=limit_mm, source=tidy(source)), id)
