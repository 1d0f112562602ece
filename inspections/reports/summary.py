"""What the usual report says of one bearing. An inspection is a day on which its wear was measured."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from dateutil.relativedelta import relativedelta
from django.utils.translation import gettext as _

from fleet.rules.days import day_at
from inspections.condition.causes import NamedCause
from inspections.condition.overview import Overview
from inspections.findings.history import CheckHistory
from inspections.models import Measurement, Task
from inspections.models.findings import Finding
from inspections.reports.comparison import Comparison
from inspections.reports.upkeep import Entry, upkeep_entries
from inspections.upkeep.figures import bolt_rings
from inspections.upkeep.figures.sections import BoltRing
from inspections.upkeep.rules.intervals import BOLT_CHECK, BOLT_REPLACEMENT, WEAR_MEASUREMENT

MOST_CLOSED_FINDINGS = 2
RECENT_TEST = relativedelta(months=6)  # what a ship's surveyor asks of a rocking test


@dataclass(frozen=True)
class Item:
    """Something that is checked or serviced, with the latest time that it was and when it is next due."""

    title: str
    entry: Entry | None
    task: Task | None = None


class Summary:
    def __init__(self, overview: Overview, units: str) -> None:
        self.overview, self.bearing, self.units = overview, overview.bearing, units
        self.zone = self.bearing.machine.site.zone
        self._tasks = {task.task: task for task in overview.tasks}
        self.next = self._tasks.get(WEAR_MEASUREMENT)
        standing = [one for method in overview.methods for one in method.measurements if not one.voided_at]
        standing.sort(key=lambda measurement: measurement.measured_at, reverse=True)
        self.latest = standing[0] if standing else None
        self.measured_on = self._day(self.latest) if self.latest else None
        self.inspection = [one for one in standing if self._day(one) == self.measured_on]
        self.previous = next((one for one in standing if self._day(one) != self.measured_on), None)

    def _day(self, measurement: Measurement) -> date:
        return day_at(measurement.measured_at, self.zone)

    @property
    def causes(self) -> list[NamedCause]:
        """On paper there are no links, so those that read the same are given once."""
        return list({cause.text: cause for cause in self.overview.causes}.values())

    @property
    def measured_recently(self) -> bool:
        return self.measured_on is not None and day_at(self.overview.now, self.zone) <= self.measured_on + RECENT_TEST

    @cached_property
    def comparisons(self) -> list[Comparison]:
        return [Comparison(method) for method in self.overview.methods if method.verdict.measurements]

    @cached_property
    def history(self) -> CheckHistory:
        return CheckHistory(self.bearing)

    @cached_property
    def findings(self) -> list[Finding]:
        """Every open finding, stops first, and then the latest of those closed since the last inspection."""
        standing = [finding for finding in self.history.findings if not finding.voided_at]
        still_open = sorted((one for one in standing if one.is_open), key=lambda finding: not finding.stops)
        since = self.previous.measured_at if self.previous else None
        closed = [one for one in standing if one.closed and (since is None or one.closed.received_at > since)]
        return still_open + closed[:MOST_CLOSED_FINDINGS]

    @property
    def findings_left_out(self) -> int:
        return len(self.history.findings) - len(self.findings)

    @property
    def rings(self) -> list[BoltRing]:
        return bolt_rings(self.bearing)

    @cached_property
    def _entries(self) -> list[Entry]:
        return [one for one in upkeep_entries(self.bearing, self.history, self.units) if not one.record.voided_at]

    @cached_property
    def bolt_items(self) -> list[Item]:
        """The last two bolt checks, and the latest replacement."""
        checks = [entry for entry in self._entries if entry.kind == BOLT_CHECK]
        earlier = [Item(_("The bolt check before"), entry) for entry in checks[1:2]]
        return [*self._items([BOLT_CHECK]), *earlier, *self._items([BOLT_REPLACEMENT])]

    @cached_property
    def other_items(self) -> list[Item]:
        kinds = dict.fromkeys([*sorted(self._tasks), *(entry.kind for entry in self._entries)])
        return self._items([kind for kind in kinds if kind not in (WEAR_MEASUREMENT, BOLT_CHECK, BOLT_REPLACEMENT)])

    def _items(self, kinds: list[str]) -> list[Item]:
        items = []
        for kind in kinds:
            entry, task = next((one for one in self._entries if one.kind == kind), None), self._tasks.get(kind)
            if title := (getattr(task, "title", kind) if task else entry.what if entry else ""):
                items.append(Item(str(title), entry, task))
        return items
