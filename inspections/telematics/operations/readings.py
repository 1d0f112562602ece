"""Turns a feed's stored rows into meter readings, and notes on each row how that went."""

from datetime import UTC, datetime
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid5

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.models import Machine, MeterReading, User
from fleet.operations.locks import lock
from fleet.operations.meters import load_timeline, record_meter_reading
from fleet.operations.program_accounts import program_account
from fleet.rules.meter import Reading
from inspections.models.telematics import FeedRow, MeterFeed
from inspections.planning.work_plan import current_lay_up
from inspections.telematics.operations.matches import current_matches, machines_in_use
from inspections.telematics.rules.hours import QUIET_AFTER, differs_only_by_typing
from inspections.telematics.rules.matching import Match, id_key
from slewlog.numbers import plain

State = FeedRow.State
USERNAME = "Meter feed"  # no person's username can hold a space
READING_IDS = UUID("6f1d4c0e-5b0a-4c57-9a53-15143a3e20f2")


def settle_rows(feed: MeterFeed, *, record: bool, only: FeedRow | None = None) -> int:
    """Match the rows and, with `record`, record their new hours. Return how many readings that made.

    Each machine has a transaction of its own, so call it outside any.
    """
    matches, now, recorded = current_matches(feed), timezone.now(), 0
    rows = list(feed.rows.all())
    listed = {machine for row in rows if row.pk in matches for machine in matches[row.pk].machines}
    user = program_account(USERNAME) if record and listed else None
    for row in rows:
        match = matches.get(row.pk)
        if not row.listed:
            _settle_vanished(row, listed, now)
        elif match is None:
            _note(row, None, State.UNMATCHED, "")
        elif not match.is_clear:
            _note(row, match.machines[0], State.AMBIGUOUS, _doubt(match))
        elif user and only in (None, row):
            recorded += _take(user, row, match.machines[0], now)
        elif row.machine_id != match.machines[0] or row.state in (State.UNMATCHED, State.AMBIGUOUS):
            _note(row, match.machines[0], State.WAITING, _("Its hours are taken at the next pull."))
    return recorded


@transaction.atomic
def _take(user: User, row: FeedRow, machine_id: int, now: datetime) -> bool:
    lock(Machine(pk=machine_id))
    machine = Machine.objects.select_related("site").get(pk=machine_id)
    if not machine.has_meter:
        _note(row, machine_id, State.NOT_TAKEN, _("The machine is registered as having no hour meter."))
        return False
    try:
        is_new, remark = _record(user, row, machine, now)
    except ValidationError as refusal:
        _note(row, machine_id, State.CONTRADICTION, _contradiction(row, machine, refusal))
        return False
    if row.hours is None:
        remark = _("The feed gives no hours for it.")
    if _is_quiet(row, machine, now):
        _note(row, machine_id, State.QUIET, _silence(row, machine))
    else:
        _note(row, machine_id, State.WAITING if remark else State.OK, remark)
    return is_new


def _record(user: User, row: FeedRow, machine: Machine, now: datetime) -> tuple[bool, str]:
    """Return whether a reading was made and, if the hours were passed over, why."""
    if row.hours is None or row.hours_at is None:
        return False, ""
    # The id follows from the content, so a reading comes once, and one that was voided does not come back.
    id = uuid5(READING_IDS, f"{machine.pk} {row.hours_at.astimezone(UTC).isoformat()} {plain(row.hours)}")
    if MeterReading.objects.filter(pk=id).exists():
        return False, ""
    timeline = load_timeline(machine)
    latest = timeline.latest
    if not row.has_own_time and latest and row.hours <= latest.hours:
        # Undated hours that are no higher may just be old. That excuse ends if they fell, or never catch up.
        if latest.hours - row.hours < 1 or (not row.ran_backwards and now - latest.at < QUIET_AFTER):
            return False, _("The feed's hours have no time, and are no higher than the machine's latest reading.")
        if row.hours_at <= latest.at:
            return False, ""  # they have not changed since, so the row is quiet
    reading = Reading(str(id), row.hours_at, row.hours)
    contradicted = timeline.contradicted_by(reading)
    if contradicted and differs_only_by_typing(reading, contradicted, machine.site.zone):
        return False, _("The machine already has a reading of about these hours.")
    note = _("From %s") if row.has_own_time else _("From %s, which gave no time")
    made = record_meter_reading(user, machine, read_at=row.hours_at, hours=row.hours, note=note % row.feed, id=id)
    return made[1], ""


def _is_quiet(row: FeedRow, machine: Machine, now: datetime) -> bool:
    return now - (row.hours_at or row.first_seen_at) >= QUIET_AFTER and not current_lay_up(machine)


def _settle_vanished(row: FeedRow, listed_machines: set[int], now: datetime) -> None:
    """A row that has left the feed is kept for as long as a machine still waits for its hours."""
    machine = machines_in_use().filter(pk=row.machine_id).first() if row.machine_id else None
    if not machine or machine.pk in listed_machines or id_key(machine.telematics_id) not in map(id_key, row.ids):
        FeedRow.objects.filter(pk=row.pk, listed=False).delete()
    else:
        state = State.QUIET if _is_quiet(row, machine, now) else State.WAITING
        _note(row, machine.pk, state, _("The feed no longer lists it."))


def _note(row: FeedRow, machine_id: int | None, state: str, detail: str) -> None:
    outcome: dict[str, Any] = {"machine_id": machine_id, "state": state, "detail": detail}
    if any(getattr(row, name) != value for name, value in outcome.items()):
        if state not in FeedRow.PROBLEMS or machine_id != row.machine_id:
            outcome["mailed_state"] = ""
        FeedRow.objects.filter(pk=row.pk).update(**outcome)


def _doubt(match: Match) -> str:
    if len(match.machines) > 1:
        machines = Machine.objects.filter(pk__in=match.machines[:5]).select_related("site")
        named = ", ".join(f"{machine} ({machine.site})" for machine in machines)
        return _("This row fits several machines: %s. None of them gets its hours.") % named
    rivals = FeedRow.objects.filter(pk__in=match.rival_rows).select_related("feed")
    named = ", ".join(f"{rival} ({rival.feed})" for rival in rivals)
    return _("The machine's telematics id also fits %s. It gets hours from none of these rows.") % named


def _contradiction(row: FeedRow, machine: Machine, refusal: ValidationError) -> str:
    words = {"hours": plain(row.hours or Decimal()), "when": _clock(row, machine), "why": " ".join(refusal.messages)}
    return _("The feed's %(hours)s h of %(when)s were not recorded. %(why)s") % words


def _silence(row: FeedRow, machine: Machine) -> str:
    if row.hours is None:
        return _("The feed has given no hours for it since %s.") % _clock(row, machine)
    words = _("Its latest hours are from %s.") if row.has_own_time else _("Its hours have not changed since %s.")
    return words % _clock(row, machine)


def _clock(row: FeedRow, machine: Machine) -> str:
    return date_format((row.hours_at or row.first_seen_at).astimezone(machine.site.zone), "DATETIME_FORMAT")
