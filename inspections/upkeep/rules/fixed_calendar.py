"""Due dates that keep to the calendar, such as every Monday or each 1 March, whenever the work was done."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count
from typing import Any

from dateutil.relativedelta import relativedelta

SOON_SHARE = 5  # work is due soon in the last fifth of its interval
SOON_DAYS = 30
DAYS_PER_MONTH = 30.4375


@dataclass(frozen=True)
class FixedCalendar:
    """A first date, and then one every so many months or days."""

    first_on: date
    months: int = 0
    days: int = 0
    source: str = ""

    @property
    def nominal_days(self) -> float:
        return self.months * DAYS_PER_MONTH + self.days

    @property
    def lead(self) -> timedelta:
        """Work counts for a date from this long before it, which is when it becomes due soon."""
        return timedelta(days=min(int(self.nominal_days) // SOON_SHARE, SOON_DAYS))

    def dates_after(self, done_on: date) -> Iterator[date]:
        """Yield the dates that work done on this day leaves open."""
        certainly_past = max((done_on - self.first_on).days // (self.months * 31 + self.days), 0)
        for number in count(certainly_past):
            # Each is counted from the first, so that the 31st comes back after a shorter month.
            day = self.first_on + relativedelta(months=self.months * number, days=self.days * number)
            if day - self.lead > done_on:
                yield day

    def due_on(self, done_on: date) -> date:
        day = next(self.dates_after(done_on))
        period = relativedelta(months=self.months, days=self.days)
        # A first date that is far ahead puts nothing off: until then, the interval runs from the work.
        return done_on + period if day == self.first_on and done_on + period + self.lead < day else day

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"first_on": self.first_on.isoformat()}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "FixedCalendar":
        return cls(date.fromisoformat(fields["first_on"]), fields["months"], fields["days"], fields["source"])
