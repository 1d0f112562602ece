"""A machine's operating hours over time, from readings that may be late, mistyped or from a new meter."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

SLACK_HOURS = 24
RECENT_USE = timedelta(days=90)
# When readings disagree, one made on purpose outweighs the hours at installation, and those outweigh
# hours noted in passing on a measurement or service.
_WEIGHTS = {"meter": 10**12, "installation": 10**6}


class Reading(NamedTuple):
    key: str
    at: datetime
    hours: Decimal
    source: str = "meter"  # or installation, measurement, service
    new_meter: bool = False


def can_follow(earlier: Reading, later: Reading) -> bool:
    """A meter neither runs backwards nor gains more hours than have passed."""
    return (
        later.new_meter
        or _could_run(later.hours - earlier.hours, later.at - earlier.at)
        or _lacks_only_decimals(later.hours, earlier.hours)
    )


def _lacks_only_decimals(hours: Decimal, before: Decimal) -> bool:
    """People type 1937 for a meter that a feed gave as 1937.23."""
    return hours == int(before)


def clock_hours(start: datetime, end: datetime) -> Decimal:
    """The whole hours between two moments, rounded up: no machine can have run more."""
    return Decimal(-((start - end) // timedelta(hours=1)))


def _could_run(hours: Decimal, elapsed: timedelta) -> bool:
    return hours >= 0 and (hours <= SLACK_HOURS or hours <= elapsed.total_seconds() / 3600 + SLACK_HOURS)


@dataclass(frozen=True)
class Timeline:
    readings: list[Reading] = field(default_factory=list)  # the usable ones, oldest first
    totals: list[Decimal] = field(default_factory=list)  # their hours added up across meters
    total_by_key: dict[str, Decimal] = field(default_factory=dict)
    set_aside: list[Reading] = field(default_factory=list)
    has_meter: bool = True  # if not, the readings are from a meter that it once had
    estimated_per_day: float | None = None  # a planner's estimate for a machine with no meter

    @property
    def latest(self) -> Reading | None:
        return self.readings[-1] if self.readings else None

    @property
    def total(self) -> Decimal:
        return self.totals[-1] if self.totals else Decimal(0)

    def on_current_meter(self, total: Decimal) -> Decimal:
        return total - self.total + self.readings[-1].hours if self.readings else total

    def total_for(self, key: str, at: datetime) -> Decimal:
        """The hours of a piece of work: its own if usable, or else the last reading before it.

        Before the first reading, they are the least that the meter can have shown.
        """
        if key in self.total_by_key:
            return self.total_by_key[key]
        before = bisect_right(self.readings, at, key=lambda reading: reading.at)
        if before:
            return self.totals[before - 1]
        if not self.readings:
            return Decimal(0)
        # Another time zone can date commissioning work on the eve of the installation.
        if self.readings[0].source == "installation" and self.readings[0].at - at <= timedelta(hours=SLACK_HOURS):
            return self.totals[0]
        return max(self.totals[0] - clock_hours(at, self.readings[0].at), Decimal(0))

    def starts_after(self, key: str, at: datetime) -> bool:
        """Whether a piece of work has neither hours of its own nor a reading on or before its day."""
        return key not in self.total_by_key and (not self.readings or self.readings[0].at - at > timedelta(days=1))

    def first_reaching(self, total: Decimal) -> Reading | None:
        index = bisect_left(self.totals, total)
        return self.readings[index] if index < len(self.totals) else None

    def hours_per_day(self) -> float | None:
        """Use over the last 90 days of readings, or since the nearest reading before them."""
        if not self.readings:
            return None
        end = self.readings[-1].at
        start = max(bisect_right(self.readings, end - RECENT_USE, key=lambda reading: reading.at) - 1, 0)
        days = (end - self.readings[start].at) / timedelta(days=1)
        hours = float(self.total - self.totals[start])
        return min(hours / days, 24.0) if days >= 1 and hours > 0 else None

    def contradicted_by(self, reading: Reading) -> list[Reading]:
        """The neighbours in time that `reading` cannot stand beside."""
        ordered = _in_order([*self.readings, reading])
        place = ordered.index(reading)
        before, after = ordered[:place][-1:], ordered[place + 1 :][:1]
        return [other for other in before if not can_follow(other, reading)] + [
            other for other in after if not can_follow(reading, other)
        ]


def build_timeline(readings: Iterable[Reading]) -> Timeline:
    """Depends only on which readings there are, never on the order in which they arrived."""
    readings = list(readings)
    ordered = _in_order(
        [_within_its_day(reading, readings) if reading.source == "installation" else reading for reading in readings]
    )
    meters: list[list[Reading]] = [[]]
    for reading in ordered:
        if reading.new_meter:
            meters.append([])
        meters[-1].append(reading)
    usable = [reading for meter in meters for reading in _never_falling(_best_agreeing(meter))]
    totals: list[Decimal] = []
    offset = Decimal(0)
    for index, reading in enumerate(usable):
        if reading.new_meter and index:
            # A used meter can show more than the machine can have run since; that is only its starting value.
            from_zero = _could_run(reading.hours, reading.at - usable[index - 1].at)
            offset = totals[-1] if from_zero else totals[-1] - reading.hours
        totals.append(offset + reading.hours)
    by_key = dict(zip(map(attrgetter("key"), usable), totals, strict=True))
    set_aside = [reading for reading in ordered if reading.key not in by_key] if len(usable) < len(ordered) else []
    return Timeline(usable, totals, by_key, set_aside)


def _never_falling(readings: list[Reading]) -> Iterator[Reading]:
    """Gives a reading in whole hours the decimals that its meter had already shown."""
    highest = Decimal(0)
    for reading in readings:
        if reading.hours < highest:
            yield reading._replace(hours=highest)
        else:
            highest = reading.hours
            yield reading


def _within_its_day(installation: Reading, readings: list[Reading]) -> Reading:
    """Places an installation after that morning's readings: only its day is known, and the old ring may have run."""
    start, end = installation.at, installation.at + timedelta(days=1)
    morning = [
        reading.at
        for reading in readings
        if start <= reading.at < end and 0 < installation.hours - reading.hours <= SLACK_HOURS
    ]
    return installation._replace(at=max(morning, default=installation.at))


def _in_order(readings: list[Reading]) -> list[Reading]:
    fitted: dict[datetime, Decimal] = {}
    for reading in readings:
        if reading.new_meter:
            fitted[reading.at] = min(reading.hours, fitted.get(reading.at, reading.hours))

    def position(reading: Reading) -> tuple[datetime, bool, Decimal, bool, str]:
        # With only a date, the old meter's last reading and the new one's first share an instant.
        on_new = reading.at in fitted and _could_run(reading.hours - fitted[reading.at], timedelta())
        return reading.at, reading.new_meter or on_new, reading.hours, not reading.new_meter, reading.key

    return sorted(readings, key=position if fitted else attrgetter("at", "hours", "key"))


def _best_agreeing(readings: list[Reading]) -> list[Reading]:
    """The weightiest run of one meter's readings that agree with each other; on a tie, the earlier ones."""
    if all(map(can_follow, readings, readings[1:])):
        return readings
    scores: list[int] = []
    best_so_far: list[int] = []
    previous: list[int | None] = []
    for index, reading in enumerate(readings):
        score, link = 0, None
        for earlier in range(index - 1, -1, -1):
            if best_so_far[earlier] < score:
                break
            if scores[earlier] >= score and can_follow(readings[earlier], reading):
                score, link = scores[earlier], earlier
        scores.append(score + (10**18 if reading.new_meter else _WEIGHTS.get(reading.source, 1)))
        best_so_far.append(max(scores[-1], best_so_far[-1]) if index else scores[-1])
        previous.append(link)
    run = []
    step = scores.index(best_so_far[-1]) if scores else None
    while step is not None:
        run.append(readings[step])
        step = previous[step]
    return run[::-1]
