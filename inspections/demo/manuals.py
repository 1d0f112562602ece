"""Machines of the demo that are tested as their own manuals say. Nothing is known of their rings."""

from datetime import timedelta
from decimal import Decimal
from typing import Any

from django.utils import timezone

from fleet.models import Bearing, Site, User
from fleet.operations.bearings import register_bearing
from fleet.operations.machines import create_machine
from inspections.models.procedures import Procedure
from inspections.upkeep.operations.services import record_service
from inspections.upkeep.rules.intervals import BOLT_CHECK, GEAR_LUBRICATION, RACEWAY_LUBRICATION, SEAL_CHECK
from inspections.wear.operations.measurements import record_measurement
from inspections.wear.operations.procedures import create_procedure, give_procedure, revise_procedure
from inspections.wear.rules.starting_points import starting_points_for

HOURS_PER_DAY = 4
TESTS_DAYS_AGO = (700, 520, 340, 160, 6)
_SCATTER_MM = (Decimal("-0.04"), Decimal("0.04"), Decimal(0), Decimal(0))  # of the readings around their mean
# Tag, make, model, year built, hours today, and each quantity's first and latest value in mm.
_MACHINES = (
    ("EX-31", "Caterpillar", "330D", 2009, 13_900, (("2.05", "2.92"), ("7.5", "10.2"))),
    ("EX-32", "Caterpillar", "330D", 2012, 8_400, (("1.60", "1.82"), ("5.0", "5.9"))),
    ("AWP-33", "Genie", "S-125", 2014, 3_600, (("0.52", "0.71"),)),
)
_STEPS = (
    "Park on firm, level ground and check the bolts (synthetic steps).",
    "Set the dial gauge at the marked point, and zero it.",
    "Load the ring the other way as the manual shows, and read the gauge.",
)


def add_machines_with_manuals(planner: User, technician: User, site: Site) -> None:
    procedures: dict[str, Procedure] = {}
    for tag, make, model, year, hours, trends in _MACHINES:
        if model not in procedures:
            procedures[model] = _procedure(planner, make, model)
        description = "Tested as its manual says"
        machine = create_machine(
            planner, site, tag=tag, description=description, make=make, model=model, year_built=year
        )
        unknown: dict[str, Any] = {"installed_on": None, "hours_at_installation": None, "fitted_new": False}
        bearing = register_bearing(planner, machine, position="Slew", **unknown)
        give_procedure(planner, bearing, procedure=procedures[model])
        _test(technician, bearing, procedures[model], hours, trends)
        for task in (BOLT_CHECK, RACEWAY_LUBRICATION, GEAR_LUBRICATION, SEAL_CHECK):
            done_at = timezone.now() - timedelta(days=1)
            record_service(technician, bearing, task=task, done_at=done_at, hours=Decimal(hours - HOURS_PER_DAY))
    revise_procedure(planner, procedures["330D"], reason="Steps added for the technicians", steps="\n".join(_STEPS))


def _procedure(planner: User, make: str, model: str) -> Procedure:
    [start] = starting_points_for(make, model)
    return create_procedure(
        planner,
        make=make,
        model=model,
        source=f"{start.source} (synthetic demo: not checked against a manual)",
        points=[str(number + 1) for number in range(start.positions)] if start.positions else ["front"],
        quantities=map(vars, start.quantities),
        intervals=[{"task": "wear_measurement", "hours": start.hours, "months": start.months}] if start.months else [],
    )


def _test(
    technician: User, bearing: Bearing, procedure: Procedure, hours: int, trends: tuple[tuple[str, str], ...]
) -> None:
    """Wear speeds up a little, and the first point is the most worn."""
    version = procedure.current
    for visit, days in enumerate(TESTS_DAYS_AGO):
        at, share = timezone.now() - timedelta(days=days), Decimal((visit / (len(TESTS_DAYS_AGO) - 1)) ** 1.3)
        for quantity, (first, latest) in zip(version.quantities, trends, strict=True):
            mean = round(Decimal(first) + (Decimal(latest) - Decimal(first)) * share, 2)
            scatter = _SCATTER_MM[: quantity.repeats] if quantity.repeats > 1 else [Decimal(0)]
            readings = {
                point: [mean - Decimal("0.05") * place + step for step in scatter]
                for place, point in enumerate(version.points)
            }
            record_measurement(
                technician,
                bearing,
                quantity=quantity.name,
                measured_at=at,
                readings=readings,
                hours=Decimal(hours - days * HOURS_PER_DAY),
                gauge="Dial gauge DG-1",
                bolts_checked=True,
            )
