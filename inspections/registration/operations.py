"""Registering a machine together with its bearing, and making more like it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.catalogue.wear_limits import METHODS
from fleet.models import Bearing, Machine, Role, Site, User
from fleet.operations.access import require
from fleet.operations.bearings import register_bearing
from fleet.operations.checks import tidy
from fleet.operations.machines import create_machine
from fleet.operations.meters import record_meter_reading
from fleet.rules.days import start_of
from inspections.condition.operations.in_force import gear_limit_row, history_of, interval_rows
from inspections.condition.operations.stored_records import StoredRecords
from inspections.findings.operations.gear_limits import enter_gear_limit
from inspections.findings.rules.gears import GEAR_CHECKS
from inspections.models.procedures import Procedure
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from inspections.wear.operations.procedures import give_procedure
from inspections.wear.suggestions import procedure_of
from slewlog.errors import invalid

MOST_SISTERS = 100
_SHARED_BY_MACHINES = ("description", "make", "model", "has_meter", "estimated_hours_per_week")
_SHARED_BY_RINGS = ("position", "maker", "designation", "data", "duty", "amusement_ride", "preloaded")


class EarlierWork(NamedTuple):
    """A service from before the registration. A refusal names its `day` by `field`."""

    field: str
    task: str
    day: date
    hours: Decimal | None = None


@contextmanager
def refusing_as(**names: str) -> Iterator[None]:
    """Renames the fields of a refusal, where several operations use one name for different things."""
    try:
        yield
    except ValidationError as refusal:
        if not hasattr(refusal, "error_dict"):
            raise
        raise ValidationError({names.get(name, name): why for name, why in refusal.message_dict.items()}) from None


@transaction.atomic
def register_machine(
    user: User,
    site: Site,
    *,
    machine: dict[str, Any],
    ring: dict[str, Any],
    hours: Decimal | None = None,
    procedure: Procedure | None = None,
    earlier_work: Sequence[EarlierWork] = (),
) -> Bearing:
    """`machine` is for `create_machine` and `ring` for `register_bearing`. `hours` are on the meter now."""
    with refusing_as(serial="machine_serial"):
        added = create_machine(user, site, **machine)
    bearing = register_bearing(user, added, **ring)
    if procedure:
        give_procedure(user, bearing, procedure=procedure)
    if hours is not None:
        record_meter_reading(user, added, read_at=timezone.now(), hours=hours)
    for work in earlier_work:
        _record_earlier_work(user, bearing, work)
    return bearing


def _record_earlier_work(user: User, bearing: Bearing, work: EarlierWork) -> None:
    site = bearing.machine.site
    if work.day > site.today():
        raise invalid(work.field, _("This is in the future."))
    with refusing_as(done_at=work.field, hours=f"{work.field}_hours"):
        done_at, note = start_of(work.day, site.zone), _("Entered when the machine was registered.")
        record_service(user, bearing, task=work.task, done_at=done_at, hours=work.hours, note=note)
        if bearing.machine.hours_set_aside:
            raise invalid("hours", _("These hours do not fit the other hours and dates on this page."))


@transaction.atomic
def add_sisters(
    user: User, original: Machine, *, tags: Sequence[str], site: Site | None = None, with_decisions: bool = True
) -> list[Machine]:
    """Adds a machine of the same model for each tag, with rings of the same types and the same procedures.

    Nothing of one machine's own past is copied. `with_decisions` enters the same limits and intervals anew.
    """
    require(user, Role.PLANNER, original.site_id)
    site = site or original.site
    require(user, Role.PLANNER, site.pk)
    tags = _new_tags(site, tags)
    rings = list(original.bearings.filter(retired_on=None))
    procedures = {ring.pk: procedure_of(ring) for ring in rings}
    records = StoredRecords.around(rings, original.site.zone)
    sisters = []
    for tag in tags:
        with refusing_as(tag="tags"):
            sister = create_machine(user, site, tag=tag, **_values(original, _SHARED_BY_MACHINES))
        for ring in rings:
            unknown: dict[str, Any] = {"installed_on": None, "hours_at_installation": None, "fitted_new": False}
            bearing = register_bearing(user, sister, **_values(ring, _SHARED_BY_RINGS), **unknown)
            if procedure := procedures[ring.pk]:
                give_procedure(user, bearing, procedure=procedure)
            if with_decisions:
                _decide_likewise(user, bearing, ring, records)
        sisters.append(sister)
    return sisters


def _values(row: Model, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def _new_tags(site: Site, typed: Sequence[str]) -> list[str]:
    tags = list(filter(None, map(tidy, typed)))
    if not 0 < len(tags) <= MOST_SISTERS:
        raise invalid("tags", _("Give from 1 to %s tags.") % MOST_SISTERS)
    folded = [tag.casefold() for tag in tags]
    if twice := [tag for place, tag in enumerate(tags) if folded[place] in folded[:place]]:
        raise invalid("tags", _("These are in the list twice: %s.") % ", ".join(twice))
    if taken := [tag for tag in site.machines.values_list("tag", flat=True) if tag.casefold() in folded]:
        raise invalid("tags", _("This site already has these machines: %s.") % ", ".join(taken))
    return tags


def _decide_likewise(user: User, bearing: Bearing, ring: Bearing, records: StoredRecords) -> None:
    """Without the ring's entered limit, its sister could be judged by a looser one."""
    for method in METHODS:
        limit = history_of(records, ring, method).entered_limit
        if limit and limit.limit_mm:
            kind = "absolute" if limit.absolute else "increase"
            enter_limit(user, bearing, method=method, kind=kind, limit_mm=limit.limit_mm, source=limit.source)
    for check in GEAR_CHECKS:
        if gear := gear_limit_row(records, ring, check):
            enter_gear_limit(user, bearing, kind=check, limit_mm=gear.limit_mm, source=gear.source)
    for row, replaces in interval_rows(records, ring):
        if replaces:  # one from a ring of another type awaits a planner's word, and could loosen the maker's
            figures = _values(row, ("task", "source", "hours", "months", "days", "fixed_from"))
            choose_interval(user, bearing, **figures)
