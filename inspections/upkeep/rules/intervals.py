"""How often each task is due, by maker and duty. docs/rules.md has the table and its sources."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from fleet.catalogue.makers import CHENGHUI, DV_B, LIEBHERR, MAINTENANCE_EDITION, RE_EARLIER, ROTHE_ERDE
from fleet.catalogue.spec import ROLLER_DESIGNS, Spec

RACEWAY_LUBRICATION = "raceway_lubrication"
GEAR_LUBRICATION = "gear_lubrication"
BOLT_CHECK = "bolt_check"
WEAR_MEASUREMENT = "wear_measurement"
SEAL_CHECK = "seal_check"
GREASE_CHANGE = "grease_change"
BOLT_REPLACEMENT = "bolt_replacement"
TASKS = (
    RACEWAY_LUBRICATION,
    GEAR_LUBRICATION,
    BOLT_CHECK,
    WEAR_MEASUREMENT,
    SEAL_CHECK,
    GREASE_CHANGE,
    BOLT_REPLACEMENT,
)
SAFETY_TASKS = (BOLT_CHECK, WEAR_MEASUREMENT)
GREASING_TASKS = (RACEWAY_LUBRICATION, GEAR_LUBRICATION)
DUTIES = ("light", "normal", "severe")
OUR_DEFAULT = ""  # as a source
EVIDENCE_MONTHS = 24  # an older measurement or bolt check proves nothing, whatever the interval
HALF_WORN = Decimal("0.5")


@dataclass(frozen=True)
class Interval:
    """Hours or calendar time, whichever comes first. Each has its source; an empty one is our default."""

    hours: int | None = None
    months: int = 0
    days: int = 0
    hours_source: str = OUR_DEFAULT
    calendar_source: str = OUR_DEFAULT

    @property
    def nominal_days(self) -> float | None:
        return self.months * 30.4375 + self.days or None

    def due_on(self, last_done: date) -> date | None:
        return last_done + relativedelta(months=self.months, days=self.days) if self.nominal_days else None

    def no_longer_than(self, other: "Interval") -> "Interval":
        result = self
        if other.hours and (self.hours is None or other.hours < self.hours):
            result = replace(result, hours=other.hours, hours_source=other.hours_source)
        if other.nominal_days and (self.nominal_days is None or other.nominal_days < self.nominal_days):
            result = replace(result, months=other.months, days=other.days, calendar_source=other.calendar_source)
        return result


# Each figure is hours (h), months (m) or days (d). A star marks our default. Triples are by duty.
_DEFAULTS = {
    RACEWAY_LUBRICATION: "100h* 3m* / 100h* 3m* / 50h* 3m*",
    "with_rollers": "50h* 3m* / 50h* 3m* / 25h* 3m*",
    GEAR_LUBRICATION: "7d*",
    "first_bolt_check": "100h* 4m*",
    BOLT_CHECK: "500h* 6m*",
    WEAR_MEASUREMENT: "1000h* 12m*",
    "half_worn": "6m*",
    "watch": "200h* 3m*",
    "plan_replacement": "50h* 1m*",
    "after_loose_bolts": "50h* 1m*",
    SEAL_CHECK: "6m*",
    BOLT_REPLACEMENT: "14000h* 84m*",
}
_BY_MAKER = {
    ROTHE_ERDE: {
        RACEWAY_LUBRICATION: "100h 3m* / 100h 3m* / 50h* 3m*",
        "with_rollers": "50h 3m* / 50h 3m* / 25h* 3m*",
        GEAR_LUBRICATION: "7d",
        WEAR_MEASUREMENT: "12m",
        SEAL_CHECK: "6m",
    },
    LIEBHERR: {
        RACEWAY_LUBRICATION: "250h 3m* / 200h 3m* / 100h 3m*",
        GEAR_LUBRICATION: "30d / 7d* / 1d",
    },
    DV_B: {
        RACEWAY_LUBRICATION: "300h 6m / 100h 6m* / 50h 6m*",
        "first_bolt_check": "100h 4m*",
        BOLT_CHECK: "500h 6m",
        WEAR_MEASUREMENT: "1000h 12m*",
        "watch": "200h 3m*",
        "plan_replacement": "50h 1m*",
        SEAL_CHECK: "6m",
        GREASE_CHANGE: "36m",
    },
    CHENGHUI: {
        RACEWAY_LUBRICATION: "150h 6m* / 150h 6m* / 50h 6m*",
        "first_bolt_check": "100h 4m",
        BOLT_CHECK: "500h 12m",
        BOLT_REPLACEMENT: "14000h 84m",
    },
}
_UNITS = {
    "h": ("hours", "hours_source"),
    "m": ("months", "calendar_source"),
    "d": ("days", "calendar_source"),
}


def maker_interval(spec: Spec, duty: str, name: str) -> Interval | None:
    own = _BY_MAKER.get(spec.maker, {})
    # Only Rothe Erde, and so our default, greases roller bearings more often.
    if name == RACEWAY_LUBRICATION and spec.design in ROLLER_DESIGNS and ("with_rollers" in own or not own):
        name = "with_rollers"
    entry = own.get(name) or _DEFAULTS.get(name)
    if entry is None:
        return None
    source = MAINTENANCE_EDITION.get(spec.maker, OUR_DEFAULT)
    if spec.maker == ROTHE_ERDE and name in (RACEWAY_LUBRICATION, "with_rollers", GEAR_LUBRICATION):
        source = RE_EARLIER
    values: dict = {}
    for figure in (entry.split("/")[DUTIES.index(duty)] if "/" in entry else entry).split():
        amount = figure.rstrip("*")
        value_name, source_name = _UNITS[amount[-1]]
        values |= {value_name: int(amount[:-1]), source_name: OUR_DEFAULT if "*" in figure else source}
    return Interval(**values)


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
        BOLT_CHECK: ["" if bolts_checked else "first_bolt_check", "after_loose_bolts" if bolts_loose else ""],
        WEAR_MEASUREMENT: [
            "plan_replacement" if wear_status == "limit_reached" else wear_status,
            "half_worn" if (wear_share or 0) >= HALF_WORN else "",
        ],
    }
    intervals = {}
    for task in TASKS:
        wanted = task != BOLT_REPLACEMENT or task in chosen or task in caps
        interval = chosen.get(task) or maker_interval(spec, duty, task) or caps.get(task)
        if not interval or not wanted or (task == GEAR_LUBRICATION and spec.gear == "none"):
            continue
        bounds = [caps.get(task), *(maker_interval(spec, duty, name) for name in closer.get(task, []))]
        if task in SAFETY_TASKS:
            bounds.append(Interval(months=EVIDENCE_MONTHS))
        if task == WEAR_MEASUREMENT and days_to_limit is not None:
            bounds.append(Interval(days=days_to_limit // 2) if days_to_limit // 2 > 31 else Interval(months=1))
        for bound in filter(None, bounds):
            interval = interval.no_longer_than(bound)
        intervals[task] = interval
    return intervals
