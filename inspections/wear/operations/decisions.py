"""A planner's decisions on limits, baselines and points. Voiding one takes it back.

Each returns the decision, and whether it is new.
"""

from collections.abc import Iterable
from decimal import Decimal
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.catalogue.wear_limits import AXIAL, TILTING
from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import checked_number, tidy
from fleet.operations.locks import lock
from fleet.operations.records import append_record
from inspections.models import BaselineDecision, EnteredLimit, Measurement, MeasuringPlan
from inspections.wear.operations.followers import versions_in_force
from inspections.wear.operations.measurements import MAX_READING_MM, check_method, checked_points, chosen_method
from inspections.wear.rules.procedures import quantity_name
from slewlog.errors import invalid

SMALLEST_LIMIT_MM, LARGEST_LIMIT_MM = Decimal("0.01"), 50


def enter_limit(
    user: User,
    bearing: Bearing,
    *,
    method: str,
    kind: str,
    limit_mm: Decimal,
    source: str,
    id: UUID | None = None,
) -> tuple[EnteredLimit, bool]:
    require(user, Role.PLANNER, bearing.machine.site_id)
    limit = EnteredLimit(bearing=bearing, method=method, kind=kind, limit_mm=limit_mm, source=source)
    check_limit(limit)
    return append_record(user, limit, id)


def check_limit(limit: EnteredLimit) -> None:
    """Refuses a limit that cannot be right, and tidies and rounds its fields."""
    if limit.kind == "absolute" and limit.method != TILTING:
        raise invalid("kind", _("An absolute limit applies to tilting clearance only."))
    limit.limit_mm = checked_number("limit_mm", limit.limit_mm, SMALLEST_LIMIT_MM, LARGEST_LIMIT_MM, 5)
    limit.source = tidy(limit.source)


def assume_baseline(
    user: User,
    bearing: Bearing,
    *,
    method: str = "",
    assumed_mm: Decimal,
    source: str,
    quantity: str = "",
    id: UUID | None = None,
) -> tuple[BaselineDecision, bool]:
    """Stands in at every point that has no baseline taken in time."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    method = chosen_method(method, quantity)
    check_method(method)
    if quantity_name(method):
        version = versions_in_force([bearing]).get(bearing.pk)
        if not (found := version and version.quantity(method)):
            raise invalid("quantity", _("The bearing's procedure has no such quantity."))
        method = found.method
    assumed_mm = checked_number("assumed_mm", assumed_mm, 0, MAX_READING_MM, 5)
    return append_record(
        user, BaselineDecision(bearing=bearing, method=method, assumed_mm=assumed_mm, source=tidy(source)), id
    )


def accept_baseline(
    user: User, measurement: Measurement, *, source: str, id: UUID | None = None
) -> tuple[BaselineDecision, bool]:
    """Lets a late baseline count as if it had been taken at commissioning."""
    bearing = measurement.bearing
    require(user, Role.PLANNER, bearing.machine.site_id)
    if not measurement.baseline or measurement.voided_at:
        raise invalid("measurement", _("This measurement is not a baseline, or has been voided."))
    ruling = BaselineDecision(bearing=bearing, method=measurement.method, accepted=measurement, source=tidy(source))
    return append_record(user, ruling, id)


@transaction.atomic
def set_measuring_plan(
    user: User,
    bearing: Bearing,
    *,
    method: str,
    points: Iterable[str],
    gauge_grows: bool | None = None,
    id: UUID | None = None,
) -> tuple[MeasuringPlan, bool]:
    """Without `gauge_grows`, the gauge reads as it did under the plan before."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    if gauge_grows and method != AXIAL:
        raise invalid("gauge_grows", _("This applies to axial reduction only."))
    if gauge_grows is None:
        lock(bearing.machine)
        plans = bearing.measuringplan_records.filter(method=method)
        known = (plans.filter(pk=id).first() if id else None) or plans.not_voided().first()
        gauge_grows = bool(known and known.gauge_grows)
    plan = MeasuringPlan(
        bearing=bearing, method=method, points=checked_points("points", points), gauge_grows=gauge_grows
    )
    return append_record(user, plan, id)
