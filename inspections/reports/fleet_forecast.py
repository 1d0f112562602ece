"""The replacements to budget for, by quarter."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from dateutil.relativedelta import relativedelta

from inspections.models import BearingStatus
from inspections.wear.rules.verdict import UNJUDGED

MONTHS_AHEAD = 24


@dataclass(frozen=True)
class Quarter:
    year: int
    number: int
    earliest: int
    expected: int


@dataclass(frozen=True)
class Outlook:
    horizon: date
    reached: int
    quarters: list[Quarter]
    bearings: list[BearingStatus]  # whose earliest date is within the horizon, soonest first
    expected: int  # how many of them also have their expected date within it
    later: int
    unjudged: int  # no forecast, for want of a measurement, baseline or limit
    no_trend: int  # no forecast, though their wear is judged

    @property
    def no_forecast(self) -> int:
        return self.unjudged + self.no_trend


def outlook(statuses: Sequence[BearingStatus], today: date) -> Outlook:
    """A date that has passed counts in the current quarter."""
    horizon = today + relativedelta(months=MONTHS_AHEAD)
    running = [status for status in statuses if status.wear_status != "limit_reached"]
    undated = [status for status in running if not status.earliest_on]
    within = [status for status in running if status.earliest_on and status.earliest_on <= horizon]
    within.sort(key=lambda status: (status.earliest_on, status.pk))

    def by_quarter(days: list[date | None]) -> Counter[int]:
        return Counter(_quarter(max(day, today)) for day in days if day and day <= horizon)

    earliest = by_quarter([status.earliest_on for status in within])
    expected = by_quarter([status.expected_on for status in within])
    unjudged = sum(status.wear_status in UNJUDGED for status in undated)
    return Outlook(
        horizon=horizon,
        reached=len(statuses) - len(running),
        quarters=[
            Quarter(index // 4, index % 4 + 1, earliest[index], expected[index])
            for index in range(_quarter(today), _quarter(horizon) + 1)
        ],
        bearings=within,
        expected=expected.total(),
        later=len(running) - len(undated) - len(within),
        unjudged=unjudged,
        no_trend=len(undated) - unjudged,
    )


def _quarter(day: date) -> int:
    return day.year * 4 + (day.month - 1) // 3
