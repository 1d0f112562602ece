"""Machines of the demo that were bought second-hand, so that little is known of their rings."""

from datetime import timedelta
from decimal import Decimal
from typing import Any

from django.utils import timezone

from fleet.catalogue.wear_limits import TILTING
from fleet.models import Bearing, Site, User
from inspections.registration.operations import EarlierWork, register_machine
from inspections.upkeep.rules.intervals import BOLT_CHECK, GEAR_LUBRICATION, RACEWAY_LUBRICATION, SEAL_CHECK
from inspections.wear.operations.decisions import enter_limit
from inspections.wear.operations.measurements import record_measurement

_UNDATED: dict[str, Any] = {
    "position": "Slew",
    "installed_on": None,
    "hours_at_installation": None,
    "fitted_new": False,
}


def add_second_hand_machines(planner: User, technician: User, site: Site) -> None:
    """One has no hour meter and is green all the same. The other has no record yet of its bolts."""
    days_ago = {RACEWAY_LUBRICATION: 20, GEAR_LUBRICATION: 2, BOLT_CHECK: 45, SEAL_CHECK: 45}
    jib_crane = register_machine(
        planner,
        site,
        machine={
            "tag": "JIB-21",
            "description": "Pillar jib crane, workshop",
            "year_built": 1998,
            "has_meter": False,
            "estimated_hours_per_week": 12,
        },
        ring=_UNDATED,
        earlier_work=[EarlierWork(task, task, site.today() - timedelta(days=days)) for task, days in days_ago.items()],
    )
    source = "Jib crane manual, section 5 (synthetic)"
    enter_limit(planner, jib_crane, method=TILTING, kind="absolute", limit_mm=Decimal("2.0"), source=source)
    _measure(technician, jib_crane, "0.72", "0.80", "0.76", "0.69")

    handler = register_machine(
        planner,
        site,
        machine={"tag": "MH-22", "description": "Material handler, bought at auction", "year_built": 2014},
        ring=_UNDATED | {"maker": "Rothe Erde", "designation": "061.25.0855.500.11.1503"},
        hours=Decimal(14_020),
    )
    _measure(technician, handler, "0.95", "1.10", "1.02", "0.98")


def _measure(technician: User, bearing: Bearing, *values: str) -> None:
    readings = {str(point): Decimal(value) for point, value in enumerate(values, 1)}
    record_measurement(technician, bearing, method=TILTING, measured_at=timezone.now(), readings=readings)
