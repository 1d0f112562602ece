"""A verdict improves only on evidence: finds the paperwork that makes it better than the readings do.

Each change that nobody has confirmed offers another way to read the records. Every mix of those is judged, so two
changes cannot hide between them what neither hides alone, and the order in which they arrived cannot matter.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import product
from typing import Any

from inspections.wear.rules.verdict import History, Measured, Verdict, judge, point_key, severity

DROPPED_POINT_SHARE = Decimal("0.5")


@dataclass(frozen=True)
class Change:
    """A decision, correction or voiding, with how the records would read without it."""

    key: str  # what a manager confirms; several are separated by spaces
    kind: str  # its cause is called `unconfirmed_` and this
    otherwise: Mapping[str, Any] = field(default_factory=dict)  # fields of History
    restored: Sequence[Measured] = ()  # voided measurements, or those of an earlier fitting


@dataclass(frozen=True)
class Unconfirmed:
    change: Change
    method: str
    status: str  # that the records would give without it


def voided_key(record_key: object) -> str:
    return f"void:{record_key}"


def unconfirmed(history: History, verdict: Verdict, changes: Sequence[Change]) -> list[Unconfirmed]:
    """The changes without which the records would give `watch` or worse, and worse than `verdict`."""
    worst: dict[str, Unconfirmed] = {}
    telling: list[tuple[set[int], int]] = []
    for mix in mixes_of(changes):
        other = judge(without(history, mix))
        gravity, members = severity(other.status), set(map(id, mix))
        if gravity <= severity(verdict.status) or not _baselines_count(mix, other):
            continue
        # A change is to blame only if the mix is less grave without it.
        if any(smaller <= members and found >= gravity for smaller, found in telling):
            continue
        telling.append((members, gravity))
        for change in mix:
            if change.key not in worst or gravity > severity(worst[change.key].status):
                worst[change.key] = Unconfirmed(change, history.method, other.status)
    return list(worst.values())


def without(history: History, changes: Sequence[Change]) -> History:
    fields = {name: value for change in changes for name, value in change.otherwise.items()}
    measurements = {measured.key: measured for measured in fields.pop("measurements", history.measurements)}
    # Of a measurement that comes back twice, the baseline stays.
    restored = sorted(
        (measured for change in changes for measured in change.restored), key=lambda measured: measured.baseline
    )
    measurements |= {measured.key: measured for measured in restored}
    return replace(history, **fields, measurements=list(measurements.values()))


def voiding_changes(verdict: Verdict, voided: Sequence[Measured], confirmed: Collection[str]) -> list[Change]:
    """A voided measurement counts until it is measured again. A voided baseline counts until it is confirmed."""
    voided = sorted(
        (measured for measured in voided if voided_key(measured.key) not in confirmed),
        key=lambda measured: (measured.at, measured.key),
    )
    changes = [
        Change(voided_key(measured.key), "voided_baseline", restored=[measured])
        for measured in voided
        if measured.baseline
    ]
    if unanswered := not_measured_again(verdict, voided):
        key = " ".join(voided_key(measured.key) for measured in unanswered)
        changes.append(Change(key, "voided_measurement", restored=unanswered))
    return changes


def not_measured_again(verdict: Verdict, measurements: Sequence[Measured]) -> list[Measured]:
    """Those that no later, complete measurement in `verdict` answers, as plain readings."""
    complete = list(filter(verdict.is_complete, verdict.measurements))
    # Counting points keeps a shorter measurement from becoming the plan, and so from passing for a complete one.
    return [
        replace(measured, baseline=False)
        for measured in measurements
        if not any(later.at > measured.at and len(later.readings) >= len(measured.readings) for later in complete)
    ]


def dropped_points(verdict: Verdict, former_points: Collection[str], plan_key: str) -> list[Unconfirmed]:
    """A point that had used half its limit cannot simply be left out of the plan."""
    former = set(map(point_key, former_points))
    dropped = [
        point.point
        for point in verdict.points
        if point.point not in verdict.plan
        and point_key(point.point) in former
        and (point.share or 0) >= DROPPED_POINT_SHARE
    ]
    change = Change(plan_key, "dropped_point", {"planned_points": [*verdict.plan, *dropped]})
    return [Unconfirmed(change, verdict.method, verdict.status)] if dropped else []


def mixes_of(changes: Sequence[Change]) -> Iterator[tuple[Change, ...]]:
    """At most one change of each kind, the smallest mixes first."""
    by_kind: dict[str, list[Change | None]] = {}
    for change in changes:
        by_kind.setdefault(change.kind, [None]).append(change)
    mixes = (tuple(filter(None, mix)) for mix in product(*by_kind.values()))
    return iter(sorted(filter(None, mixes), key=len))


def _baselines_count(mix: Sequence[Change], other: Verdict) -> bool:
    """A voided baseline hid wear only if wear is counted from it. Otherwise it is one more voided reading."""
    counted_from = other.baseline if other.governing and other.governing.origin in ("baseline", "late") else None
    return all(
        counted_from is not None and counted_from.key == change.restored[0].key
        for change in mix
        if change.kind == "voided_baseline"
    )
