from datetime import date, datetime
from uuid import UUID

from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import tidy
from fleet.operations.records import append_record
from inspections.findings.kinds import SYMPTOMS
from inspections.models.base import BearingRecord
from inspections.models.findings import Finding, FollowUp
from inspections.upkeep.operations.work import check_work_time
from slewlog.errors import invalid


def report_symptom(
    user: User,
    bearing: Bearing,
    *,
    kind: str,
    found_at: datetime,
    detail: str = "",
    stops: bool = False,
    done_by: str = "",
    id: UUID | None = None,
) -> tuple[Finding, bool]:
    """Returns the finding that it opens, and whether it is new. `stops` can only add a stop."""
    require(user, Role.TECHNICIAN, bearing.machine.site_id)
    if kind not in SYMPTOMS:
        raise invalid("kind", _("Choose one of: %s.") % ", ".join(SYMPTOMS))
    if kind == "other" and not detail.strip():
        raise invalid("detail", _("Say what you found."))
    check_work_time(bearing, "found_at", found_at)
    finding = Finding(
        bearing=bearing, kind=kind, found_at=found_at, detail=detail, marked_stop=stops, done_by=tidy(done_by)
    )
    return append_record(user, finding, id)


def raise_finding(cause: BearingRecord, kind: str, found_at: datetime, detail: str) -> Finding:
    """For operations whose record, just stored, shows something wrong."""
    finding = Finding(bearing=cause.bearing, kind=kind, found_at=found_at, detail=detail[:2000], raised_by=cause.pk)
    finding.done_by = getattr(cause, "done_by", "")
    return append_record(cause.recorded_by, finding, None)[0]


def follow_up(
    user: User,
    finding: Finding,
    *,
    note: str = "",
    remedy: str = "",
    deadline: date | None = None,
    closes: bool = False,
    id: UUID | None = None,
) -> tuple[FollowUp, bool]:
    """Only a planner closes a finding that stops the machine. Voiding the closing opens the finding again."""
    bearing = finding.bearing
    require(user, Role.PLANNER if closes and finding.stops else Role.TECHNICIAN, bearing.machine.site_id)
    if closes and not note.strip():
        raise invalid("note", _("Say what was done, to close the finding."))
    if not (note.strip() or remedy.strip() or deadline):
        raise invalid("note", _("Give a note, a remedy or a deadline."))
    entry = FollowUp(bearing=bearing, finding=finding, note=note, remedy=tidy(remedy), deadline=deadline, closes=closes)
    return append_record(user, entry, id)
