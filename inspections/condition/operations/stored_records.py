"""The records of some bearings, in the shapes that the rules take.

Each table is read once, when it is first needed, whatever the number of bearings.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from fleet.models import Bearing
from fleet.operations.earlier import Registration, registrations
from fleet.operations.meters import load_timelines
from fleet.rules.days import day_at, start_of
from fleet.rules.meter import Timeline, clock_hours
from inspections.condition.operations import machine_queries as stored
from inspections.condition.rules.serials import Fitting, Past, past_of, serial_key
from inspections.models.rulings import Ruling
from inspections.upkeep.rules.intervals import BOLT_CHECK
from inspections.upkeep.rules.loose_bolts import BoltWork
from inspections.wear.rules.procedures import method_key, quantity_name
from inspections.wear.rules.verdict import Measured

_CENTURY = timedelta(days=36_525)


class StoredRecords:
    """Lists of records are by bearing id and newest first. They hold voided records too, unless they say otherwise."""

    def __init__(
        self, bearings: Sequence[Bearing], zone: ZoneInfo, timelines: Mapping[int, Timeline] | None = None
    ) -> None:
        """`bearings` are all those of their machines, retired ones too. `timelines` are by machine id."""
        self.bearings, self.zone, self._timelines = bearings, zone, timelines
        self.ids = [bearing.pk for bearing in bearings]
        self._quantities: dict[int, set[str]] = defaultdict(set)  # filled as measurements are read
        self._of_machine = _grouped(bearings, "machine_id")

    @classmethod
    def around(cls, bearings: Iterable[Bearing], zone: ZoneInfo) -> "StoredRecords":
        return cls(stored.bearings_of_machines(list({bearing.machine_id for bearing in bearings})), zone)

    def timeline(self, bearing: Bearing) -> Timeline:
        if self._timelines is None:
            self._timelines = load_timelines(self.bearings, self.zone)
        return self._timelines[bearing.machine_id]

    def predecessors(self, bearing: Bearing) -> list[Bearing]:
        """The rings that its position had before it, the latest first."""
        retired = [ring for ring in self._of_machine[bearing.machine_id] if ring.retired_on and ring.pk != bearing.pk]
        if not retired:
            return []
        names = {
            version.position.casefold() for version in (bearing, *self.registrations[bearing.pk].superseded.values())
        }
        earlier = [
            ring
            for ring in retired
            if names & {ring.position.casefold(), self.registrations[ring.pk].retired_from.casefold()}
            and not (bearing.retired_on and _place(ring) > _place(bearing))
        ]
        return sorted(earlier, key=_place, reverse=True)

    def past(self, bearing: Bearing) -> Past:
        """Finds the other fittings of this serial number. `bearing` may also be a superseded registration."""
        key = serial_key(bearing.maker, bearing.serial)
        others = [fitting for fitting in self._fittings[key] if fitting.bearing_id != bearing.pk] if key else []
        return past_of(Fitting(bearing.pk, bearing.installed_on, bearing.retired_on is None), others)

    def earlier_measurements(self, bearing: Bearing, method: str) -> list[Measured]:
        """The measurements of the ring's earlier fittings, dated so as to come first whatever dates were typed."""
        if self.past(bearing).earlier is None or self.is_rebuilt(bearing):
            return []
        fittings = self._fittings[serial_key(bearing.maker, bearing.serial)]
        ids = [
            fitting.bearing_id
            for fitting in fittings
            if not (fitting.in_service or fitting.renumbered or fitting.bearing_id == bearing.pk)
        ]
        found = self._measured(stored.measurements(ids), stored.point_readings(ids))
        return [
            replace(measured, at=measured.at - _CENTURY) for pk in ids for measured in found[pk, method_key(method)]
        ]

    def quantities_measured(self, bearing: Bearing) -> list[str]:
        """The methods of the quantities that were measured on this ring, in voided measurements too."""
        if not any(self.procedures.values()):
            return []
        taken = self.measurements | self.voided_measurements
        return sorted(method for method in self._quantities[bearing.pk] if (bearing.pk, method_key(method)) in taken)

    def former_serial_key(self, bearing: Bearing) -> str:
        """The number that a retired ring had before its latest correction."""
        earlier = (
            serial_key(version.maker, version.serial) for version in self.registrations[bearing.pk].superseded.values()
        )
        others = (key for key in earlier if key not in ("", serial_key(bearing.maker, bearing.serial)))
        return next(others, "") if bearing.retired_on else ""

    def ruled(self, bearing: Bearing, kind: str) -> set[str]:
        """The subjects of the rulings that hold. Confirmations and "trend only" stay with the position."""
        stays = kind in (Ruling.Kind.CONFIRMATION, Ruling.Kind.TREND_ONLY)
        owners = [bearing, *self.predecessors(bearing)] if stays else [bearing]
        return {
            name for owner in owners for row in self._rulings[owner.pk] if row.kind == kind for name in row.subjects
        }

    def is_rebuilt(self, bearing: Bearing) -> bool:
        return any(row.kind == Ruling.Kind.REBUILD for row in self._rulings[bearing.pk])

    def with_hours_run(self, bearing: Bearing, measurements: Iterable[Measured]) -> list[Measured]:
        """Gives the baselines their hours since the installation."""

        def hours_run(baseline: Measured) -> Decimal:
            timeline, installed_at = self.timeline(bearing), start_of(bearing.not_before, self.zone)
            if bearing.hours_at_installation is None and not timeline.readings:
                return clock_hours(installed_at, baseline.at)
            return timeline.total_for(baseline.key, baseline.at) - timeline.total_for(
                bearing.installation_key, installed_at
            )

        return [
            replace(measured, hours_run=hours_run(measured)) if measured.baseline else measured
            for measured in measurements
        ]

    @cached_property
    def registrations(self) -> dict[int, Registration]:
        return registrations(self.bearings)

    @cached_property
    def measurements(self) -> dict[tuple[int, str], list[Measured]]:
        """The measurements that are not voided, by bearing and `method_key`."""
        # Measurements first: each one seen then has all its readings, also while others are being recorded.
        return self._measured(stored.measurements(self.ids), stored.point_readings(self.ids))

    @cached_property
    def voided_measurements(self) -> dict[tuple[int, str], list[Measured]]:
        rows = stored.voided_measurements(self._having["voided_measurements"])
        return self._measured(rows, stored.voided_point_readings(self.ids) if rows else [])

    @cached_property
    def limits(self) -> dict[int, list[Any]]:
        return _grouped(stored.limits(self._having["limits"], voided_too=True))

    @cached_property
    def procedures(self) -> dict[int, list[Any]]:
        return _grouped(stored.procedures(self._having["procedures"], voided_too=True))

    @cached_property
    def plans(self) -> dict[int, list[Any]]:
        return _grouped(stored.plans(self._having["plans"], voided_too=True))

    @cached_property
    def baseline_decisions(self) -> dict[int, list[Any]]:
        return _grouped(stored.baseline_decisions(self._having["baseline_decisions"], voided_too=True))

    @cached_property
    def intervals(self) -> dict[int, list[Any]]:
        return _grouped(stored.intervals(self._having["intervals"], voided_too=True))

    @cached_property
    def findings(self) -> dict[int, list[Any]]:
        """Each finding has the extra attribute `is_closed`."""
        return _grouped(stored.findings(self._having["findings"]))

    @cached_property
    def gear_checks(self) -> dict[int, list[Any]]:
        """Voided records are left out."""
        return _grouped(stored.gear_checks(self._having["checks"]))

    @cached_property
    def gear_limits(self) -> dict[int, list[Any]]:
        """Voided records are left out."""
        return _grouped(stored.gear_limits(self.ids))

    @cached_property
    def bolt_work(self) -> dict[tuple[int, bool], list[BoltWork]]:
        """Bolt checks and replacements, keyed by the bearing's id and by whether they are voided."""
        found = defaultdict(list)
        for bearing_id, voided_at, key, task, at, loose, replaced in stored.bolt_services(self.ids):
            work = BoltWork(str(key), at, day_at(at, self.zone), task == BOLT_CHECK, loose, replaced)
            found[bearing_id, voided_at is not None].append(work)
        return found

    @cached_property
    def _having(self) -> dict[str, list[int]]:
        return stored.holders_of_rare_records(self.ids)

    @cached_property
    def _rulings(self) -> dict[int, list[Any]]:
        return _grouped(stored.rulings(self._having["rulings"]))

    @cached_property
    def _fittings(self) -> dict[str, list[Fitting]]:
        superseded = (version for pk in self.ids for version in self.registrations[pk].superseded.values())
        keys = {serial_key(version.maker, version.serial) for version in (*self.bearings, *superseded)} - {""}
        found = defaultdict(list)
        for key, former_key, *values in stored.fittings(list(keys)):
            fitting = Fitting(*values)
            found[key].append(fitting)
            found[former_key].append(replace(fitting, renumbered=True))
        return found

    def _measured(self, rows: list[Any], values: list[Any]) -> dict[tuple[int, str], list[Measured]]:
        readings: dict[Any, dict] = defaultdict(dict)
        for key, point, value in values:
            readings[key][point] = value
        found = defaultdict(list)
        for key, bearing_id, method, at, *details, too_few, far_apart in rows:
            if key in readings:
                measured = Measured(str(key), at, day_at(at, self.zone), readings[key], *details)
                if too_few or far_apart:
                    measured = replace(measured, too_few_readings=too_few, readings_far_apart=far_apart)
                found[bearing_id, method_key(method)].append(measured)
                if quantity_name(method):
                    self._quantities[bearing_id].add(method)
        return found


def _grouped(rows: Iterable[Any], by: str = "bearing_id") -> dict[int, list[Any]]:
    found = defaultdict(list)
    for row in rows:
        found[getattr(row, by)].append(row)
    return found


def _place(bearing: Bearing) -> tuple[Any, int]:
    return bearing.retired_on, bearing.pk
