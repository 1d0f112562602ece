"""Measurements as the makers' forms have them: a row for each point, a column for the baseline and each repeat."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from inspections.condition.overview import MethodOverview
from inspections.models import Measurement

REPEATS_PER_TABLE = 5


@dataclass(frozen=True)
class Column:
    title: str
    record: Measurement
    readings: dict[str, Decimal]


@dataclass(frozen=True)
class Cell:
    reading: Decimal | None
    wear: Decimal | None
    voided: bool
    decides: bool  # the verdict rests on this one


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[tuple[str, list[Cell]]]


class MeasurementTables:
    def __init__(self, method: MethodOverview) -> None:
        self.method, self.verdict = method, method.verdict
        self._wear = {point.point: point.wear_by_measurement for point in self.verdict.points}
        baseline_key = self.verdict.baseline.key if self.verdict.baseline else None
        baseline: list[Column] = []
        repeats: list[Column] = []
        for record in reversed(method.measurements):
            readings = {reading.point: reading.value_mm for reading in record.point_rows}
            if str(record.pk) == baseline_key:
                baseline.append(Column(_("Baseline"), record, readings))
            else:
                repeats.append(Column(_("No. %s") % (len(repeats) + 1), record, readings))
        self.columns = baseline + repeats
        # Each table begins with the baseline again, so that it can be read by itself.
        starts = range(0, len(repeats) or 1, REPEATS_PER_TABLE)
        self.tables = [self._table(baseline + repeats[start : start + REPEATS_PER_TABLE]) for start in starts]

    @property
    def points(self) -> list[tuple[object, str]]:
        """Each point's result, with words for what its wear is counted from."""
        origins = {
            "baseline": _("baseline"),
            "assumed": _("assumed baseline"),
            "late": _("late baseline"),
            "zero": _("no usable baseline"),
            "absolute": _("absolute limit"),
            "missing": _("no usable baseline"),
        }
        return [(point, origins[point.origin]) for point in self.verdict.points]

    def _table(self, columns: list[Column]) -> Table:
        read = {point for column in columns for point in column.readings}
        points = [point for point in self.method.points if point in read or point in self.verdict.plan]
        return Table(columns, [(point, [self._cell(point, column) for column in columns]) for point in points])

    def _cell(self, point: str, column: Column) -> Cell:
        wear, governing = self._wear.get(point, {}).get(str(column.record.pk)), self.verdict.governing
        decides = bool(wear and governing and (governing.point, governing.wear_mm) == (point, wear))
        return Cell(column.readings.get(point), wear, column.record.voided_at is not None, decides)
