"""When the wear limit will be reached. The method is ours, not a maker's: see docs/rules.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate, pairwise
from math import inf, sqrt
from statistics import fmean, linear_regression

from fleet.rules.meter import Timeline
from inspections.wear.rules.verdict import PointWear, Verdict

MIN_MEASUREMENTS = 3
WINDOW = 6
REPEAT_DAYS = 21  # measuring again within these counts once, or gauge noise would pass for a rate
NOISE_MM = 0.02  # two steps of the gauge
MAX_SPEED_UP = 2.0
HORIZON_DAYS = 50 * 365

Series = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Forecast:
    outcome: str  # forecast, reached, not_judged, too_few, no_trend or beyond_horizon
    point: str = ""
    expected_on: date | None = None
    earliest_on: date | None = None
    expected_hours: Decimal | None = None  # on the current meter
    earliest_hours: Decimal | None = None


def reach(series: Series, limit: float, noise: float = NOISE_MM) -> tuple[float, float] | None:
    """The expected and the earliest x at which (x, wear) pairs reach `limit`, or None with no trend.

    Expected: the least-squares rate of the last six, leaving out the running-in step once there are four.
    Earliest: the faster of that rate plus two standard errors, and the latest rate speeding up once more
    as it last did, at most twofold.
    """
    highest = list(accumulate((wear for _, wear in series), max))
    steady = list(zip((x for x, _ in series), highest, strict=True))[len(series) > MIN_MEASUREMENTS :][-WINDOW:]
    xs, ys = [x for x, _ in steady], [wear for _, wear in steady]
    if ys[-1] - ys[0] <= noise + 1e-9:
        return None
    rate, intercept = linear_regression(xs, ys)
    mean = fmean(xs)
    scatter = sum((wear - intercept - rate * x) ** 2 for x, wear in steady) / (len(xs) - 2)
    error = sqrt(scatter / sum((x - mean) ** 2 for x in xs))
    before, latest = ((y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(steady[-3:]))
    speed_up = min(max(latest / before, 1), MAX_SPEED_UP) if before > 0 else MAX_SPEED_UP
    left = limit - ys[-1]
    return xs[-1] + left / rate, xs[-1] + left / max(rate + 2 * error, latest * speed_up)


def forecast(verdict: Verdict, timeline: Timeline) -> Forecast:
    """The soonest over all points: by hours where the measurements have them, otherwise by date."""
    if verdict.status == "limit_reached":
        return Forecast("reached")
    points = [point for point in verdict.points if point.share is not None]
    if not points or verdict.status == "no_baseline":
        return Forecast("not_judged")
    days = {measured.key: float(measured.day.toordinal()) for measured in verdict.measurements}
    hours = {key: float(timeline.total_by_key[key]) for key in days if key in timeline.total_by_key}
    if all(len(_series(point, days, days)) < MIN_MEASUREMENTS for point in points):
        return Forecast("too_few")

    # Hours serve only if the latest measurement has them; otherwise the latest rate would be ignored.
    noise = max(NOISE_MM, 2 * float(verdict.gauge_resolution_mm))
    by_hours = _soonest(points, hours, days, noise) if verdict.measurements[-1].key in hours else None
    per_day, last_read = timeline.hours_per_day(), timeline.latest
    if by_hours and per_day and last_read:
        latest = verdict.measurements[-1]
        today, now = days[latest.key] + (last_read.at - latest.at) / timedelta(days=1), float(timeline.total)
        point = by_hours[0]
        expected, earliest = (max(today + (x - now) / per_day, days[latest.key]) for x in by_hours[1:])
    elif by_days := _soonest(points, days, days, noise):
        point, expected, earliest = by_days
    else:
        return Forecast("no_trend")

    horizon = max(days.values()) + HORIZON_DAYS
    if earliest > horizon:
        return Forecast("beyond_horizon")
    expected_hours, earliest_hours = (
        [timeline.on_current_meter(Decimal(round(x))) for x in by_hours[1:]] if by_hours else [None, None]
    )
    expected_on, earliest_on = (date.fromordinal(int(min(day, horizon) + 1e-6)) for day in (expected, earliest))
    return Forecast("forecast", point, expected_on, earliest_on, expected_hours, earliest_hours)


def _series(point: PointWear, axis: dict[str, float], days: dict[str, float]) -> Series:
    """The highest wear so far, even if it was measured without hours. Of repeats, the latest stands for all."""
    highest = zip(point.wear_by_measurement, accumulate(point.wear_by_measurement.values(), max), strict=True)
    series: dict[float, float] = {}
    kept_day = inf
    for key, wear in reversed(list(highest)):
        if key in axis and days[key] < kept_day - REPEAT_DAYS:
            kept_day = days[key]
            series.setdefault(axis[key], float(wear))
    return sorted(series.items())


def _soonest(
    points: Sequence[PointWear], axis: dict[str, float], days: dict[str, float], noise: float
) -> tuple[str, float, float] | None:
    found = []
    for point in points:
        series = _series(point, axis, days)
        if len(series) >= MIN_MEASUREMENTS and (result := reach(series, float(point.limit_mm or 0), noise)):
            found.append((*result, point.point))
    if not found:
        return None
    expected, _, label = min(found)
    return label, expected, min(earliest for _, earliest, _ in found)
