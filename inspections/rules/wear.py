"""The wear verdict. docs/rules.md states the rules and their sources."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal

from fleet.catalogue.wear_limits import AXIAL, TILTING, Limit

UNJUDGED = ("no_data", "no_limit", "no_baseline")
JUDGED = ("ok", "check_reading", "watch", "plan_replacement", "limit_reached")  # best to worst
WATCH_SHARE, PLAN_SHARE = Decimal("0.75"), Decimal("0.90")
# Chenghui's steps are 1, 1.5 and 2 times the baseline.
RATIO_WATCH_SHARE, RATIO_PLAN_SHARE = Decimal("0.5"), Decimal("0.75")
IMPLAUSIBLE_WEAR_MM = Decimal("-0.10")
IMPLAUSIBLE_DROP_SHARE = Decimal("0.1")
BASELINE_DAYS = 90
GAUGE_RESOLUTION_MM = Decimal("0.01")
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


@dataclass(frozen=True)
class History:
    """All that one method's verdict depends on. Voided records are left out."""

    method: str
    installed_on: date
    maker_limit: Limit
    measurements: Sequence[Measured] = ()
    entered_limit: Limit | None = None
    planned_points: Sequence[str] = ()
    gauge_grows: bool = False  # axial reduction only
    assumed_baseline_mm: Decimal | None = None
    accepted_baselines: frozenset[str] = frozenset()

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
    origin: str  # of the reference: baseline, assumed, late, zero, absolute or missing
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
    baseline_late: bool = False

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
        return all(point in measured.readings for point in self.plan)


def band_shares(limit: Limit) -> tuple[Decimal, Decimal]:
    """The shares of the limit from which `watch` and `plan_replacement` begin."""
    return (RATIO_WATCH_SHARE, RATIO_PLAN_SHARE) if limit.basis == "ratio" else (WATCH_SHARE, PLAN_SHARE)


def judge(history: History) -> Verdict:
    """Each point is judged on its highest wear, and the one with the largest share of its limit decides."""
    limit = history.limit
    ordered = sorted(history.measurements, key=lambda measured: _place(measured, history.sign))
    baseline = next((measured for measured in ordered if measured.baseline), None)
    first = baseline or (ordered[0] if ordered else None)
    verdict = Verdict(
        history.method,
        "no_data",
        limit,
        history.maker_limit,
        plan=tuple(history.planned_points or (first.readings if first else ())),
        measurements=ordered,
        baseline=baseline,
        baseline_late=baseline is not None
        and (baseline.day - history.installed_on).days > BASELINE_DAYS
        and baseline.key not in history.accepted_baselines,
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
    verdict = replace(verdict, status=status, points=points, governing=governing)
    return replace(
        verdict,
        reasons=_provisional_reasons(verdict, kinds),
        looser_than_maker=any(_is_looser(history, verdict, point) for point in labels),
    )


def overall(verdicts: Sequence[Verdict]) -> Verdict:
    """The worse of the methods that can be judged, provisional if either of them is."""
    judged = [verdict for verdict in verdicts if verdict.status in JUDGED]
    in_use = [verdict for verdict in verdicts if verdict.status != "no_data"]
    if judged:
        worst = max(judged, key=lambda verdict: (JUDGED.index(verdict.status), verdict.share or 0))
    else:
        worst = min(in_use or verdicts, key=lambda verdict: UNJUDGED.index(verdict.status))
    return replace(
        worst,
        reasons=tuple(dict.fromkeys(reason for verdict in [worst, *judged] for reason in verdict.reasons)),
        looser_than_maker=any(verdict.looser_than_maker for verdict in verdicts),
    )


def _place(measured: Measured, sign: int) -> tuple:
    """Measurements of one instant go by content, since ids are random, and in the order that judges strictest."""
    worn = sign * sum(measured.readings.values())
    details = (list(measured.readings.items()), measured.load_setup, measured.gauge_resolution_mm or 0)
    return measured.at, not measured.baseline, worn if measured.baseline else -worn, details, measured.key


def _reference(history: History, verdict: Verdict, point: str, limit: Limit) -> tuple[Decimal | None, str]:
    """The value that wear at `point` is counted from, and where it comes from."""
    if limit.absolute:
        return ZERO, "absolute"
    needs_baseline = history.method != TILTING or limit.basis == "ratio"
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
    if reference is None:
        return PointWear(point, None, limit_mm, latest, kind)

    def counted_from(measured: Measured) -> Decimal:
        # Calling a later reading the baseline must not erase clearance that was measured before it.
        if kind == "baseline" and precedes_baseline(verdict, measured):
            return history.assumed_baseline_mm or ZERO
        return reference

    sign = history.sign
    wear = {measured.key: sign * (measured.readings[point] - counted_from(measured)) + 0 for measured in taken}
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
    return PointWear(point, reference, limit_mm, latest, kind, wear, highest, status)


def precedes_baseline(verdict: Verdict, measured: Measured) -> bool:
    by_difference = verdict.method == TILTING and verdict.limit.basis != "ratio" and not verdict.limit.absolute
    return by_difference and verdict.baseline is not None and measured.at < verdict.baseline.at


def _provisional_reasons(verdict: Verdict, kinds: set[str]) -> tuple[str, ...]:
    latest, baseline, governing = verdict.measurements[-1], verdict.baseline, verdict.governing
    relative = not verdict.limit.absolute
    setup = _plain_words(baseline.load_setup) if baseline else ""
    applies = {
        "baseline_missing": bool(kinds & {"zero", "missing"}) and not verdict.baseline_late,
        "baseline_late": relative and verdict.baseline_late,
        "baseline_assumed": "assumed" in kinds,
        "before_baseline": governing is not None
        and governing.origin == "baseline"
        and any(
            precedes_baseline(verdict, measured)
            and governing.wear_by_measurement.get(measured.key) == governing.wear_mm
            for measured in verdict.measurements
        ),
        "point_missing": not verdict.is_complete(latest),
        "point_unknown": any(point not in verdict.plan for point in latest.readings),
        "setup_differs": relative and bool(setup) and _plain_words(latest.load_setup) != setup,
        "gauge_coarse": (latest.gauge_resolution_mm or 0) > GAUGE_RESOLUTION_MM,
        "limit_derived": verdict.limit.basis == "derived",
    }
    return tuple(reason for reason, holds in applies.items() if holds)


def _plain_words(text: str) -> str:
    return " ".join(text.casefold().split())


def _is_looser(history: History, verdict: Verdict, point: str) -> bool:
    """Whether the entered limit allows more wear at `point` than the maker's would."""
    entered = history.entered_limit
    if entered is None or entered.limit_mm is None:
        return False
    reference, _ = _reference(history, verdict, point, history.maker_limit)
    allowed = limit_at(history.maker_limit, reference)
    increase = entered.limit_mm - (reference or 0) if entered.absolute else entered.limit_mm
    return allowed is not None and increase > allowed
