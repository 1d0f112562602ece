"""Synthetic hours and wear that behave like real ones."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta
from decimal import Decimal
from math import cos, exp, sin, tau
from zoneinfo import ZoneInfo

from fleet.rules.days import day_at

YEAR = 365


@dataclass(frozen=True)
class Clock:
    """One machine's days, counted back from today, and what its meter showed on them."""

    now: datetime
    zone: ZoneInfo
    age_days: int
    hours_per_day: float
    new_meter_days_ago: int | None

    def at(self, days_ago: int, hour: int = 10) -> datetime:
        return datetime.combine(day_at(self.now, self.zone) - timedelta(days=days_ago), time(hour), self.zone)

    def hours(self, days_ago: int, *, old_meter: bool = False) -> Decimal:
        fitted = self.new_meter_days_ago
        start = fitted if fitted is not None and days_ago <= fitted and not old_meter else self.age_days
        return Decimal(round(self._run(days_ago) - self._run(start)))

    def _run(self, days_ago: int) -> float:
        """Use swings by a tenth with the seasons."""
        return self.hours_per_day * (-days_ago + 0.1 * YEAR / tau * sin(tau * days_ago / YEAR))


def wear_progress(life: float, *, accelerating: bool) -> float:
    """From 0 when new to 1 at the latest measurement: running-in, steady wear, and perhaps the final rise."""
    running_in, rise = (0.10, 0.35) if accelerating else (0.25, 0)
    return running_in * (1 - exp(-15 * life)) + (1 - running_in - rise) * life + rise * life**6


def around_the_ring(point: int, points: int, worst: int) -> float:
    """Most wear in the main load zone, some opposite it, and least at the sides."""
    angle = tau * (point - worst) / points
    return 0.72 + 0.14 * cos(angle) + 0.14 * cos(2 * angle)
