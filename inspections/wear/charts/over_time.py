"""Wear at each point against hours or date, with the limit bands and the forecast."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import cycle

from dateutil.relativedelta import relativedelta
from django.utils.formats import date_format
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fleet.rules.meter import Timeline
from inspections.condition import labels
from inspections.wear.rules.forecast import Forecast
from inspections.wear.rules.verdict import Verdict, band_shares
from slewlog.svg import BAND_FILLS, GRID, INK, SOFT, element, line, picture, round_ticks, shortened, text
from slewlog.units import Unit, unit

SIZE = (760, 350)
LEFT, TOP = 58.0, 30.0
LINE_COLOURS = ("#1f6fc0", "#12857a", "#8a4fbf", "#7b8794", "#b5508a", "#6b7f1f", "#e07b00")
LEGEND_ENTRIES = len(LINE_COLOURS) + 1  # the governing point is black, so no two listed points share a colour
FORECAST_SPANS = 1.5  # how far past the history the axis may run, so that the history stays readable


@dataclass(frozen=True)
class Frame:
    x_low: float
    x_high: float
    y_low: float
    y_high: float
    width: int
    height: int

    @property
    def right(self) -> float:
        return self.width - 16.0

    @property
    def bottom(self) -> float:
        return self.height - 50.0

    def x(self, value: float) -> float:
        return LEFT + 10 + (value - self.x_low) / (self.x_high - self.x_low) * (self.right - LEFT - 20)

    def y(self, wear: float) -> float:
        return self.bottom - (wear - self.y_low) / (self.y_high - self.y_low) * (self.bottom - TOP)


def has_hours(verdict: Verdict, timeline: Timeline) -> bool:
    """A chart by hours would hide any measurement without them."""
    return bool(verdict.measurements) and all(
        measured.key in timeline.total_by_key for measured in verdict.measurements
    )


def wear_chart(
    verdict: Verdict,
    timeline: Timeline,
    forecast: Forecast,
    units: str,
    *,
    by_hours: bool,
    size: tuple[int, int] = SIZE,
) -> SafeString:
    points = [point for point in verdict.points if point.wear_by_measurement]
    if not points:
        return SafeString()
    along = {
        measured.key: float(timeline.total_by_key[measured.key] if by_hours else measured.day.toordinal())
        for measured in verdict.measurements
    }
    series = {
        point.point: [(along[key], float(wear)) for key, wear in point.wear_by_measurement.items()] for point in points
    }
    ahead = _forecast_positions(forecast, timeline, by_hours)
    frame = _frame(series, ahead, float(verdict.limit_mm or 0), size)
    wear_unit = unit("wear", units)
    parts = [
        *_band_fills(verdict, frame),
        *_wear_axis(frame, wear_unit),
        *_limit_and_band_names(verdict, frame, wear_unit),
        *_time_axis(frame, by_hours),
        *_forecast_lines(verdict, forecast, ahead, series, frame),
        *_lines(series, verdict.governing.point if verdict.governing else "", frame),
    ]
    return picture(*size, _("Wear at each point over time"), parts)


def _forecast_positions(forecast: Forecast, timeline: Timeline, by_hours: bool) -> list[float]:
    """If wear keeps speeding up, then at the present rate."""
    if by_hours:
        earlier_meters = timeline.total - timeline.on_current_meter(timeline.total)
        figures = (forecast.earliest_hours, forecast.expected_hours)
        return [float(hours + earlier_meters) for hours in figures if hours is not None]
    return [float(day.toordinal()) for day in (forecast.earliest_on, forecast.expected_on) if day]


def _frame(
    series: dict[str, list[tuple[float, float]]], ahead: list[float], limit: float, size: tuple[int, int]
) -> Frame:
    xs, ys = zip(*(pair for pairs in series.values() for pair in pairs), strict=True)
    first, last = min(xs), max(xs)
    end = max(min(max([last, *ahead]), last + (last - first) * FORECAST_SPANS), first + 30)
    return Frame(first, end, min(0, min(ys) * 1.1), max(limit * 1.12, max(ys) * 1.08, 0.1), *size)


def _bands(verdict: Verdict, frame: Frame) -> Iterator[tuple[str, float, float]]:
    """Each band's status, top and bottom."""
    if not verdict.limit_mm:
        return
    limit = float(verdict.limit_mm)
    edges = [*(float(share) * limit for share in band_shares(verdict.limit)), limit, frame.y_high]
    for status, low, high in zip(BAND_FILLS, edges, edges[1:], strict=False):
        yield status, frame.y(high), frame.y(low)


def _band_fills(verdict: Verdict, frame: Frame) -> Iterator[str]:
    for status, top, bottom in _bands(verdict, frame):
        yield element("rect", x=LEFT, y=top, width=frame.right - LEFT, height=bottom - top, fill=BAND_FILLS[status])


def _limit_and_band_names(verdict: Verdict, frame: Frame, wear_unit: Unit) -> Iterator[str]:
    if not verdict.limit_mm:
        return
    limit = float(verdict.limit_mm)
    for status, top, bottom in _bands(verdict, frame):
        name = str(labels.STATUSES[status])
        if status == "limit_reached":
            name = _("Limit %s") % wear_unit.show(limit)
            if verdict.limit.basis == "ratio" and verdict.governing:
                name += " " + _("at point %s") % verdict.governing.point
        if bottom - top >= 14:
            # In a thin band the name shrinks and sits lower, to keep clear of the limit line above it.
            size = min(12.0, bottom - top - 5)
            yield text(LEFT + 8, bottom - min(5.0, (bottom - top) / 4.5), name, "start", fill=INK, font_size=size)
    yield line([(LEFT, frame.y(limit)), (frame.right, frame.y(limit))], "#b3141c", 1.5)


def _wear_axis(frame: Frame, wear_unit: Unit) -> Iterator[str]:
    size = float(wear_unit.size)
    for tick in round_ticks(frame.y_low / size, frame.y_high / size):
        y = frame.y(tick * size)
        yield line([(LEFT, y), (frame.right, y)], INK if tick == 0 else GRID, 0.8 if tick == 0 else 0.6)
        yield text(LEFT - 6, y + 4, f"{tick:g}", "end")
    yield text(2.0, 16.0, _("Wear (%s)") % wear_unit.symbol, "start")


def _time_axis(frame: Frame, by_hours: bool) -> Iterator[str]:
    if by_hours:
        ticks = [(tick, unit("hours", "").number(tick)) for tick in round_ticks(frame.x_low, frame.x_high, 8)]
    else:
        ticks = _date_ticks(date.fromordinal(int(frame.x_low)), date.fromordinal(int(frame.x_high)))
    for position, name in ticks:
        x = frame.x(position)
        yield line([(x, frame.bottom), (x, frame.bottom + 5)], SOFT)
        yield text(min(x, frame.width - 30.0), frame.bottom + 20, name)
    yield text((LEFT + frame.right) / 2, frame.bottom + 42, _("Operating hours") if by_hours else _("Date"))


def _date_ticks(first: date, last: date) -> list[tuple[float, str]]:
    span = (last - first).days
    if span < 100:
        days = [first + relativedelta(days=offset) for offset in range(0, span + 1, 7 if span < 50 else 14)]
        return [(day.toordinal(), date_format(day, "j M Y")) for day in days]
    step = next((months for months in (1, 2, 3, 6, 12, 24, 60) if span / 30.4 / months <= 8), 240)
    days = [date(first.year, 1, 1) + relativedelta(months=step * count) for count in range(22)]
    return [(day.toordinal(), date_format(day, "Y" if step >= 12 else "M Y")) for day in days if first <= day <= last]


def _forecast_lines(
    verdict: Verdict, forecast: Forecast, ahead: list[float], series: dict[str, list[tuple[float, float]]], frame: Frame
) -> Iterator[str]:
    point = next((point for point in verdict.points if point.point == forecast.point), None)
    if point is None or not ahead:
        return
    start, worn, limit = series[point.point][-1][0], float(point.wear_mm or 0), float(point.limit_mm or 0)
    styles = [
        (_("if wear keeps speeding up"), "#b3141c", "2 3", LEFT),
        (_("at the present rate"), INK, "7 4", frame.right - 160),
    ]
    for reached, (name, colour, dashes, legend_x) in zip(ahead, styles, strict=True):
        end = min(reached, frame.x_high)
        level = worn + (limit - worn) * ((end - start) / (reached - start) if reached > start else 1)
        x, y = frame.x(end), frame.y(min(level, frame.y_high))
        yield line([(frame.x(start), frame.y(worn)), (x, y)], colour, 1.6, stroke_dasharray=dashes)
        yield line(
            [(legend_x, frame.bottom + 38), (legend_x + 26, frame.bottom + 38)], colour, 1.6, stroke_dasharray=dashes
        )
        yield text(legend_x + 31, frame.bottom + 42, name, "start", fill=colour)


def _lines(series: dict[str, list[tuple[float, float]]], governing: str, frame: Frame) -> Iterator[str]:
    others = [point for point in series if point != governing]
    colours = dict(zip(others, cycle(LINE_COLOURS), strict=False)) | {governing: INK}
    for point in [*others, governing]:
        drawn = [(frame.x(x), frame.y(wear)) for x, wear in series[point]]
        yield line(drawn, colours[point], 2.6 if point == governing else 1.3)
        for x, y in drawn:
            yield element("circle", cx=x, cy=y, r=3.5 if point == governing else 2.2, fill=colours[point])
    listed = list(series) if len(series) <= LEGEND_ENTRIES else [governing]
    x = frame.right
    for point in reversed(listed):
        name = shortened(point, 8 if len(listed) > 4 else 14)
        x -= 36 + 7.0 * len(name)
        yield line([(x, 12.0), (x + 18, 12.0)], colours[point], 3.5 if point == governing else 2)
        yield text(x + 23, 16.0, name, "start", fill=INK)
    yield text(x - 10, 16.0, _("Point"), "end")
