"""Plays one bearing's life through the operations."""

from dataclasses import dataclass
from decimal import Decimal
from random import Random

from fleet.catalogue.wear_limits import AXIAL
from fleet.models import Bearing, User
from fleet.operations.records import void_record
from inspections.demo.curves import YEAR, Clock, around_the_ring, wear_progress
from inspections.demo.scenario import Ring
from inspections.models import Measurement
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from inspections.upkeep.rules import intervals
from inspections.upkeep.rules.intervals import BOLT_CHECK, RACEWAY_LUBRICATION, WEAR_MEASUREMENT, Interval
from inspections.wear.operations.decisions import accept_baseline, assume_baseline, enter_limit
from inspections.wear.operations.measurements import record_measurement

GREASING = (RACEWAY_LUBRICATION, intervals.GEAR_LUBRICATION)
GREASING_ROUNDS = 6
LATE_BASELINE_DAYS = 200
CLOSEST_MEASUREMENTS_DAYS = 30
AXIAL_GAP_MM = 12.0
UNLIMITED_WEAR_MM = 2.0  # stands in for the limit where there is none


@dataclass
class Life:
    ring: Ring
    bearing: Bearing
    clock: Clock
    technician: User
    planner: User
    load_setup: str
    unread_days: int
    random: Random

    def __post_init__(self) -> None:
        self.installed = round(self.ring.years * YEAR)
        self.ended = round((self.ring.retired_years_ago or 0) * YEAR)
        self.worst_point = self.random.randrange(self.ring.points)
        self.when_new = [
            round(self.ring.clearance_mm * self.random.uniform(0.93, 1.07), 2) for _ in range(self.ring.points)
        ]
        self.chosen = {RACEWAY_LUBRICATION: Interval(months=self.ring.greasing[0])} if self.ring.greasing else {}

    def play(self) -> None:
        self._decide()
        if self.ring.worn is not None:
            days = self._measuring_days()
            for method in self.ring.methods:
                self._measure_all(method, days)
        self._service()

    def _decide(self) -> None:
        ring, method = self.ring, self.ring.methods[0]
        if ring.entered_limit:
            kind, limit_mm, source = ring.entered_limit
            enter_limit(self.planner, self.bearing, method=method, kind=kind, limit_mm=Decimal(limit_mm), source=source)
        if ring.baseline == "assumed":
            assumed, source = Decimal(str(ring.clearance_mm)), "Works test certificate (synthetic)"
            assume_baseline(self.planner, self.bearing, method=method, assumed_mm=assumed, source=source)
        if ring.greasing:
            months, source = ring.greasing
            choose_interval(self.planner, self.bearing, task=RACEWAY_LUBRICATION, months=months, source=source)

    def _every(self, worn: float = 0) -> dict[str, float]:
        """Return the number of days between visits for each task."""
        status = "plan_replacement" if worn >= 0.9 else "watch" if worn >= self._watch_share else "ok"
        due = intervals.intervals_for(
            self.bearing.spec, self.ring.duty, wear_status=status, bolts_checked=True, chosen=self.chosen
        )
        return {
            task: min(filter(None, (every.nominal_days, (every.hours or 0) / self.clock.hours_per_day)))
            for task, every in due.items()
        }

    @property
    def _watch_share(self) -> float:
        return 0.5 if self.bearing.maker_limit(self.ring.methods[0]).basis == "ratio" else 0.75

    def _last_done(self, task: str, every: float) -> int:
        share = self.random.uniform(0.1, 0.5)
        if task in self.ring.overdue:
            share = 1.4
        elif task in self.ring.due_soon:
            share = 0.92
        return self.ended + max(round(every * share), self.unread_days, 1)

    def _measuring_days(self) -> list[int]:
        """Return the days of the measurements, oldest first. They come closer together as the wear grows."""
        late = 2 if self.ring.baseline == "commissioning" else LATE_BASELINE_DAYS
        first = self.installed - (self.installed // 2 if self.ring.baseline in ("assumed", "none") else late)
        worn = self.ring.worn or 0
        day = self.last_measured = self._last_done(WEAR_MEASUREMENT, self._every(worn)[WEAR_MEASUREMENT])
        days = []
        while day < first - CLOSEST_MEASUREMENTS_DAYS:
            days.append(day)
            every = self._every(self._worn_on(day + CLOSEST_MEASUREMENTS_DAYS))[WEAR_MEASUREMENT]
            day += max(round(every * self.random.uniform(0.85, 1)), CLOSEST_MEASUREMENTS_DAYS)
        return [first, *reversed(days)]

    def _worn_on(self, day: int) -> float:
        life = max(self.installed - 2 - day, 0) / (self.installed - 2 - self.last_measured)
        return (self.ring.worn or 0) * wear_progress(life, accelerating=self.ring.accelerating)

    def _readings(self, method: str, day: int) -> dict[str, float]:
        limit = self.bearing.maker_limit(method)
        full = float(self.ring.entered_limit[1] if self.ring.entered_limit else limit.limit_mm or UNLIMITED_WEAR_MM)
        readings = {}
        for point, new in enumerate(self.when_new):
            wear = self._worn_on(day) * around_the_ring(point, self.ring.points, self.worst_point)
            wear *= 2 * new if limit.basis == "ratio" else full
            wear += self.random.uniform(-0.008, 0.008) if wear else 0
            readings[str(point + 1)] = AXIAL_GAP_MM + new - wear if method == AXIAL else new + wear
        return readings

    def _measure_all(self, method: str, days: list[int]) -> None:
        ring = self.ring
        for day in days:
            readings = self._readings(method, day)
            if ring.mishap == "voided_typo" and day == days[-2]:
                typo = self._measure(method, day, readings | {"2": readings["2"] * 10})
                void_record(self.planner, typo, reason="Decimal point misplaced at point 2; entered again")
            if ring.mishap == "gauge_slipped" and day == days[-1]:
                readings["3"] = self.when_new[2] - 0.14
            baseline = day == days[0] and ring.baseline not in ("assumed", "none")
            measurement = self._measure(method, day, readings, baseline=baseline)
            if baseline and ring.baseline == "accepted":
                accept_baseline(self.planner, measurement, source="Within the works certificate's range (synthetic)")

    def _measure(self, method: str, day: int, readings: dict[str, float], *, baseline: bool = False) -> Measurement:
        return record_measurement(
            self.technician,
            self.bearing,
            method=method,
            measured_at=self.clock.at(day, 11),
            readings={point: Decimal(f"{value:.2f}") for point, value in readings.items()},
            hours=self.clock.hours(day),
            baseline=baseline,
            gauge="Depth gauge DG-2" if method == AXIAL else "Dial gauge DG-1",
            gauge_resolution_mm=Decimal("0.01"),
            load_setup="Parked, no load" if method == AXIAL else self.load_setup,
            bolts_checked=True,
        )[0]

    def _service(self) -> None:
        for task, every in self._every().items():
            if task == WEAR_MEASUREMENT or (self.ended and task in GREASING):
                continue
            days = self._service_days(task, every)
            for day in reversed(days):
                mistyped = self.ring.mishap == "extra_digit" and task == BOLT_CHECK and day == days[1]
                hours = self.clock.hours(day) * (10 if mistyped else 1)
                record_service(self.technician, self.bearing, task=task, done_at=self.clock.at(day), hours=hours)

    def _service_days(self, task: str, every: float) -> list[int]:
        """The visits come newest first. Most are on time, and a few are a little late."""
        day, days = self._last_done(task, every), []
        first_bolt_check = self.installed - round(min(90 / self.clock.hours_per_day, 100))
        while day < (first_bolt_check if task == BOLT_CHECK else self.installed):
            days.append(day)
            day += max(round(every * self.random.uniform(0.85, 1.03)), 1)
        if task == BOLT_CHECK and days:
            days.append(first_bolt_check)
        return days[:GREASING_ROUNDS] if task in GREASING else days
