"""Which changes to a bearing call for an alert."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from fleet.models import Record
from inspections.condition.operations.assess import Assessment
from inspections.condition.operations.given_procedures import ever_given
from inspections.condition.operations.in_force import carried_limit, standing
from inspections.condition.operations.stored_records import StoredRecords
from inspections.models import BearingStatus, EnteredLimit, Measurement
from inspections.models.procedures import GivenProcedure
from inspections.wear.rules.loosening import allows_more

SEVERITY = {"watch": 1, "plan_replacement": 2, "limit_reached": 3}


@dataclass(frozen=True)
class Loosening:
    method: str
    old_mm: Decimal | None
    new_mm: Decimal | None
    old_absolute: bool = False
    new_absolute: bool = False


@dataclass(frozen=True)
class Event:
    """All that one change did to one bearing, so that it makes one mail."""

    worsened_to: str
    stopped: bool
    left_limit: bool
    voided_limit_measurement: bool
    loosening: Loosening | None
    new_finding: bool = False
    bolts_loose: bool = False
    other_ring: bool = False  # the records of another registration have begun to count against it
    to_confirm: bool = False  # a change has begun to make the verdict better than the evidence
    arrived_as: str = ""  # its condition, if its machine has come from another site and it is not green
    archived: bool = False  # it must not run, and its machine has been archived or is in the archive
    returned: bool = False  # it must not run, and has come back from the archive or from retirement

    @property
    def alarm(self) -> str:
        if "limit_reached" in (self.worsened_to, self.arrived_as):
            return "limit_reached"
        return "stop" if self.stopped or self.arrived_as == "stop" else ""

    @property
    def compulsory(self) -> bool:
        """Nobody can switch off the order to stop a machine, or its withdrawal."""
        return bool(self.alarm) or self.left_limit or self.voided_limit_measurement or self.archived or self.returned

    @property
    def for_managers(self) -> bool:
        return self.compulsory or self.loosening is not None or self.to_confirm

    @property
    def is_news(self) -> bool:
        """It reaches its readers whatever alerts they have switched off."""
        return self.new_finding or self.bolts_loose or self.other_ring or self.to_confirm or bool(self.arrived_as)


def event_of(
    assessment: Assessment, before: BearingStatus | None, after: BearingStatus, cause: Record | None
) -> Event | None:
    own = cause if getattr(cause, "bearing_id", None) == after.pk else None
    voided = isinstance(own, Measurement) and own.voided_at is not None and own.status == "limit_reached"
    if before and not assessment.bearing.retired_on and (gravest := set(alarms(after))):
        # Archiving hides no stop, and neither does a tablet's record that arrives afterwards go unheard.
        if not after.in_service and (before.in_service or gravest - set(alarms(before))):
            return Event("", False, False, False, None, archived=True)
        if after.in_service and not before.in_service:
            return Event("", False, False, False, None, returned=True)
    if not after.in_service:
        return Event("", False, False, True, None) if voided else None
    was, now = before.wear_status if before else "", after.wear_status
    loosening = None
    if isinstance(own, EnteredLimit):
        loosening = _by_decision(assessment, own)
    elif isinstance(own, GivenProcedure):
        loosening = _by_procedure(assessment, own)
    elif cause is None and before:
        loosening = _by_registration(assessment, before, after)
    moved = before is not None and before.site_id != after.site_id
    event = Event(
        worsened_to=now if SEVERITY.get(now, 0) > SEVERITY.get(was, 0) else "",
        stopped=after.must_stop and not (before and before.must_stop),
        left_limit=was == "limit_reached" and now != was,
        voided_limit_measurement=voided,
        loosening=loosening,
        other_ring=_has_new(before, after, "bearing"),
        new_finding=_has_new(before, after, "finding", ("stop_finding", "open_finding")),
        bolts_loose=_has_new(before, after, "checks", ("bolts_stop", "bolts_loose")),
        to_confirm=_has_new(before, after, "confirm"),
        arrived_as=after.condition if moved and after.condition != "ok" else "",
    )
    return event if event.worsened_to or event.for_managers or event.is_news else None


def alarms(status: BearingStatus) -> list[str]:
    holds = {"limit_reached": status.wear_status == "limit_reached", "stop": status.must_stop}
    return [alarm for alarm in holds if holds[alarm]]


def _has_new(before: BearingStatus | None, after: BearingStatus, fact: str, codes: Collection[str] = ()) -> bool:
    """Whether the causes name a record under this fact that they did not name before."""

    def named(status: BearingStatus) -> set[str]:
        values = (
            cause.facts[fact] for cause in status.causes if fact in cause.facts and (not codes or cause.code in codes)
        )
        return {key for value in values for key in (value if isinstance(value, list) else [value])}

    return bool(named(after) - (named(before) if before else set()))


def _by_decision(assessment: Assessment, limit: EnteredLimit) -> Loosening | None:
    history = assessment.histories[limit.method]
    others = EnteredLimit.objects.not_voided().filter(bearing=limit.bearing_id, method=limit.method)
    other = others.exclude(pk=limit.pk).order_by("-received_at").first()
    if other and other.received_at > limit.received_at:
        return None  # it was not the one in force
    if other:
        old = other.as_limit()
    else:
        records = StoredRecords.around([assessment.bearing], assessment.bearing.machine.site.zone)
        old = carried_limit(records, assessment.bearing, limit.method) or history.maker_limit
    new = limit.as_limit()
    if limit.voided_at:
        old, new = new, old
    beyond_maker = not limit.voided_at and assessment.verdicts[limit.method].looser_than_maker
    if beyond_maker or allows_more(history, old, new):
        return Loosening(limit.method, old.limit_mm, new.limit_mm, old.absolute, new.absolute)
    return None


def _by_procedure(assessment: Assessment, given: GivenProcedure) -> Loosening | None:
    """The first quantity that now allows more, or has lost its limit."""
    bearing = assessment.bearing
    rows = ever_given(StoredRecords.around([bearing], bearing.machine.site.zone), bearing)
    if standing(rows[: rows.index(given)]):
        return None  # it was not the one in force
    before = given if given.voided_at else next(iter(standing(rows[rows.index(given) + 1 :])), None)
    version = before.version if before else None
    for method, history in assessment.histories.items():
        quantity, new = version and version.quantity(method), history.limit
        if version and quantity:
            old = version.limit_of(quantity)
        elif assessment.verdicts[method].required and assessment.verdicts[method].looser_than_maker:
            return Loosening(method, history.maker_limit.limit_mm, new.limit_mm, False, new.absolute)
        else:
            continue
        if allows_more(history, old, new):
            return Loosening(method, old.limit_mm, new.limit_mm, old.absolute, new.absolute)
    return None


def _by_registration(assessment: Assessment, before: BearingStatus, after: BearingStatus) -> Loosening | None:
    if before.method not in assessment.verdicts:
        return None  # it was a quantity of a procedure that the position no longer has
    new_mm = assessment.verdicts[before.method].limit_mm
    grew = before.limit_mm is not None and (new_mm is None or round(new_mm, 5) > before.limit_mm)
    if grew or (after.looser_than_maker and not before.looser_than_maker):
        return Loosening(before.method, before.limit_mm, new_mm)
    return None
