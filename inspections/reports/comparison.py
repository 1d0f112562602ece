"""This inspection against the last one and the baseline, point by point."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.safestring import SafeString

from fleet.makers import lenders
from inspections.condition.overview import MethodOverview
from inspections.wear.charts.over_time import wear_chart
from inspections.wear.rules.verdict import Measured, PointWear, band_shares

CHART_SIZE = (600, 264)  # smaller than on the page, so that its words stay legible beside the table
WIDE_CHART_SIZE = (760, 270)


@dataclass(frozen=True)
class Row:
    point: PointWear
    readings: list[Decimal | None]  # the baseline's, the last inspection's and this one's
    growth: Decimal | None  # of the wear since the last inspection
    decides: bool


class Comparison:
    """For one method that has a measurement which is not voided."""

    def __init__(self, method: MethodOverview) -> None:
        self.method, self.verdict = method, method.verdict
        self._this = self.verdict.measurements[-1]
        self._last = next((one for one in reversed(self.verdict.measurements) if one.day < self._this.day), None)
        self._compared = (self.verdict.baseline, self._last, self._this)
        records = {str(record.pk): record for record in method.measurements}
        self.baseline, self.last, self.this = (records.get(one.key) if one else None for one in self._compared)
        self.bands = band_shares(self.verdict.limit)
        self.watch_lender = lenders.WATCH_BAND.name
        self.voided = sum(record.voided_at is not None for record in method.measurements)

    @property
    def rows(self) -> list[Row]:
        return [
            Row(
                point,
                [one.readings.get(point.point) if one else None for one in self._compared],
                _growth(point, self._last, self._this),
                point == self.verdict.governing,
            )
            for point in self.verdict.points
        ]

    @property
    def chart(self) -> SafeString:
        return self._chart(CHART_SIZE)

    @property
    def wide_chart(self) -> SafeString:
        return self._chart(WIDE_CHART_SIZE)

    def _chart(self, size: tuple[int, int]) -> SafeString:
        method, timeline = self.method, self.method.assessment.timeline
        return wear_chart(self.verdict, timeline, method.forecast, method.units, by_hours=method.by_hours, size=size)


def _growth(point: PointWear, last: Measured | None, this: Measured) -> Decimal | None:
    wear = point.wear_by_measurement
    return wear[this.key] - wear[last.key] if last and last.key in wear and this.key in wear else None
