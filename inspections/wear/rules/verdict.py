"""The wear verdict. docs/rules.md states the rules and their sources."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal

from fleet.catalogue.wear_limits import AXIAL, Limit
from inspections.wear.rules.procedures import quantity_name

UNJUDGED = ("no_data", "no_limit", "no_baseline")
JUDGED = ("ok", "check_reading", "watch", "plan_replacement", "limit_reached")  # best to worst
WORN = JUDGED[2:]
WATCH_SHARE, PLAN_SHARE = Decimal("0.75"), Decimal("0.90")
# Chenghui's steps are 1, 1.5 and 2 times the baseline.
RATIO_WATCH_SHARE, RATIO_PLAN_SHARE = Decimal("0.5"), Decimal("0.75")
IMPLAUSIBLE_WEAR_MM = Decimal("-0.10")
IMPLAUSIBLE_DROP_SHARE = Decimal("0.1")
BASELINE_DAYS = 90
# A baseline is also late once both of these have passed.
BASELINE_BUSY_DAYS, BASELINE_HOURS = 30, 200
NEW_CLEARANCE_MM = Decimal("1.0")  # a new ring may tilt this much, or half its maker's limit if that is more
GAUGE_RESOLUTION_MM = Decimal("0.01")
BASELINE_DOUBTS = ("baseline_not_new", "baseline_undated", "baseline_late", "baseline_large")
ZERO = Decimal(0)


@dataclass(frozen=True)
class Measured:
    key: str
    at: datetime
    day: date  # at the site
    readings: Mapping[str, Decimal]
    baseline: bool = False
    load_setup: str = ""
    gauge_resolution_mm: Decimal | None = None
    hours_run: Decimal | None = None  # since the installation; only a baseline's are used
    too_few_readings: bool = False  # a point is the mean of fewer readings than its procedure asked for
    readings_far_apart: bool = False  # a point is the mean of readings of which one may be mistyped


@dataclass(frozen=True)
class History:
    """All that one method's verdict depends on. Voided records are left out.

    A procedure's quantity is a method too. Its reading grows with wear, so it is judged as tilting clearance is.
    """

    method: str
    installed_on: date | None
    maker_limit: Limit
    measurements: Sequence[Measured] = ()
    entered_limit: Limit | None = None
    planned_points: Sequence[str] = ()
    gauge_grows: bool = False  # axial reduction only
    assumed_baseline_mm: Decimal | None = None
    accepted_baselines: frozenset[str] = frozenset()
    fitted_new: bool = True
    preloaded: bool = False
    gauge_resolution_mm: Decimal = GAUGE_RESOLUTION_MM  # the coarsest that will do
    required_since: datetime | None = None  # for a quantity of the procedure in force: since the position has had one

    @property
    def limit(self) -> Limit:
        return self.entered_limit or self.maker_limit

    @property
    def sign(self) -> int:
        """Wear = sign × (reading − reference)."""
        return -1 if self.method == AXIAL and not self.gauge_grows else 1


@dataclass(frozen=True)
class PointWear:
    point: str
    reference_mm: Decimal | None  # what wear is counted from; None if it cannot be counted
    limit_mm: Decimal | None
    latest_reading_mm: Decimal
    origin: str  # of the reference: baseline, assumed, late (not believed), zero, absolute or missing
    wear_by_measurement: Mapping[str, Decimal] = field(default_factory=dict)  # oldest first
    wear_mm: Decimal | None = None  # the highest ever
    status: str = "no_baseline"

    @property
    def share(self) -> Decimal | None:
        return self.wear_mm / self.limit_mm if self.wear_mm is not None and self.limit_mm else None


@dataclass(frozen=True)
class Verdict:
    method: str
    status: str
    limit: Limit
    maker_limit: Limit
    points: Sequence[PointWear] = ()
    governing: PointWear | None = None
    reasons: tuple[str, ...] = ()  # why it is provisional
    looser_than_maker: bool = False
    plan: tuple[str, ...] = ()
    measurements: Sequence[Measured] = ()  # oldest first
    baseline: Measured | None = None
    baseline_late: bool = False  # it is not believed, for the reason below
    baseline_doubt: str = ""  # one of BASELINE_DOUBTS
    gauge_still: bool = False  # the latest measurement reads zero at every point
    inherited: bool = False  # the status is the one that the ring left an earlier fitting with
    gauge_resolution_mm: Decimal = GAUGE_RESOLUTION_MM
    required_since: datetime | None = None

    @property
    def required(self) -> bool:
        """The wear test is not complete without it."""
        return self.required_since is not None

    @property
    def dropped(self) -> bool:
        """It is a quantity that the procedure no longer has."""
        return bool(quantity_name(self.method)) and not self.required

    @property
    def provisional(self) -> bool:
        return bool(self.reasons)

    @property
    def wear_mm(self) -> Decimal | None:
        return self.governing.wear_mm if self.governing else None

    @property
    def limit_mm(self) -> Decimal | None:
        return self.governing.limit_mm if self.governing else self.limit.limit_mm

    @property
    def share(self) -> Decimal | None:
        return self.governing.share if self.governing else None

    def is_complete(self, measured: Measured) -> bool:
        return self.has_every_point(measured) and not measured.too_few_readings

    def has_every_point(self, measured: Measured) -> bool:
        return all(point in measured.readings for point in self.plan)


def band_shares(limit: Limit) -> tuple[Decimal, Decimal]:
    """The shares of the limit from which `watch` and `plan_replacement` begin."""
    return (RATIO_WATCH_SHARE, RATIO_PLAN_SHARE) if limit.basis == "ratio" else (WATCH_SHARE, PLAN_SHARE)


def judge(history: History) -> Verdict:
    """Each point is judged on its highest wear, and the one with the largest share of its limit decides."""
    limit = history.limit
    ordered = sorted(history.measurements, key=lambda measured: _place(measured, history.sign))
    names = point_names([*history.planned_points, *(point for measured in ordered for point in measured.readings)])
    if len(names) > len(set(names.values())):
        ordered = [_renamed(measured, names, history.sign) for measured in ordered]
    baseline = next((measured for measured in ordered if measured.baseline), None)
    doubt = _baseline_doubt(history, baseline) if baseline else ""
    first = baseline or (ordered[0] if ordered else None)
    verdict = Verdict(
        history.method,
        "no_data",
        limit,
        history.maker_limit,
        plan=tuple(
            dict.fromkeys(names[point] for point in history.planned_points or (first.readings if first else ()))
        ),
        measurements=ordered,
        baseline=baseline,
        baseline_late=bool(doubt),
        baseline_doubt=doubt,
        gauge_resolution_mm=history.gauge_resolution_mm,
        required_since=history.required_since,
    )
    if not ordered:
        return replace(verdict, looser_than_maker=_is_looser(history, verdict, ""))

    seen = dict.fromkeys(point for measured in ordered for point in measured.readings)
    labels = [point for point in verdict.plan if point in seen] + [p for p in seen if p not in verdict.plan]
    origins = {point: _reference(history, verdict, point, limit) for point in labels}
    points = [_judge_point(history, verdict, point, *origins[point]) for point in labels]
    counted = [point for point in points if point.wear_mm is not None]
    governing = max(counted, key=lambda point: (point.share or 0, point.wear_mm or 0), default=None)
    kinds = {kind for _, kind in origins.values()}

    status = max((point.status for point in counted if point.status in JUDGED), key=JUDGED.index, default="")
    hidden_wear = "late" in kinds or any(origins[point][0] is None for point in verdict.plan if point in seen)
    if limit.basis == "none":
        status = "no_limit"
    elif not status or (hidden_wear and status in ("ok", "check_reading")):
        status = "no_baseline"
    still = _gauge_still(history, verdict)
    if still and status == "ok":
        status = "check_reading"
    verdict = replace(verdict, status=status, points=points, governing=governing, gauge_still=still)
    return replace(
        verdict,
        reasons=_provisional_reasons(verdict, kinds),
        looser_than_maker=any(_is_looser(history, verdict, point) for point in labels),
    )


def overall(verdicts: Sequence[Verdict]) -> Verdict:
    """The worse of the methods that can be judged, provisional if either of them is."""
    verdicts = [verdict for verdict in verdicts if not verdict.dropped]
    judged = [verdict for verdict in verdicts if verdict.status in JUDGED]
    in_use = [verdict for verdict in verdicts if verdict.status != "no_data"]
    if judged:
        worst = max(judged, key=lambda verdict: (JUDGED.index(verdict.status), verdict.share or 0))
    else:
        worst = min(in_use or verdicts, key=lambda verdict: UNJUDGED.index(verdict.status))
    reasons = [reason for verdict in [worst, *judged] for reason in verdict.reasons]
    return replace(
        worst,
        reasons=tuple(dict.fromkeys([*reasons, "quantity_missing"] if unmeasured(verdicts) else reasons)),
        looser_than_maker=any(verdict.looser_than_maker for verdict in verdicts),
    )


def unmeasured(verdicts: Sequence[Verdict]) -> list[Verdict]:
    """The procedure's quantities that have never been measured, once something else has."""
    begun = any(verdict.measurements and not verdict.dropped for verdict in verdicts)
    return [verdict for verdict in verdicts if begun and verdict.required and not verdict.measurements]


def closing_measurements(verdicts: Sequence[Verdict]) -> list[Measured]:
    """The measurements that close the task.

    A procedure's test is as old as its oldest quantity. The makers' methods count only from before it was given.
    """
    required = [verdict for verdict in verdicts if verdict.required]
    tests = _whole_tests(required)
    ends = [*filter(None, (verdict.required_since for verdict in required)), *(test.at for test in tests)]
    by_makers = _complete([verdict for verdict in verdicts if not quantity_name(verdict.method)])
    return [*(measured for measured in by_makers if not ends or measured.at < min(ends)), *tests]


def _whole_tests(quantities: Sequence[Verdict]) -> list[Measured]:
    """The oldest measurement of each time that every quantity was measured in full, counted back from the latest."""
    left = [list(filter(verdict.is_complete, verdict.measurements)) for verdict in quantities]
    tests = []
    while left and all(left):
        tests.append(oldest := min((taken[-1] for taken in left), key=lambda measured: measured.at))
        for taken in left:
            while taken and taken[-1].at >= oldest.at:
                taken.pop()
    return tests[::-1]


def _complete(verdicts: Sequence[Verdict]) -> list[Measured]:
    """A method that cannot be judged counts only if none can be."""
    judged = [verdict for verdict in verdicts if verdict.status in JUDGED and not verdict.inherited]
    return [
        measured for verdict in judged or verdicts for measured in filter(verdict.is_complete, verdict.measurements)
    ]


def severity(status: str) -> int:
    """0 for anything better than `watch` or not judged, then 1 to 3."""
    return WORN.index(status) + 1 if status in WORN else 0


def no_better_than(verdict: Verdict, left_with: str) -> Verdict:
    """Steel does not heal when a ring moves to another machine."""
    return (
        replace(verdict, status=left_with, inherited=True)
        if severity(left_with) > severity(verdict.status)
        else verdict
    )


def point_key(point: str) -> str:
    """Point names match whatever their case and spacing."""
    return "".join(point.casefold().split())


def point_names(points: Iterable[str]) -> dict[str, str]:
    """Maps each spelling of a point to the first spelling that was given."""
    first: dict[str, str] = {}
    return {point: first.setdefault(point_key(point), point) for point in dict.fromkeys(points)}


def largest_new_clearance(maker_limit: Limit) -> Decimal:
    """A tilting baseline above this is more likely a worn ring than a new one."""
    unhalved = (maker_limit.limit_mm or ZERO) * (2 if maker_limit.halved else 1)
    return max(NEW_CLEARANCE_MM, unhalved / 2)


def largest_baseline(history: History) -> Decimal:
    """A quantity that the bearing's maker does not limit goes by its manual's limit."""
    by_manual = history.required_since and history.maker_limit.basis == "none" and not history.limit.absolute
    return largest_new_clearance(history.limit if by_manual else history.maker_limit)


def _renamed(measured: Measured, names: Mapping[str, str], sign: int) -> Measured:
    """Of two readings at one point, the one that judges stricter counts."""
    readings: dict[str, Decimal] = {}
    stricter = max if (sign > 0) != measured.baseline else min
    for point, value in measured.readings.items():
        readings[names[point]] = stricter(value, readings.get(names[point], value))
    return replace(measured, readings=readings)


def _baseline_doubt(history: History, baseline: Measured) -> str:
    """Why it may not show the ring as new, or nothing if it is believed."""
    if baseline.key in history.accepted_baselines:
        return ""
    if not history.fitted_new:
        return "baseline_not_new"
    if history.installed_on is None:
        return "baseline_undated"
    days = (baseline.day - history.installed_on).days
    if days > BASELINE_DAYS or (days > BASELINE_BUSY_DAYS and (baseline.hours_run or 0) > BASELINE_HOURS):
        return "baseline_late"
    if history.method != AXIAL and max(baseline.readings.values()) > largest_baseline(history):
        return "baseline_large"
    return ""


def _gauge_still(history: History, verdict: Verdict) -> bool:
    latest = verdict.measurements[-1]
    believed = latest is verdict.baseline and not verdict.baseline_late
    return history.method != AXIAL and not (history.preloaded or believed or any(latest.readings.values()))


def _place(measured: Measured, sign: int) -> tuple:
    """Measurements of one instant go by content, since ids are random, and in the order that judges strictest."""
    worn = sign * sum(measured.readings.values())
    details = (list(measured.readings.items()), measured.load_setup, measured.gauge_resolution_mm or 0)
    order = worn if measured.baseline else -worn
    doubts = (measured.too_few_readings, measured.readings_far_apart)
    return measured.at, not measured.baseline, order, details, doubts, measured.key


def _reference(history: History, verdict: Verdict, point: str, limit: Limit) -> tuple[Decimal | None, str]:
    """The value that wear at `point` is counted from, and where it comes from."""
    if limit.absolute:
        return ZERO, "absolute"
    needs_baseline = history.method == AXIAL or limit.basis == "ratio"
    measured = verdict.baseline.readings.get(point) if verdict.baseline else None
    assumed = history.assumed_baseline_mm
    if limit.basis == "ratio":
        measured, assumed = measured or None, assumed or None  # a ratio to zero says nothing
    if measured is not None and not verdict.baseline_late:
        return measured, "baseline"
    if assumed is not None:
        return assumed, "assumed"
    if not needs_baseline:
        return ZERO, "zero"
    return (measured, "late") if measured is not None else (None, "missing")


def limit_at(limit: Limit, reference: Decimal | None) -> Decimal | None:
    if limit.basis != "ratio":
        return limit.limit_mm
    return reference * (1 if limit.halved else 2) if reference else None


def _judge_point(history: History, verdict: Verdict, point: str, reference: Decimal | None, kind: str) -> PointWear:
    taken = [measured for measured in verdict.measurements if point in measured.readings]
    limit_mm = limit_at(verdict.limit, reference)
    latest = taken[-1].readings[point]
    sign = history.sign
    references = _references(history, verdict, taken, point, reference, kind)
    wear = {
        measured.key: sign * (measured.readings[point] - start) + 0
        for measured, start in zip(taken, references, strict=False)
    }
    if reference is None and not any(wear.values()):
        return PointWear(point, None, limit_mm, latest, kind)
    if history.method == AXIAL:
        reference = references[-1]
    highest = max(wear.values())
    status = "no_limit"
    if limit_mm is not None:
        watch, plan = band_shares(verdict.limit)
        drop = max(sign * (measured.readings[point] - latest) for measured in taken)
        if highest >= limit_mm:
            status = "limit_reached"
        elif highest >= plan * limit_mm:
            status = "plan_replacement"
        elif highest >= watch * limit_mm:
            status = "watch"
        elif wear[taken[-1].key] < IMPLAUSIBLE_WEAR_MM or drop >= IMPLAUSIBLE_DROP_SHARE * limit_mm:
            status = "check_reading"
        else:
            status = "ok"
        if kind == "missing" and status not in WORN:
            status = "no_baseline"  # a drop is the least that it has worn, and never shows that it is sound
    return PointWear(point, reference, limit_mm, latest, kind, wear, highest, status)


def _references(
    history: History, verdict: Verdict, taken: Sequence[Measured], point: str, reference: Decimal | None, kind: str
) -> list[Decimal]:
    """What each reading's wear is counted from; none if it cannot be counted.

    Calling a later reading the baseline must not erase what was measured before it.
    """
    if history.method != AXIAL:
        if reference is None:
            return []
        early = history.assumed_baseline_mm or ZERO
        return [
            early if kind == "baseline" and precedes_baseline(verdict, measured) else reference for measured in taken
        ]
    least_worn = max if history.sign < 0 else min
    start = taken[0].readings[point] if reference is None else reference
    starts = []
    for measured in taken:
        if kind == "missing" or (kind != "assumed" and verdict.baseline and measured.at < verdict.baseline.at):
            start = least_worn(start, measured.readings[point])
        starts.append(start)
    return starts


def precedes_baseline(verdict: Verdict, measured: Measured) -> bool:
    by_difference = verdict.method != AXIAL and verdict.limit.basis != "ratio" and not verdict.limit.absolute
    return by_difference and verdict.baseline is not None and measured.at < verdict.baseline.at


def _provisional_reasons(verdict: Verdict, kinds: set[str]) -> tuple[str, ...]:
    latest, baseline, governing = verdict.measurements[-1], verdict.baseline, verdict.governing
    relative = not verdict.limit.absolute
    setup = _plain_words(baseline.load_setup) if baseline else ""
    applies = {
        "baseline_missing": bool(kinds & {"zero", "missing"}) and not verdict.baseline_late,
        verdict.baseline_doubt: relative and verdict.baseline_late,
        "baseline_assumed": "assumed" in kinds,
        "before_baseline": governing is not None
        and governing.origin == "baseline"
        and any(
            precedes_baseline(verdict, measured)
            and governing.wear_by_measurement.get(measured.key) == governing.wear_mm
            for measured in verdict.measurements
        ),
        "point_missing": not verdict.has_every_point(latest),
        "too_few_readings": latest.too_few_readings,
        "readings_far_apart": latest.readings_far_apart,
        "point_unknown": any(point not in verdict.plan for point in latest.readings),
        "setup_differs": bool(setup) and _plain_words(latest.load_setup) != setup,
        "gauge_coarse": (latest.gauge_resolution_mm or 0) > verdict.gauge_resolution_mm,
        "limit_derived": verdict.limit.basis == "derived",
    }
    return tuple(reason for reason, holds in applies.items() if holds)


def _plain_words(text: str) -> str:
    return "".join(text.casefold().split())


def _is_looser(history: History, verdict: Verdict, point: str) -> bool:
    """Whether the entered limit allows more wear at `point` than the maker's would."""
    entered = history.entered_limit
    if entered is None or entered.limit_mm is None:
        return False
    reference, _ = _reference(history, verdict, point, history.maker_limit)
    allowed = limit_at(history.maker_limit, reference)
    increase = entered.limit_mm - (reference or 0) if entered.absolute else entered.limit_mm
    return allowed is not None and increase > allowed
