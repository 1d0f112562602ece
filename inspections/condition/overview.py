"""Everything that a bearing's page and its report say, gathered once."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest
from urllib.parse import quote

from django.utils.safestring import SafeString

from fleet.models import Bearing
from inspections.condition.by_id import measurements_of
from inspections.condition.causes import causes_now
from inspections.condition.operations.assess import Assessment, assess_bearing
from inspections.condition.operations.machine_queries import bearings_of_machines
from inspections.condition.operations.status_rows import status_row
from inspections.models import Measurement, Task
from inspections.models.findings import Finding, only_open
from inspections.planning.work_plan import planned_tasks
from inspections.upkeep.describe import interval_sources
from inspections.wear.charts.around_ring import wear_ring
from inspections.wear.charts.over_time import has_hours, wear_chart
from inspections.wear.labels import PROVISIONAL_REASONS
from inspections.wear.rules.forecast import Forecast
from inspections.wear.rules.verdict import Verdict, point_names


@dataclass(frozen=True)
class MeasurementRow:
    measurement: Measurement
    values: list[Decimal | None]  # in the order of MethodOverview.points
    is_the_baseline: bool
    raw: Sequence[list[Decimal]] = ()  # likewise: the readings of which a value is the mean, if it is one

    @property
    def cells(self) -> list[tuple[Decimal | None, list[Decimal] | None]]:
        return list(zip_longest(self.values, self.raw))


@dataclass(frozen=True)
class MethodOverview:
    assessment: Assessment
    verdict: Verdict
    measurements: list[Measurement]  # newest first, voided ones too
    units: str
    prefers_hours: bool

    @property
    def forecast(self) -> Forecast:
        if self.assessment.bearing.retired_on:
            return Forecast("not_judged")
        return self.assessment.forecasts[self.verdict.method]

    @property
    def anchor(self) -> str:
        return quote(self.verdict.method, safe="").replace("%", "-")

    @property
    def has_hours(self) -> bool:
        return has_hours(self.verdict, self.assessment.timeline)

    @property
    def by_hours(self) -> bool:
        return self.prefers_hours and self.has_hours

    @cached_property
    def chart(self) -> SafeString:
        return wear_chart(self.verdict, self.assessment.timeline, self.forecast, self.units, by_hours=self.by_hours)

    @cached_property
    def ring(self) -> SafeString:
        return wear_ring(self.verdict, self.units)

    @cached_property
    def _names(self) -> dict[str, str]:
        recorded = (reading.point for measurement in self.measurements for reading in measurement.point_rows)
        return point_names([*self.verdict.plan, *(point_wear.point for point_wear in self.verdict.points), *recorded])

    @cached_property
    def points(self) -> list[str]:
        return list(dict.fromkeys(self._names.values()))

    @cached_property
    def rows(self) -> list[MeasurementRow]:
        baseline = self.verdict.baseline.key if self.verdict.baseline else None
        judged = {measured.key: measured.readings for measured in self.verdict.measurements}
        rows = []
        for measurement in self.measurements:
            values = {self._names[reading.point]: reading.value_mm for reading in measurement.point_rows}
            values |= judged.get(str(measurement.pk), {})  # of two spellings in one measurement, the one that counts
            raw = {self._names[reading.point]: reading.raw_mm for reading in measurement.point_rows if reading.raw}
            rows.append(
                MeasurementRow(
                    measurement,
                    [values.get(point) for point in self.points],
                    str(measurement.pk) == baseline,
                    [raw.get(point, []) for point in self.points],
                )
            )
        return rows


class Overview:
    """Judged from the records themselves, by the same code that fills the stored status."""

    def __init__(self, bearing: Bearing, now: datetime, units: str, *, prefers_hours: bool = True) -> None:
        self.bearing, self.now = bearing, now
        rings = bearings_of_machines([bearing.machine_id])
        self.retired_rings = [ring for ring in rings if ring.retired_on]  # of its machine
        self.assessment = assess_bearing(bearing, now, among=rings)
        self.verdict = self.assessment.overall
        self.forecast = self.assessment.forecast
        self.status = status_row(self.assessment)
        self.open_findings = _open_findings(bearing) if self.status.open_findings else []
        self.condition = self.status.condition_at(now)
        self.causes = causes_now(self.status, now)
        self.tasks = sorted(planned_tasks(bearing.tasks.all()), key=lambda task: _urgency(task, now))
        named = {cause.code for cause in self.causes if not bearing.retired_on}
        self.notes = [PROVISIONAL_REASONS[reason] for reason in self.verdict.reasons if reason not in named]
        # Not so if its serial number had an earlier fitting, whatever the registration says.
        self.fitted_new = self.assessment.histories[self.verdict.method].fitted_new
        self.interval_sources = interval_sources(task.interval for task in self.tasks)

        by_method: dict[str, list[Measurement]] = {method: [] for method in self.assessment.verdicts}
        for measurement in measurements_of(bearing):
            by_method[self.assessment.verdict_of(measurement.method).method].append(measurement)
        self.methods = [
            MethodOverview(self.assessment, verdict, by_method[method], units, prefers_hours)
            for method, verdict in self.assessment.verdicts.items()
        ]
        self.methods_in_use = [method for method in self.methods if method.measurements]


def _open_findings(bearing: Bearing) -> list[Finding]:
    return list(only_open(bearing.finding_records.all()).prefetch_related("follow_ups"))


def _urgency(task: Task, now: datetime) -> tuple[bool, int]:
    return task.status_at(now) != "overdue", task.first_due_on.toordinal() if task.first_due_on else 10**7
