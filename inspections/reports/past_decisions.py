"""The intervals that planners and manuals had set for a bearing at an earlier moment."""

from bisect import bisect_right
from collections.abc import Sequence
from copy import copy
from datetime import datetime
from typing import Any

from fleet.models import Bearing
from inspections.condition.operations.in_force import SiteIntervals, intervals_of
from inspections.condition.operations.stored_records import StoredRecords
from inspections.models import ChosenInterval
from inspections.reports.past_schedule import Decided


class PastDecisions:
    """Changing an interval today rewrites no history, so `intervals_of` is shown only the rows that stood then."""

    def __init__(self, records: StoredRecords, bearing: Bearing, of_site: Sequence[ChosenInterval]) -> None:
        """`of_site` are the site's own intervals, newest first, voided ones too."""
        self.records, self.bearing, self.of_site = records, bearing, of_site
        self.rings = [ring.pk for ring in (bearing, *records.predecessors(bearing))]
        own = (row for pk in self.rings for row in (*records.intervals[pk], *records.procedures[pk]))
        self.changes = sorted(at for row in (*own, *of_site) for at in (row.received_at, row.voided_at) if at)
        self._known: dict[int, Decided] = {}

    def at(self, moment: datetime) -> Decided:
        period = bisect_right(self.changes, moment)
        if period not in self._known:
            then = copy(self.records)
            then.intervals = {pk: _as_of(self.records.intervals[pk], moment) for pk in self.rings}
            then.procedures = {pk: _as_of(self.records.procedures[pk], moment) for pk in self.rings}
            site = _SiteThen(_as_of(self.of_site, moment))
            self._known[period] = Decided(period, *intervals_of(then, self.bearing, site))
        return self._known[period]


class _SiteThen(SiteIntervals):
    """It leaves out a machine's former sites, which would cost queries for each machine."""

    def __init__(self, rows: Sequence[ChosenInterval]) -> None:
        self.left, self.brought = {}, {}
        self.here = {row.task: row.as_interval() for row in reversed(rows) if not row.voided_at}


def _as_of(rows: Sequence[Any], moment: datetime) -> list[Any]:
    found = [copy(row) for row in rows if row.received_at <= moment]
    for row in found:
        if row.voided_at and row.voided_at > moment:
            row.voided_at = None
    return found
