"""How many simulated rings are green on the day they pass their limit. Run as `python -m benchmarks.wearing_rings`.

Each ring is measured on the days that the product's own rules ask for. docs/rules.md gives the method.
"""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from math import ceil, exp
from random import Random
from typing import NamedTuple
from zoneinfo import ZoneInfo

from benchmarks.figures import Figure, table
from fleet.catalogue.rows import catalogue_row
from fleet.catalogue.wear_limits import TILTING, maker_limit
from fleet.rules.days import start_of
from fleet.rules.meter import build_timeline
from inspections.condition.rules.green import Evidence, standing_of
from inspections.condition.rules.outlook import Upkeep, outlook
from inspections.upkeep.rules.intervals import BOLT_CHECK, WEAR_MEASUREMENT
from inspections.upkeep.rules.schedule import Done
from inspections.wear.rules.forecast import forecast
from inspections.wear.rules.verdict import History, Measured, judge

RINGS = 900  # of each shape
SEED = 1
GAUGE_NOISE_MM = (0.02, 0.05, 0.1)  # standard deviations, each for a third of the rings
NEW_CLEARANCE_MM = 0.3
RUN_IN_YEARS = 0.3
YEAR_DAYS = 365.25
INSTALLED_ON, ZONE = date(2000, 1, 1), ZoneInfo("UTC")
SPEC = catalogue_row("Rothe Erde", "061.25.0855.500.11.1503")
NO_METER = build_timeline([])


class Shape(NamedTuple):
    knee: tuple[float, float]  # the share of its life after which wear speeds up
    steady_share: tuple[float, float]  # of the limit, that it would use in its life without that
    most_green_percent: int | None


SHAPES = {
    "steady": Shape((0, 0), (1, 1), 0),
    "gently speeding": Shape((0.55, 0.75), (0.55, 0.70), None),
    "sharply speeding": Shape((0.75, 0.90), (0.40, 0.60), 4),
}


@dataclass(frozen=True)
class Ring:
    life_years: float
    run_in: float
    knee: float
    steady_share: float
    noise_mm: float

    def share_on(self, day: date) -> float:
        years = (day - INSTALLED_ON).days / YEAR_DAYS
        age = years / self.life_years
        speeding = (1 - self.steady_share) * (max(0, age - self.knee) / (1 - self.knee)) ** 2
        return self.run_in * (1 - exp(-years / RUN_IN_YEARS)) + (self.steady_share - self.run_in) * age + speeding


def green_rings(shape: Shape, rings: int = RINGS, seed: int = SEED) -> int:
    chance, green = Random(seed), 0
    for number in range(rings):
        ranges = ((8, 20), (0.05, 0.15), shape.knee, shape.steady_share)
        life, run_in, knee, steady = (chance.uniform(*bounds) for bounds in ranges)
        ring = Ring(life, run_in, knee, steady, GAUGE_NOISE_MM[number % len(GAUGE_NOISE_MM)])
        green += _is_green_at_its_limit(ring, Random(chance.random()))
    return green


def figures() -> Iterator[Figure]:
    for name, shape in SHAPES.items():
        green, most = green_rings(shape), shape.most_green_percent
        yield Figure(
            f"Simulated rings, {name} wear: green at their limit",
            "none set" if most is None else f"at most {most} %",
            f"{100 * green / RINGS:.1f} % ({green} of {RINGS})",
            most is None or 100 * green <= most * RINGS,
        )


def _is_green_at_its_limit(ring: Ring, gauge: Random) -> bool:
    assert SPEC
    limit_mm = float(maker_limit(SPEC, TILTING).limit_mm or 0)
    passed_on = INSTALLED_ON + timedelta(days=ceil(ring.life_years * YEAR_DAYS))
    taken: list[Measured] = []
    day, green = INSTALLED_ON, False
    while day < passed_on:  # a measurement due on that very day comes too late
        reading = max(NEW_CLEARANCE_MM + limit_mm * ring.share_on(day) + gauge.gauss(0, ring.noise_mm), 0)
        taken.append(Measured(str(day), start_of(day, ZONE), day, {"1": Decimal(f"{reading:.2f}")}, baseline=not taken))
        day, green = _next_day_and_green(taken, passed_on)
    return green


def _next_day_and_green(taken: Sequence[Measured], passed_on: date) -> tuple[date, bool]:
    """The bolts are checked on `passed_on`, so that only the wear rules can keep it from being green then."""
    assert SPEC
    installed_at, passed_at = start_of(INSTALLED_ON, ZONE), start_of(passed_on, ZONE)
    verdict = judge(History(TILTING, INSTALLED_ON, maker_limit(SPEC, TILTING), taken))
    evidence = Evidence(ZONE, verdict, [verdict], forecasts={TILTING: forecast(verdict, NO_METER)})
    bolts = {BOLT_CHECK: [Done("bolts", passed_at)]}
    upkeep = Upkeep(SPEC, "normal", NO_METER, Done("installation", installed_at), installed_at, bolts)
    tasks, causes = outlook(evidence, upkeep, taken[-1].at)
    return tasks[WEAR_MEASUREMENT].due.due_on or date.max, standing_of(causes).at(passed_at) == "ok"


if __name__ == "__main__":
    found = list(figures())
    print(table({"Measured": found}))
    sys.exit(not all(figure.met for figure in found))
