"""Entering a manual's wear test, changing it, and giving it to bearings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.http import Http404
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, checked_number, checked_reason, tidy
from fleet.operations.locks import lock
from fleet.operations.records import append_record
from inspections.models.procedures import GivenProcedure, Procedure, ProcedureVersion
from inspections.upkeep.rules.intervals import FIRST_BOLT_CHECK, TASKS
from inspections.wear.labels import LIMIT_KINDS
from inspections.wear.operations.decisions import LARGEST_LIMIT_MM, SMALLEST_LIMIT_MM
from inspections.wear.operations.followers import bearings_of_model, followers, versions_in_force
from inspections.wear.operations.measurements import MAX_REPEATS, checked_points
from inspections.wear.rules.procedures import Quantity, method_key
from inspections.wear.rules.verdict import point_key
from slewlog.errors import invalid

MAX_QUANTITIES, MAX_NAME_LENGTH, MAX_STEPS_LENGTH = 6, 60, 5000
FINEST_GAUGE_MM, COARSEST_GAUGE_MM = Decimal("0.001"), 1
INTERVAL_TASKS = (*TASKS, FIRST_BOLT_CHECK)
Row = Mapping[str, Any]


@transaction.atomic
def create_procedure(
    user: User,
    *,
    make: str,
    model: str,
    source: str,
    points: Iterable[str],
    quantities: Iterable[Row],
    gauge_resolution_mm: Decimal | None = None,
    intervals: Iterable[Row] = (),
    steps: str = "",
) -> Procedure:
    """Each quantity has the fields of `Quantity`; each interval has a `task`, and `hours`, `months` or both."""
    require(user, Role.PLANNER)
    version = checked_version(make, model, source, points, quantities, gauge_resolution_mm, intervals, steps)
    version.procedure = Procedure.objects.create(created_by=user)
    version.number, version.created_by = 1, user
    version.save()
    return version.procedure


@transaction.atomic
def revise_procedure(user: User, procedure: Procedure, *, reason: str, **changes: Any) -> Procedure:
    """Makes the next version, which keeps what `changes` do not mention, and gives it to all who follow this one."""
    procedure = _held(user, procedure)
    following = followers(procedure)
    if not all(user.sees_site(bearing.machine.site_id) for bearing in following):
        raise PermissionDenied(_("Other sites follow this procedure too. Ask an admin, or make a copy for your own."))
    current = procedure.current
    version = checked_version(**current.arguments() | changes)
    if version.content() == current.content():
        return procedure
    version.procedure, version.number, version.created_by = procedure, current.number + 1, user
    version.reason = checked_reason(reason)
    version.save()
    procedure.current = version
    lock(*(bearing.machine for bearing in following))
    for bearing in followers(procedure):  # read again, now that nobody else can change them
        append_record(user, GivenProcedure(bearing=bearing, version=version), None)
    return procedure


@transaction.atomic
def give_procedure(
    user: User, bearing: Bearing, *, procedure: Procedure | None, note: str = "", id: UUID | None = None
) -> tuple[GivenProcedure, bool]:
    """From now on the bearing's position follows the procedure, or none. Returns the record, and whether it is new."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    version = _held(user, procedure).current if procedure else None
    lock(bearing.machine)
    sent_before = GivenProcedure.objects.filter(pk=id).first() if id else None
    if sent_before and procedure and sent_before.version and sent_before.version.procedure_id == procedure.pk:
        version = sent_before.version  # the procedure may have been revised since
    latest = bearing.givenprocedure_records.not_voided().first()
    if latest is None and version is None and not versions_in_force([bearing]):
        raise invalid("procedure", _("This bearing follows no procedure."))
    if latest and latest.version == version and not (id or note):
        return latest, False
    return append_record(user, GivenProcedure(bearing=bearing, version=version, note=note), id)


@transaction.atomic
def give_to_machines(user: User, procedure: Procedure, bearings: Sequence[Bearing] | None = None) -> list[Bearing]:
    """Gives it to these bearings, or else to all on the user's machines of its model. Returns those that lacked it."""
    procedure = _held(user, procedure)
    chosen = bearings_of_model(user, procedure.current) if bearings is None else list(dict.fromkeys(bearings))
    lock(*(bearing.machine for bearing in chosen))
    in_force = versions_in_force(chosen)
    lacking = [bearing for bearing in chosen if in_force.get(bearing.pk) != procedure.current]
    for bearing in lacking:
        give_procedure(user, bearing, procedure=procedure)
    return lacking


def _held(user: User, procedure: Procedure) -> Procedure:
    """Reads it afresh and locks it, so that no bearing is left on a version that is being replaced."""
    if not Procedure.objects.for_user(user).filter(pk=procedure.pk).exists():
        raise Http404
    require(user, Role.PLANNER)
    return Procedure.objects.select_for_update().get(pk=procedure.pk)


def checked_version(
    make: str,
    model: str,
    source: str,
    points: Iterable[str],
    quantities: Iterable[Row],
    gauge_resolution_mm: Decimal | None,
    intervals: Iterable[Row],
    steps: str,
) -> ProcedureVersion:
    """Returns it unsaved, tidied and rounded."""
    labels = checked_points("points", points)
    if len(set(map(point_key, labels))) < len(labels):
        raise invalid("points", _("Two points differ only in case or spacing."))
    if gauge_resolution_mm is not None:
        gauge_resolution_mm = checked_number(
            "gauge_resolution_mm", gauge_resolution_mm, FINEST_GAUGE_MM, COARSEST_GAUGE_MM, 5
        )
    if len(steps) > MAX_STEPS_LENGTH:
        raise invalid("steps", _("Use at most %s characters.") % MAX_STEPS_LENGTH)
    version = ProcedureVersion(
        number=0,
        make=tidy(make),
        model="; ".join(filter(None, map(tidy, model.split(";")))),
        source=tidy(source),
        points=labels,
        quantity_rows=[quantity.as_json() for quantity in _checked_quantities(list(quantities))],
        gauge_resolution_mm=gauge_resolution_mm,
        intervals=_checked_intervals(list(intervals)),
        steps="\n".join(filter(None, map(tidy, steps.splitlines()))),
    )
    check_fields(version)
    return version


def _checked_quantities(rows: list[Row]) -> list[Quantity]:
    """Unless one is said to be the tilt, the one with the smallest limit is taken for it."""
    if not 1 <= len(rows) <= MAX_QUANTITIES:
        raise invalid("quantities", _("Give from 1 to %s quantities.") % MAX_QUANTITIES)
    quantities = []
    for number, row in enumerate(rows, 1):
        try:
            quantities.append(_checked_quantity(row))
        except ValidationError as refusal:
            [(field, [problem])] = refusal.message_dict.items()
            words = {"number": number, "field": field, "problem": problem}
            raise invalid("quantities", _("Quantity %(number)s, %(field)s: %(problem)s") % words) from None
    if len({method_key(quantity.method) for quantity in quantities}) < len(quantities):
        raise invalid("quantities", _("Give each quantity a name of its own."))
    unsaid = [quantity for quantity, row in zip(quantities, rows, strict=True) if row.get("is_tilt") is None]
    if unsaid and not any(quantity.is_tilt for quantity in quantities):
        smallest = min(unsaid, key=lambda quantity: quantity.limit_mm)
        return [replace(quantity, is_tilt=quantity is smallest) for quantity in quantities]
    return quantities


def _checked_quantity(row: Row) -> Quantity:
    name, kind, assumed, repeats = tidy(row.get("name", "")), row.get("kind"), row.get("assumed_mm"), row.get("repeats")
    if not 0 < len(name) <= MAX_NAME_LENGTH:
        raise invalid("name", _("Give a name of at most %s characters.") % MAX_NAME_LENGTH)
    if kind not in LIMIT_KINDS:
        raise invalid("kind", _("Choose one of: %s.") % ", ".join(LIMIT_KINDS))
    if assumed is not None and kind == "absolute":
        raise invalid("assumed_mm", _("A limit on the reading itself needs no value when new."))
    return Quantity(
        name,
        kind,
        checked_number("limit_mm", row.get("limit_mm"), SMALLEST_LIMIT_MM, LARGEST_LIMIT_MM, 5),
        1 if repeats is None else int(checked_number("repeats", repeats, 1, MAX_REPEATS, 0)),
        None if assumed is None else checked_number("assumed_mm", assumed, 0, LARGEST_LIMIT_MM, 5),
        bool(row.get("is_tilt")),
    )


def _checked_intervals(rows: list[Row]) -> list[dict[str, Any]]:
    by_task = {}
    for row in rows:
        task, hours, months = row.get("task"), row.get("hours"), row.get("months") or 0
        if task not in INTERVAL_TASKS:
            raise invalid("intervals", _("Choose a task from: %s.") % ", ".join(INTERVAL_TASKS))
        if task in by_task:
            raise invalid("intervals", _("The task %s is given twice.") % task)
        if hours is None and not months:
            raise invalid("intervals", _("Give hours, months or both for %s.") % task)
        by_task[task] = {
            "task": task,
            "hours": None if hours is None else int(checked_number("intervals", hours, 1, 100_000, 0)),
            "months": int(checked_number("intervals", months, 0, 240, 0)),
        }
    return [by_task[task] for task in INTERVAL_TASKS if task in by_task]
