"""The little of a bearing's past that the tablet shows. Nothing is judged from it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from inspections.field.rules import steps
from inspections.upkeep.rules.loose_bolts import BoltWork
from inspections.wear.rules.verdict import Verdict

MEASUREMENTS, BOLT_CHECKS = 5, 3


def recent_wear(verdict: Verdict) -> list[dict[str, Any]]:
    """Oldest first, each with the most wear that any point had shown by then, since steel does not heal."""
    worn: list[Decimal] = []
    rows = []
    for taken in verdict.measurements:
        worn += [wear for point in verdict.points if (wear := point.wear_by_measurement.get(taken.key)) is not None]
        is_baseline = verdict.baseline is not None and taken.key == verdict.baseline.key
        rows.append({"day": taken.day, "baseline": is_baseline, "wear": steps(max(worn, default=None))})
    return rows[-MEASUREMENTS:]


def loose_before(work: Sequence[BoltWork]) -> list[dict[str, Any]]:
    """The latest work that found loose bolts, oldest first."""
    found = sorted((job for job in work if job.loose), key=lambda job: job.at)
    return [{"day": job.day, "loose": job.loose} for job in found[-BOLT_CHECKS:]]
