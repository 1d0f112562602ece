from datetime import datetime
from uuid import UUID

from fleet.models import Machine, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_moment, tidy
from fleet.operations.records import append_record
from inspections.models.field import VisitSignature


def sign_visit(
    user: User,
    machine: Machine,
    *,
    signed_at: datetime,
    name: str = "",
    visit: UUID | None = None,
    id: UUID | None = None,
) -> tuple[VisitSignature, bool]:
    require(user, Role.TECHNICIAN, machine.site_id)
    check_moment("signed_at", signed_at)
    return append_record(user, VisitSignature(machine=machine, signed_at=signed_at, name=tidy(name), visit=visit), id)
