"""A bearing's verdicts so far, in the form from which the tablet's verdict.js and condition.js carry on.

Lengths are whole steps of 0.00001 mm, so the tablet's sums are exact. A threshold is rounded up to a step, which
changes no comparison with a whole number of steps.
"""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate
from math import ceil
from typing import Any
from zoneinfo import ZoneInfo

from dateutil.relativedelta import relativedelta

from fleet.catalogue.wear_limits import AXIAL
from fleet.rules.days import start_of
from inspections.condition.rules import evidence
from inspections.condition.rules.evidence import Change
from inspections.upkeep.rules import loose_bolts
from inspections.upkeep.rules.intervals import EVIDENCE_MONTHS, HALF_WORN
from inspections.upkeep.rules.schedule import STALE_METER_DAYS
from inspections.wear.rules import verdict as wear
from inspections.wear.rules.verdict import History, PointWear, Verdict

STEPS_PER_MM = 100_000
EARLIEST_DAY = date(1900, 1, 1)
# The figures that are the same for every bearing.
RULE_FIGURES = {
    "stop_share": loose_bolts.STOP_SHARE,
    "certain_stop_share": loose_bolts.CERTAIN_STOP_SHARE,
    "neighbours": loose_bolts.NEIGHBOURS,
    "stale_meter_days": STALE_METER_DAYS,
    "half_worn": float(HALF_WORN),
}


def steps(mm: Decimal | None) -> int | None:
    return None if mm is None else ceil(mm * STEPS_PER_MM)


def wear_for_tablet(
    history: History, verdict: Verdict, zone: ZoneInfo, installed_hours: Decimal | None = None
) -> dict[str, Any]:
    """`installed_hours` are on the current meter. Without them, a baseline is taken to come after many hours."""
    limit, baseline = verdict.limit, verdict.baseline
    latest = verdict.measurements[-1] if verdict.measurements else None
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
        "baseline_at": baseline and baseline.at.isoformat(),
        "baseline_late": verdict.baseline_late,
        "baseline_setup": baseline.load_setup if baseline else "",
        "baseline_doubt": verdict.baseline_doubt,
        "late_from": _after(history.installed_on, relativedelta(days=wear.BASELINE_DAYS), zone),
        "new_baseline": None if baseline else _new_baseline(history, zone, installed_hours),
        "preloaded": history.preloaded,
        "gauge_still": verdict.gauge_still,
        "latest_at": latest and latest.at.isoformat(),
        "proof_until": latest and _after(latest.day, relativedelta(months=EVIDENCE_MONTHS), zone),
        "assumed": steps(history.assumed_baseline_mm),
        "least_wear": steps(wear.IMPLAUSIBLE_WEAR_MM),
        "coarsest_gauge": steps(history.gauge_resolution_mm),
        "required": verdict.required,
        "dropped": verdict.dropped,
        # For a ratio, the thresholds of a baseline of 1 mm: only a baseline taken offline has to be scaled by them.
        "thresholds": _thresholds(verdict, wear.limit_at(limit, Decimal(1))),
        "points": {point.point: _point(history, verdict, point) for point in verdict.points},
    }


def other_readings(
    history: History, changes: Sequence[Change], zone: ZoneInfo, installed_hours: Decimal | None = None
) -> list[dict[str, Any]]:
    """The verdict without each mix of unconfirmed changes, smallest mix first, so that a new reading meets them too."""
    found = []
    for mix in evidence.mixes_of(changes):
        other = evidence.without(history, mix)
        verdict = wear.judge(other)
        voided = {change.restored[0].key for change in mix if change.kind == "voided_baseline"}
        if voided and not (verdict.baseline and verdict.baseline.key in voided):
            continue  # wear will never be counted from it
        # An earlier registration may have had other hours at the installation.
        hours = None if any(change.kind == "registration" for change in mix) else installed_hours
        found.append(
            {
                "changes": [[changes.index(change), change.kind] for change in mix],
                "wear": wear_for_tablet(other, verdict, zone, hours),
            }
        )
    return found


def settling_until(installed_on: date | None, zone: ZoneInfo) -> str:
    """Until then, a first bolt check finds a joint that is still settling."""
    return _after(installed_on, relativedelta(months=loose_bolts.SETTLING_MONTHS), zone)


def _after(day: date | None, span: relativedelta, zone: ZoneInfo) -> str:
    """The moment at which the last day of the span ends."""
    return start_of((day or EARLIEST_DAY) + span + timedelta(days=1), zone).isoformat()


def _new_baseline(history: History, zone: ZoneInfo, installed_hours: Decimal | None) -> dict[str, Any]:
    """What a baseline taken offline must meet to be believed, besides `late_from`."""
    undated = "" if history.installed_on else "baseline_undated"
    return {
        "doubt": undated if history.fitted_new else "baseline_not_new",
        "busy_from": _after(history.installed_on, relativedelta(days=wear.BASELINE_BUSY_DAYS), zone),
        "most_hours": None if installed_hours is None else float(installed_hours + wear.BASELINE_HOURS),
        "largest": None if history.method == AXIAL else int(wear.largest_baseline(history) * STEPS_PER_MM),
    }


def _thresholds(verdict: Verdict, limit_mm: Decimal | None) -> dict[str, int | None] | None:
    if limit_mm is None:
        return None
    watch, plan = wear.band_shares(verdict.limit)
    shares = {"watch": watch, "plan": plan, "limit": Decimal(1), "drop": wear.IMPLAUSIBLE_DROP_SHARE}
    return {name: steps(share * limit_mm) for name, share in shares.items()}


def _point(history: History, verdict: Verdict, point: PointWear) -> dict[str, Any]:
    taken = [measurement for measurement in verdict.measurements if point.point in measurement.readings]
    worn = point.wear_by_measurement
    early = [
        worn[measurement.key]
        for measurement in taken
        if point.origin == "baseline" and wear.precedes_baseline(verdict, measurement)
    ]
    return {
        "baseline": steps(verdict.baseline.readings.get(point.point)) if verdict.baseline else None,
        "last": steps(point.latest_reading_mm),
        "most_worn": steps(
            max((measurement.readings[point.point] for measurement in taken), key=lambda value: history.sign * value)
        ),
        "reference": steps(point.reference_mm),
        "origin": point.origin,
        "highest": steps(point.wear_mm),
        "latest_wear": steps(worn.get(taken[-1].key)),
        "before_baseline": steps(max(early, default=None)),
        "thresholds": _thresholds(verdict, point.limit_mm),
        **(
            _drops([measurement.readings[point.point] for measurement in taken], history.sign)
            if history.method == AXIAL
            else {}
        ),
    }


def _drops(readings: Sequence[Decimal], sign: int) -> dict[str, int | None]:
    """A gap has worn at least as much as its readings have dropped."""
    starts = list(accumulate(readings, max if sign < 0 else min))
    drop = max(sign * (reading - start) for reading, start in zip(readings, starts, strict=True))
    return {"least_worn": steps(starts[-1]), "greatest_drop": steps(drop)}
