"""Giving a stop or an open finding an owner and a deadline."""

from datetime import date, timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.locks import lock
from fleet.operations.records import already_stored, append_record
from inspections.findings.operations.findings import follow_up
from inspections.models import BearingStatus
from inspections.models.findings import Finding
from inspections.models.planning import UrgentAssignment
from inspections.planning.operations.decisions import check_assignee
from inspections.planning.urgent_work import matters_of, stop_key
from slewlog.errors import invalid

LATEST_DEADLINE = timedelta(days=2 * 365)  # a large ring can take more than a year to deliver


@transaction.atomic
def assign_urgent_work(
    user: User,
    bearing: Bearing,
    *,
    assignee: User | None,
    finding: Finding | None = None,
    deadline: date | None = None,
    id: UUID | None = None,
) -> tuple[UrgentAssignment, bool]:
    """Assign an open finding or, without one, whatever else stops the bearing. The condition stays as it is.

    Without a deadline, the one that it has stays.
    """
    require(user, Role.PLANNER, bearing.machine.site_id)
    lock(bearing.machine)
    assignment = UrgentAssignment(id=id, bearing=bearing, finding=finding, assignee=assignee, deadline=deadline)
    if id and (stored := already_stored(assignment)):
        return stored, False
    matters = matters_of(BearingStatus.objects.filter(bearing=bearing), timezone.now())
    matter = next((one for one in matters if one.finding_id == str(finding.pk if finding else "")), None)
    if matter is None and finding:
        raise invalid("finding", _("This is not an open finding of this bearing."))
    if matter is None:
        raise invalid("finding", _("Name the finding: nothing else stops this bearing."))
    check_assignee(bearing, assignee)
    today = bearing.machine.site.today()
    if deadline and not today <= deadline <= today + LATEST_DEADLINE:
        raise invalid("deadline", _("Choose a day from today, and at most two years ahead."))
    if finding is None:
        assignment.stop = stop_key(matter.causes[0])
    elif deadline and deadline != finding.deadline:
        follow_up(user, finding, deadline=deadline)
    return append_record(user, assignment, id)
