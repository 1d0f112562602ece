"""Bearings that must not operate, and open findings, as work with an owner and a deadline."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

from django.db.models import QuerySet

from fleet.models import User
from inspections.condition.by_id import statuses_by_id
from inspections.condition.causes import NamedCause, named
from inspections.condition.labels import ACTIONS
from inspections.condition.rules.green import CONDITIONS, OUT_OF_OPERATION, Cause, holding
from inspections.models import BearingStatus
from inspections.models.findings import Finding
from inspections.models.planning import UrgentAssignment
from inspections.planning.work_plan import assignee_if_able
from slewlog.prepared import prepared


class Matter(NamedTuple):
    """One open finding, or all else that stops one bearing. It is light enough to list for a whole fleet."""

    bearing_id: int
    finding_id: str  # empty for a stop that is no finding
    causes: list[Cause]  # worst first
    owner_id: int | None = None
    deadline: date | None = None

    @property
    def condition(self) -> str:
        return self.causes[0].condition

    @property
    def stops(self) -> bool:
        return self.condition in OUT_OF_OPERATION

    @property
    def key(self) -> str:
        """Names it in a form."""
        return self.finding_id or str(self.bearing_id)


@dataclass(frozen=True)
class UrgentWork:
    """A matter with all that a page or a mail says of it."""

    matter: Matter
    status: BearingStatus
    finding: Finding | None
    owner: User | None

    @property
    def causes(self) -> list[NamedCause]:
        return named(self.status.pk, self.matter.causes)

    @property
    def title(self) -> Any:
        return self.finding.about.label if self.finding else self.causes[0].text.removesuffix(".")

    @property
    def path(self) -> str:
        return (self.finding or self.status.bearing).get_absolute_url()

    @property
    def action(self) -> Any:
        """What is to be done about it."""
        return (self.finding.remedy or self.finding.about.action) if self.finding else ACTIONS[self.matter.condition]

    @property
    def deadline(self) -> date | None:
        # A finding's deadline is kept in its follow-ups, where its own page sets it too.
        return self.finding.deadline if self.finding else self.matter.deadline

    @property
    def is_due_now(self) -> bool:
        """A stop cannot wait, so it is due until a planner gives it a day."""
        return self.matter.stops and not self.deadline

    @property
    def is_late(self) -> bool:
        return bool(self.deadline and self.deadline < self.status.bearing.machine.site.today())


def stop_key(cause: Cause) -> str:
    """Tell one stop from the next, so that a new one does not inherit an old owner and deadline."""
    began_with = cause.facts["checks"][0] if "checks" in cause.facts else cause.facts.get("day", "")
    return f"{cause.code}:{began_with}"


@prepared
def _assignments(bearing_ids: Sequence[int]) -> QuerySet[Any, Any]:
    rows = UrgentAssignment.objects.not_voided().filter(bearing_id__in=bearing_ids)
    return rows.annotate(owner_id=assignee_if_able())


def matters_of(statuses: QuerySet[BearingStatus], now: datetime) -> list[Matter]:
    """List what is urgent on these bearings: the stops first, and within each condition the oldest first."""
    in_service = statuses.filter(in_service=True).values_list("pk", "stored_causes")
    # Asked apart, each is found through an index.
    stored = dict(in_service.filter(rank__lt=len(OUT_OF_OPERATION))) | dict(in_service.filter(open_findings__gt=0))
    decisions: dict[int, list[Any]] = {}
    for row in _assignments(stored):
        decisions.setdefault(row.bearing_id, []).append(row)
    matters = [
        _with_owner(matter, decisions.get(bearing_id, []))
        for bearing_id, causes in stored.items()
        for matter in _matters(bearing_id, causes, now)
    ]
    return sorted(matters, key=lambda one: (CONDITIONS.index(one.condition), one.causes[0].since, one.key))


def urgent_work(matters: Sequence[Matter]) -> list[UrgentWork]:
    """Load the bearings, findings and owners of a few matters."""
    statuses = statuses_by_id({matter.bearing_id for matter in matters})
    ids = [matter.finding_id for matter in matters if matter.finding_id]
    found: Iterable[Finding] = Finding.objects.filter(pk__in=ids).prefetch_related("follow_ups") if ids else []
    findings = {str(finding.pk): finding for finding in found}
    owners: dict[Any, User] = User.objects.in_bulk({matter.owner_id for matter in matters if matter.owner_id})
    return [
        UrgentWork(matter, statuses[matter.bearing_id], findings.get(matter.finding_id), owners.get(matter.owner_id))
        for matter in matters
    ]


def work_on(finding: Finding, now: datetime) -> UrgentWork | None:
    """Return the finding as the plan lists it, or None if the plan does not."""
    matters = matters_of(BearingStatus.objects.filter(pk=finding.bearing_id), now)
    return next(iter(urgent_work([one for one in matters if one.finding_id == str(finding.pk)])), None)


def _matters(bearing_id: int, stored: list[dict[str, Any]], now: datetime) -> Iterable[Matter]:
    urgent = (one for one in stored if one["condition"] in OUT_OF_OPERATION or one["code"] == "open_finding")
    by_finding: dict[str, list[Cause]] = {}
    for cause in holding(urgent, now):
        by_finding.setdefault(cause.facts.get("finding", ""), []).append(cause)
    return (Matter(bearing_id, finding_id, causes) for finding_id, causes in by_finding.items())


def _with_owner(matter: Matter, newest_first: list[Any]) -> Matter:
    own = [
        row
        for row in newest_first
        if str(row.finding_id) == matter.finding_id or row.stop in map(stop_key, matter.causes)
    ]
    deadline = next((row.deadline for row in own if row.deadline), None)
    return matter._replace(owner_id=own[0].owner_id, deadline=deadline) if own else matter
