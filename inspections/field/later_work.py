"""What the tablet needs of a bearing's past, to weigh work that the server has not seen yet."""

from typing import Any

from fleet.models import Bearing
from fleet.rules.meter import Timeline
from inspections.condition.operations.stored_records import StoredRecords
from inspections.models.procedures import ProcedureVersion
from inspections.upkeep.rules.intervals import maker_interval
from inspections.wear.rules.forecast import WINDOW
from inspections.wear.rules.verdict import Verdict


def past_for_tablet(records: StoredRecords, bearing: Bearing) -> dict[str, Any]:
    work = sorted(records.bolt_work[bearing.pk, False], key=lambda job: job.at)
    checks = [job for job in work if job.is_check]
    # The first check may find a joint that is settling. The latest ones may be parts of a check that goes on.
    wanted = [job for job in work if job in checks[:2] or (work[-1].day - job.day).days <= 1]
    sooner = maker_interval(bearing.spec, bearing.duty, "after_loose_bolts")
    return {
        "after_loose_bolts": sooner
        and {"every_hours": sooner.hours, "every_months": sooner.months, "every_days": sooner.days},
        "hours_per_day": records.timeline(bearing).hours_per_day(),
        "ever_loose": {
            ring: sorted({number for job in work for number in job.loose.get(ring, ())})
            for ring in {ring for job in work for ring in job.loose}
        },
        "bolt_work": [
            {"id": job.key, "at": job.at, "is_check": job.is_check, "loose": job.loose, "replaced": job.replaced}
            for job in wanted
        ],
    }


def trend_for_tablet(verdict: Verdict, timeline: Timeline) -> list[list[Any]]:
    """The measurements that a new forecast may rest on: the day, the hours, and the wear in mm at each point."""

    def hours(key: str) -> float | None:
        total = timeline.total_by_key.get(key)
        return None if total is None else float(timeline.on_current_meter(total))

    def wear(key: str) -> dict[str, float]:
        worn = {point.point: point.wear_by_measurement.get(key) for point in verdict.points}
        return {label: float(mm) for label, mm in worn.items() if mm is not None}

    return [[taken.day, hours(taken.key), wear(taken.key)] for taken in verdict.measurements[-2 * WINDOW :]]


def quantity_for_tablet(version: ProcedureVersion | None, verdict: Verdict, timeline: Timeline) -> dict[str, Any]:
    """What a procedure's quantity needs besides its verdict. It is empty for any other method."""
    if not (version and (quantity := version.quantity(verdict.method))):
        return {}
    last = next(filter(verdict.is_complete, reversed(verdict.measurements)), None)
    meter = last and float(timeline.on_current_meter(timeline.total_for(last.key, last.at)))
    return {
        "version_id": version.pk,
        "repeats": quantity.repeats,
        "widest_spread_mm": float(quantity.widest_spread_mm),
        "last_complete": last and {"measured_at": last.at, "meter": meter},
    }
