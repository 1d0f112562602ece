"""Fifty varied, synthetic bearings with five years of records, stored through the product's operations."""

from decimal import Decimal
from itertools import cycle
from random import Random

from django.utils import timezone

from fleet.catalogue.makers import CHENGHUI, DV_B, LIEBHERR, ROTHE_ERDE
from fleet.catalogue.wear_limits import TILTING
from fleet.models import Bearing, MeterReading, Site, User
from fleet.operations.bearings import register_bearing
from fleet.operations.locks import batch, lock
from fleet.operations.machines import create_machine
from inspections.demo.curves import Clock
from inspections.imports.operations.history import (
    give_verdicts,
    store_measurements,
    store_meter_readings,
    store_services,
)
from inspections.models import Measurement, Service
from inspections.upkeep.rules.intervals import WEAR_MEASUREMENT, intervals_for

BEARINGS_PER_MACHINE = (1, 1, 1, 2) * 10
MEASUREMENTS, SERVICES, METER_READINGS = 20, 80, 20
AGE_DAYS = 1800
NEW_MM = 0.30
TYPES = (
    (ROTHE_ERDE, "061.25.0855.500.11.1503"),
    (LIEBHERR, "KUD02130-050VA15-900-000"),
    (DV_B, "K22.40.2300"),
    (ROTHE_ERDE, "012.40.2622.401.41.1502"),
    (CHENGHUI, "011.45.1250.001"),
    (LIEBHERR, "ROD03150-050DA15-900-000"),
    (ROTHE_ERDE, "011.35.2220.001.41.1503"),
)
WORN = (1.05, 0.93, 0.93, *[0.8] * 5)  # shares of the limit; the rest are below half
ELAPSED = {0.4: 82, 0.93: 12, 1.6: 6}  # share of its interval since a task was done: per cent of tasks


def build_template(planner: User, site: Site) -> None:
    random = Random(7)
    worn = [*WORN, *(random.uniform(0.1, 0.45) for _ in range(sum(BEARINGS_PER_MACHINE) - len(WORN)))]
    random.shuffle(worn)
    types = cycle(TYPES)
    with batch():
        for number, count in enumerate(BEARINGS_PER_MACHINE, 1):
            machine = create_machine(planner, site, tag=f"Crane {number:02}", description="Synthetic")
            lock(machine)
            clock = Clock(timezone.now(), site.zone, AGE_DAYS, random.uniform(1.5, 4.5), None)
            readings = [
                MeterReading(machine=machine, read_at=clock.at(day, 16), hours=clock.hours(day), recorded_by=planner)
                for day in _days(1, METER_READINGS * count, 14)
            ]
            store_meter_readings(planner, machine, readings)
            for position in ("Slew", "Rotator")[:count]:
                maker, designation = next(types)
                bearing = register_bearing(
                    planner,
                    machine,
                    position=position,
                    maker=maker,
                    designation=designation,
                    installed_on=clock.at(AGE_DAYS).date(),
                    hours_at_installation=clock.hours(AGE_DAYS),
                    serial=f"SYN-{random.randrange(10_000, 100_000)}",
                )
                _live(planner, bearing, clock, worn.pop(), random)


def _days(latest: int, count: int, step: float) -> list[int]:
    """Days ago, oldest first, all after the installation."""
    step = min(step, (AGE_DAYS - 2 - latest) / (count - 1))
    return [latest + round(step * back) for back in reversed(range(count))]


def _live(planner: User, bearing: Bearing, clock: Clock, worn: float, random: Random) -> None:
    every = {
        task: min(filter(None, (interval.nominal_days, (interval.hours or 0) / clock.hours_per_day, AGE_DAYS / 2)))
        for task, interval in intervals_for(
            bearing.spec, "normal", wear_status="ok", bolts_checked=True, chosen={}
        ).items()
        if (interval.nominal_days or 0) < AGE_DAYS
    }
    latest = {
        task: max(1, round(days * random.choices(list(ELAPSED), list(ELAPSED.values()))[0]))
        for task, days in every.items()
    }
    days = _days(latest.pop(WEAR_MEASUREMENT), MEASUREMENTS, AGE_DAYS)
    measurements = _measurements(planner, bearing, clock, days, worn)
    give_verdicts(bearing.machine, measurements, {})
    store_measurements(planner, bearing.machine, measurements)

    counts = dict.fromkeys(latest, 5)
    counts[min(latest, key=every.__getitem__)] += SERVICES - sum(counts.values())
    services = [
        Service(bearing=bearing, task=task, done_at=clock.at(day), hours=clock.hours(day), recorded_by=planner)
        for task, count in counts.items()
        for day in _days(latest[task], count, every[task])
    ]
    store_services(planner, bearing.machine, services)


def _measurements(planner: User, bearing: Bearing, clock: Clock, days: list[int], worn: float) -> list[Measurement]:
    limit = bearing.maker_limit(TILTING)
    full = 2 * NEW_MM if limit.basis == "ratio" else float(limit.limit_mm or 2)
    measurements = []
    for number, day in enumerate(days):
        measurement = Measurement(
            bearing=bearing,
            method=TILTING,
            measured_at=clock.at(day, 11),
            hours=clock.hours(day),
            baseline=not number,
            gauge="Dial gauge DG-1",
            gauge_resolution_mm=Decimal("0.01"),
            load_setup="Boom at full radius",
            bolts_checked=True,
            recorded_by=planner,
        )
        wear = full * worn * number / (len(days) - 1)
        measurement.point_values = {
            str(point + 1): Decimal(f"{NEW_MM + wear * (1 - point / 8):.2f}") for point in range(4)
        }
        measurements.append(measurement)
    return measurements
