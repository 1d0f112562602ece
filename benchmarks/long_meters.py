"""Two machines that differ only in how many years of daily meter readings they have."""

from datetime import timedelta
from decimal import Decimal

from django.utils import timezone

from benchmarks.fleets import METER_YEARS, long_meter_tag
from fleet.catalogue.wear_limits import TILTING
from fleet.models import MeterReading, Site, User
from fleet.operations.bearings import register_bearing
from fleet.operations.locks import batch
from fleet.operations.machines import create_machine
from inspections.imports.operations.history import store_meter_readings
from inspections.wear.operations.measurements import record_measurement

HOURS_A_DAY = Decimal("6.25")


def build_long_meters(planner: User, site: Site) -> None:
    now = timezone.now()
    for years in METER_YEARS:
        days = 365 * years
        with batch():
            machine = create_machine(planner, site, tag=long_meter_tag(years), description="Synthetic")
            fitted = now - timedelta(days=days + 1)
            bearing = register_bearing(
                planner,
                machine,
                position="Slew",
                maker="Rothe Erde",
                designation="061.25.0855.500.11.1503",
                installed_on=fitted.date(),
                hours_at_installation=Decimal(0),
            )
            readings = [
                MeterReading(
                    machine=machine, read_at=fitted + timedelta(days=day), hours=day * HOURS_A_DAY, recorded_by=planner
                )
                for day in range(1, days + 1)
            ]
            store_meter_readings(planner, machine, readings)
        new = dict.fromkeys("1234", Decimal("0.30"))
        record_measurement(planner, bearing, method=TILTING, measured_at=fitted, readings=new, baseline=True)
