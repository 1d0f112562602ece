"""Stores many checked records of one machine at once. Call these inside `batch`, with the machine locked."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.utils import timezone

from fleet.models import Machine, MeterReading, Record, Role, User
from fleet.operations.access import require
from fleet.operations.ledger import seal
from fleet.operations.locks import changed
from fleet.rules.days import day_at
from inspections.condition.operations.assess import load_histories
from inspections.models import Measurement, Service
from inspections.upkeep.operations.services import raise_findings
from inspections.upkeep.operations.work import its_meter_reading
from inspections.wear.operations.measurements import given_fields, point_readings
from inspections.wear.rules.procedures import method_key
from inspections.wear.rules.replay import verdicts_over_time
from inspections.wear.rules.verdict import Measured
from slewlog.bulk import insert_many


def give_verdicts(machine: Machine, measurements: Sequence[Measurement], accepted: Mapping[UUID, str]) -> None:
    """Each gets the verdict of its own date, on the limit in force now. Reads only, so it needs no lock."""
    zone = machine.site.zone
    groups: dict[tuple[int, str], dict[str, Measurement]] = defaultdict(dict)
    for measurement in measurements:
        groups[measurement.bearing_id, method_key(measurement.method)][str(measurement.pk)] = measurement
    histories = load_histories(list(machine.bearings.all()), zone)
    for (bearing_id, method), new in groups.items():
        stored = next(history for name, history in histories[bearing_id].items() if method_key(name) == method)
        added = [
            Measured(
                key,
                measurement.measured_at,
                day_at(measurement.measured_at, zone),
                measurement.point_values or {},
                measurement.baseline,
                measurement.load_setup,
                measurement.gauge_resolution_mm,
                _hours_run(measurement),
                measurement.too_few_readings,
                measurement.readings_far_apart,
            )
            for key, measurement in new.items()
        ]
        history = replace(
            stored,
            measurements=[*stored.measurements, *added],
            accepted_baselines=stored.accepted_baselines
            | {key for key, measurement in new.items() if measurement.pk in accepted},
        )
        for key, verdict in verdicts_over_time(history, new):
            vars(new[key]).update(given_fields(verdict))


def store_measurements(user: User, machine: Machine, measurements: Sequence[Measurement]) -> None:
    _store(user, machine, measurements, "measured_at")
    insert_many([reading for measurement in measurements for reading in point_readings(measurement)])


def store_services(user: User, machine: Machine, services: Sequence[Service]) -> None:
    _store(user, machine, [service for service in services if not service.loose_bolts], "done_at")
    for service in services:
        if service.loose_bolts:  # singly, so that the first time a bolt is loose does not count as "again"
            _store(user, machine, [service], "done_at")
        raise_findings(service)


def store_meter_readings(user: User, machine: Machine, readings: Sequence[MeterReading]) -> None:
    _store(user, machine, readings)


def _store(user: User, machine: Machine, records: Sequence[Any], work_time: str = "") -> None:
    require(user, Role.PLANNER, machine.site_id)
    now = timezone.now()
    in_order: list[Record] = []
    for record in records:
        record.received_at = now
        in_order += [record, *its_meter_reading(record, getattr(record, work_time))] if work_time else [record]
    for model in dict.fromkeys(map(type, in_order)):
        insert_many([record for record in in_order if type(record) is model])
    seal(machine.pk, in_order)
    changed(machine)


def _hours_run(measurement: Measurement) -> Decimal | None:
    installed = measurement.bearing.hours_at_installation
    return None if measurement.hours is None or installed is None else measurement.hours - installed
