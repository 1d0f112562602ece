"""How often each task is due, by maker and duty. docs/rules.md has the table and its sources."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from math import inf

from dateutil.relativedelta import relativedelta

from fleet.catalogue.spec import ROLLER_DESIGNS, Spec
from fleet.makers import declared_makers, maker_named
from fleet.makers.typos import refuse_unknown
from fleet.makers.upkeep import ByDuty, Every, Ours
from inspections.upkeep.rules.fixed_calendar import DAYS_PER_MONTH, FixedCalendar
from inspections.upkeep.rules.task_kinds import BOLT_CHECK as BOLT_CHECK
from inspections.upkeep.rules.task_kinds import BOLT_REPLACEMENT as BOLT_REPLACEMENT
from inspections.upkeep.rules.task_kinds import GEAR_LUBRICATION as GEAR_LUBRICATION
from inspections.upkeep.rules.task_kinds import GREASE_CHANGE as GREASE_CHANGE
from inspections.upkeep.rules.task_kinds import RACEWAY_LUBRICATION as RACEWAY_LUBRICATION
from inspections.upkeep.rules.task_kinds import SEAL_CHECK as SEAL_CHECK
from inspections.upkeep.rules.task_kinds import TASK_KINDS
from inspections.upkeep.rules.task_kinds import WEAR_MEASUREMENT as WEAR_MEASUREMENT

TASKS = tuple(TASK_KINDS)
SAFETY_TASKS = tuple(code for code, kind in TASK_KINDS.items() if kind.safety)
GREASING_TASKS = tuple(code for code, kind in TASK_KINDS.items() if kind.greasing)
DUTIES = ("light", "normal", "severe")
OUR_DEFAULT = ""  # as a source
EVIDENCE_MONTHS = 24  # an older measurement or bolt check proves nothing, whatever the interval
HALF_WORN = Decimal("0.5")
FIRST_BOLT_CHECK = "first_bolt_check"  # an occasion, not a task: it can only bring the bolt check forward


@dataclass(frozen=True)
class Interval:
    """Hours or calendar time, whichever comes first. Each has its source; an empty one is our default.

    The months and days run from the work. A fixed calendar is a limit beside them, so that it can lift no cap.
    """

    hours: int | None = None
    months: int = 0
    days: int = 0
    hours_source: str = OUR_DEFAULT
    calendar_source: str = OUR_DEFAULT
    fixed: FixedCalendar | None = None

    @property
    def nominal_days(self) -> float | None:
        return self.months * DAYS_PER_MONTH + self.days or None

    def due_on(self, last_done: date) -> date | None:
        rolling = last_done + relativedelta(months=self.months, days=self.days) if self.nominal_days else None
        return min(self.fixed.due_on(last_done), rolling or date.max) if self.fixed else rolling

    def rolling(self) -> "Interval":
        """Give it with its fixed calendar turned into the same time from the work."""
        if self.fixed is None:
            return self
        period = Interval(months=self.fixed.months, days=self.fixed.days, calendar_source=self.fixed.source)
        return replace(self, fixed=None).no_longer_than(period)

    def no_longer_than(self, other: "Interval") -> "Interval":
        result = self
        if other.fixed and not self.fixed and other.fixed.nominal_days <= (self.nominal_days or inf):
            result = replace(result, fixed=other.fixed)
        elif other.fixed != self.fixed:
            other = other.rolling()  # an interval keeps to only one calendar
        if other.hours and (self.hours is None or other.hours < self.hours):
            result = replace(result, hours=other.hours, hours_source=other.hours_source)
        if other.nominal_days and (self.nominal_days is None or other.nominal_days < self.nominal_days):
            result = replace(result, months=other.months, days=other.days, calendar_source=other.calendar_source)
        return result


# Our own intervals, for whatever a maker does not declare.
_DEFAULTS: dict[str, Every | ByDuty] = {
    **{code: kind.default_interval for code, kind in TASK_KINDS.items() if kind.default_interval},
    "with_rollers": ByDuty(
        light=Every(hours=50, months=3),
        normal=Every(hours=50, months=3),
        severe=Every(hours=25, months=3),
    ),
    FIRST_BOLT_CHECK: Every(hours=100, months=4),
    "half_worn": Every(months=6),
    "watch": Every(hours=200, months=3),
    "plan_replacement": Every(hours=50, months=1),
    "after_loose_bolts": Every(hours=50, months=1),
}
for _maker in declared_makers().values():
    refuse_unknown(_maker, "intervals", _maker.intervals, dict.fromkeys((*TASKS, *_DEFAULTS)))


def maker_interval(spec: Spec, duty: str, name: str) -> Interval | None:
    """The maker's interval for a task or an occasion such as the first bolt check, or else our default."""
    maker = maker_named(spec.maker)
    declared = maker.intervals
    # Rollers are greased more often, unless the maker gives one interval for all designs.
    same_for_all_designs = RACEWAY_LUBRICATION in declared and "with_rollers" not in declared
    if name == RACEWAY_LUBRICATION and spec.design in ROLLER_DESIGNS and not same_for_all_designs:
        name = "with_rollers"
    entry = declared.get(name) or _DEFAULTS.get(name)
    if entry is None:
        return None
    every: Every = getattr(entry, duty) if isinstance(entry, ByDuty) else entry

    def source_of(figure: int | None) -> str:
        is_makers = figure and name in declared and not isinstance(figure, Ours)
        return (every.source or maker.maintenance_edition) if is_makers else OUR_DEFAULT

    hours = int(every.hours) if every.hours else None
    sources = source_of(every.hours), source_of(every.months or every.days)
    return Interval(hours, int(every.months), int(every.days), *sources)


def with_calendar_limits(spec: Spec, duty: str, chosen: Mapping[str, Interval]) -> dict[str, Interval]:
    """Where hours cannot be counted, an interval in hours alone would never fall due. It takes the maker's months."""
    return {
        task: interval.no_longer_than(replace(usual, hours=None))
        if not interval.rolling().nominal_days and (usual := maker_interval(spec, duty, task))
        else interval
        for task, interval in chosen.items()
    }


def intervals_for(
    spec: Spec,
    duty: str,
    *,
    wear_status: str,
    bolts_checked: bool,
    chosen: Mapping[str, Interval],
    caps: Mapping[str, Interval] | None = None,
    wear_share: Decimal | None = None,
    days_to_limit: int | None = None,
    bolts_loose: bool = False,
) -> dict[str, Interval]:
    """The tasks a bearing has now. A chosen interval replaces the maker's, and `caps` can only shorten either.

    Nothing puts off the first bolt check, the check after loose bolts, or the closer watch on a worn bearing.
    `days_to_limit` run from the last measurement to the forecast for wear that keeps speeding up.
    """
    caps = caps or {}
    closer = {
        BOLT_CHECK: ["" if bolts_checked else FIRST_BOLT_CHECK, "after_loose_bolts" if bolts_loose else ""],
        WEAR_MEASUREMENT: [
            "plan_replacement" if wear_status == "limit_reached" else wear_status,
            "half_worn" if (wear_share or 0) >= HALF_WORN else "",
        ],
    }
    intervals = {}
    for task, kind in TASK_KINDS.items():
        wanted = not kind.off_unless_chosen or task in chosen or task in caps
        interval = chosen.get(task) or maker_interval(spec, duty, task) or caps.get(task)
        if not interval or not wanted or (kind.geared_only and spec.gear == "none"):
            continue
        bounds = [caps.get(task), *(maker_interval(spec, duty, name) for name in closer.get(task, []))]
        bounds += map(caps.get, closer.get(task, []))
        if kind.safety:
            bounds.append(Interval(months=EVIDENCE_MONTHS))
        if task == WEAR_MEASUREMENT and days_to_limit is not None:
            bounds.append(Interval(days=days_to_limit // 2) if days_to_limit // 2 > 31 else Interval(months=1))
        for bound in filter(None, bounds):
            interval = interval.no_longer_than(bound)
        intervals[task] = interval
    return intervals
