from copy import copy
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.catalogue.search import type_key
from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.bearings import register_bearing, retire_bearing
from fleet.operations.locks import lock
from fleet.operations.records import append_record
from inspections.models import MeasuringPlan
from inspections.models.planning import CentralLubrication
from inspections.models.procedures import Procedure
from inspections.models.spares import Fitting, Spare, in_store
from inspections.wear.operations.procedures import give_procedure
from selection.models.loads import LoadProfile
from selection.models.replacements import Replacement
from slewlog.errors import invalid

# What belongs to the machine and so is copied to the new bearing, each with the field that tells its entries apart.
# Entered limits and intervals need no copy: they stay with the position. Baselines and bolt figures are the old ring's.
CARRIED_OVER: dict[Any, str] = {
    LoadProfile: "bearing_id",
    CentralLubrication: "bearing_id",
    MeasuringPlan: "method",
}


@transaction.atomic
def replace_bearing(
    user: User,
    bearing: Bearing,
    *,
    reason: str,
    maker: str = "",
    designation: str = "",
    installed_on: date | None,
    hours_at_installation: Decimal | None,
    spare: Spare | None = None,
    procedure: Procedure | None = None,
    **details: Any,
) -> Bearing:
    """Retire `bearing` with its history, and return its successor, whose schedule and baseline start afresh.

    `details` are further arguments of `register_bearing`. Duty, ride and preload default to the old bearing's.
    Without a `procedure`, the position keeps the one that it has.
    """
    machine = bearing.machine
    require(user, Role.PLANNER, machine.site_id)
    if installed_on is None:
        raise invalid("installed_on", _("Give the day of the replacement: the old bearing is retired on it."))
    lock(machine)
    try:
        retire_bearing(user, bearing, retired_on=installed_on, reason=reason)
    except ValidationError as refusal:
        raise invalid("reason" if "reason" in refusal.message_dict else "installed_on", refusal.messages[0]) from None
    inherited: dict[str, Any] = {name: getattr(bearing, name) for name in ("duty", "amusement_ride", "preloaded")}
    if spare:
        inherited["serial"] = spare.serial
    successor = register_bearing(
        user,
        machine,
        position=bearing.position,
        maker=maker,
        designation=designation,
        installed_on=installed_on,
        hours_at_installation=hours_at_installation,
        **inherited | details,
    )
    if successor.hours_set_aside:
        raise invalid(
            "hours_at_installation", _("These hours do not fit the machine's meter readings around that day.")
        )
    if procedure:
        give_procedure(user, successor, procedure=procedure)
    if spare:
        _fit(user, spare, successor)
    append_record(user, Replacement(bearing=bearing, successor=successor), None)
    for model, subject in CARRIED_OVER.items():
        standing = model.objects.not_voided().filter(bearing=bearing).reverse()
        for decision in map(copy, {getattr(record, subject): record for record in standing}.values()):
            decision.bearing, decision.received_at, decision._state.adding = successor, timezone.now(), True
            append_record(user, decision, None)
    return successor


def _fit(user: User, spare: Spare, bearing: Bearing) -> None:
    require(user, Role.PLANNER, spare.site_id)
    if type_key(spare.maker, spare.designation) != type_key(bearing.maker, bearing.designation):
        raise invalid("spare", _("The spare is a %s.") % spare)
    held = in_store(Spare.objects.filter(pk=spare.pk)).exists()
    if not held or not Fitting.objects.get_or_create(spare=spare, defaults={"bearing": bearing})[1]:
        raise invalid("spare", _("This spare is no longer in store."))
