"""One method's verdict so far, in the form from which the tablet's verdict.js carries on.

Lengths are whole steps of 0.00001 mm, so the tablet's sums are exact. A threshold is rounded up to a step, which
changes no comparison with a whole number of steps.
"""

from datetime import date, timedelta
from decimal import Decimal
from math import ceil
from typing import Any
from zoneinfo import ZoneInfo

from fleet.rules.days import start_of
from inspections.rules import wear
from inspections.rules.wear import History, PointWear, Verdict

STEPS_PER_MM = 100_000
EARLIEST_DAY = date(1900, 1, 1)


def steps(mm: Decimal | None) -> int | None:
    return None if mm is None else ceil(mm * STEPS_PER_MM)


def wear_for_tablet(history: History, verdict: Verdict, zone: ZoneInfo) -> dict[str, Any]:
    limit, baseline = verdict.limit, verdict.baseline
    return {
        "status": verdict.status,
        "reasons": list(verdict.reasons),
        "basis": limit.basis,
        "absolute": limit.absolute,
        "looser": verdict.looser_than_maker,
        "sign": history.sign,
        "plan": list(verdict.plan),
        "plan_is_set": bool(history.planned_points),
        "has_baseline": baseline is not None,
        "baseline_late": verdict.baseline_late,
        "baseline_setup": baseline.load_setup if baseline else "",
        "late_from": start_of(
            (history.installed_on or EARLIEST_DAY) + timedelta(days=wear.BASELINE_DAYS + 1), zone
        ).isoformat(),
        "assumed": steps(history.assumed_baseline_mm),
        "least_wear": steps(wear.IMPLAUSIBLE_WEAR_MM),
        "coarsest_gauge": steps(wear.GAUGE_RESOLUTION_MM),
        # For a ratio, the thresholds of a baseline of 1 mm: only a baseline taken offline has to be scaled by them.
        "thresholds": _thresholds(verdict, wear.limit_at(limit, Decimal(1))),
        "points": {point.point: _point(history, verdict, point) for point in verdict.points},
    }


def _thresholds(verdict: Verdict, limit_mm: Decimal | None) -> dict[str, int | None] | None:
    if limit_mm is None:
        return None
    watch, plan = wear.band_shares(verdict.limit)
    shares = {"watch": watch, "plan": plan, "limit": Decimal(1), "drop": wear.IMPLAUSIBLE_DROP_SHARE}
    return {name: steps(share * limit_mm) for name, share in shares.items()}


def _point(history: History, verdict: Verdict, point: PointWear) -> dict[str, Any]:
    taken = [one for one in verdict.measurements if point.point in one.readings]
    worn = point.wear_by_measurement
    early = [worn[one.key] for one in taken if point.origin == "baseline" and wear.precedes_baseline(verdict, one)]
    return {
        "baseline": steps(verdict.baseline.readings.get(point.point)) if verdict.baseline else None,
        "last": steps(point.latest_reading_mm),
        "most_worn": steps(max((one.readings[point.point] for one in taken), key=lambda value: history.sign * value)),
        "reference": steps(point.reference_mm),
        "origin": point.origin,
        "highest": steps(point.wear_mm),
        "latest_wear": steps(worn.get(taken[-1].key)),
        "before_baseline": steps(max(early, default=None)),
        "thresholds": _thresholds(verdict, point.limit_mm),
    }
