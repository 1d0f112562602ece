"""Lists the decisions, corrections and voidings that no manager has confirmed, for rules/evidence.py to weigh.

Confirmations store the keys made here, so their form must never change: a decision's id, `void:` and a voided record's
id, or `registration:` and the id of an audit entry.
"""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import takewhile
from typing import Any

from fleet.catalogue.wear_limits import TILTING
from fleet.models import Bearing
from fleet.rules.days import start_of
from inspections.condition.operations.given_procedures import ever_given
from inspections.condition.operations.in_force import baseline_decisions_of, history_of, registered_fields, standing
from inspections.condition.operations.stored_records import StoredRecords
from inspections.condition.rules import evidence
from inspections.condition.rules.evidence import Change, Unconfirmed, voided_key
from inspections.condition.rules.serials import gravity
from inspections.models.procedures import GivenProcedure
from inspections.models.rulings import Ruling
from inspections.wear.rules.procedures import method_key, quantity_name
from inspections.wear.rules.verdict import History, Verdict


def open_changes(records: StoredRecords, bearing: Bearing, history: History, verdict: Verdict) -> list[Change]:
    """Lists the changes that no manager has confirmed, whether or not they hide any wear yet."""
    kinds = (_procedures if quantity_name(history.method) else _limits, _baselines, _plans, _registrations)
    changes = [change for kind in kinds for change in kind(records, bearing, history)]
    voided = records.with_hours_run(bearing, records.voided_measurements[bearing.pk, method_key(history.method)])
    if not changes and not voided:
        return []
    confirmed = records.ruled(bearing, Ruling.Kind.CONFIRMATION)
    return [change for change in changes if change.key not in confirmed] + evidence.voiding_changes(
        verdict, voided, confirmed
    )


def hidden_wear(records: StoredRecords, bearing: Bearing, history: History, verdict: Verdict) -> list[Unconfirmed]:
    """The open changes that stand in the way of green."""
    found = evidence.unconfirmed(history, verdict, open_changes(records, bearing, history, verdict))
    key, planned = _points_ever_planned(records, bearing, history.method)
    if key and verdict.measurements:
        unplanned = () if quantity_name(history.method) else (verdict.baseline or verdict.measurements[0]).readings
        dropped = evidence.dropped_points(verdict, [*unplanned, *planned], key)
        found += [hidden for hidden in dropped if key not in records.ruled(bearing, Ruling.Kind.CONFIRMATION)]
    return found


def hidden_past(records: StoredRecords, bearing: Bearing, verdict: Verdict) -> list[Unconfirmed]:
    """Corrections of the serial number or the date that have cut the ring off from a worn earlier fitting."""
    return [
        Unconfirmed(Change(key, "registration"), verdict.method, earlier.evidence_status)
        for entry_id, before in records.registrations[bearing.pk].superseded.items()
        if (earlier := records.past(before).earlier)
        and earlier != records.past(bearing).earlier
        and gravity(earlier.evidence_status) > gravity(verdict.status)
        and (key := _registration_key(entry_id)) not in records.ruled(bearing, Ruling.Kind.CONFIRMATION)
        and not records.is_rebuilt(bearing)
    ]


def _limits(records: StoredRecords, bearing: Bearing, history: History) -> Iterator[Change]:
    own = [row for row in records.limits[bearing.pk] if row.method == history.method]
    carried = [row for predecessor in records.predecessors(bearing) for row in records.limits[predecessor.pk]]
    entered = standing([*own, *carried], method=history.method)
    if history.entered_limit:
        for other in (None, *(row.as_limit() for row in entered[1:])):
            yield Change(str(entered[0].pk), "limit", {"entered_limit": other})
    registered_at = records.registrations[bearing.pk].at
    for row in (*own, *carried):
        if row.method == history.method and row.voided_at and row.voided_at >= registered_at:
            yield Change(voided_key(row.pk), "limit", {"entered_limit": row.as_limit()})


def _procedures(records: StoredRecords, bearing: Bearing, history: History) -> Iterator[Change]:
    """How a quantity would read under an earlier or a voided procedure, or under a limit for tilting clearance."""
    method, rows = history.method, ever_given(records, bearing)
    held = standing(rows)
    if held:
        # A version that leaves this quantity's limit alone needs no confirmation of its own.
        alike = list(takewhile(lambda row: _figures(row, method) == _figures(held[0], method), held))
        key, quantity = str(alike[-1].pk), held[0].quantity(method)
        if any(former.is_tilt for row in rows if (former := row.quantity(method))):
            for fields in _tilting_limits(records, bearing, history):
                yield Change(key, "limit", fields)
        superseded = {_figures(row, method): row for row in held[len(alike) :] if row.quantity(method)}
        for row in superseded.values():
            yield Change(key, "limit", _limit_fields(row, history))
        decided = standing(baseline_decisions_of(records, bearing, method), accepted_id=None)
        if quantity and quantity.assumed_mm and history.assumed_baseline_mm and not decided:
            earlier = records.earlier_measurements(bearing, method)
            yield Change(key, "assumed_baseline", {"assumed_baseline_mm": None}, earlier)
    for row in rows:
        if row.voided_at and row.voided_at >= records.registrations[bearing.pk].at and row.quantity(method):
            yield Change(voided_key(row.pk), "limit", _limit_fields(row, history))


def _figures(given: GivenProcedure, method: str) -> tuple[Any, ...] | None:
    quantity = given.quantity(method)
    return (quantity.kind, quantity.limit_mm, quantity.assumed_mm, quantity.is_tilt) if quantity else None


def _limit_fields(given: Any, history: History) -> dict[str, Any]:
    quantity = given.quantity(history.method)
    assumed = {} if quantity.assumed_mm is None else {"assumed_baseline_mm": quantity.assumed_mm}
    return {"entered_limit": given.version.limit_of(quantity), **assumed}


def _tilting_limits(records: StoredRecords, bearing: Bearing, history: History) -> Iterator[dict[str, Any]]:
    tilting = history_of(records, bearing, TILTING)
    if tilting.maker_limit.basis != "none":
        unsaid = {} if history.maker_limit == tilting.maker_limit else {"maker_limit": tilting.maker_limit}
        yield {"entered_limit": None, **unsaid}
    if tilting.entered_limit:
        yield {"entered_limit": tilting.entered_limit}


def _points_ever_planned(records: StoredRecords, bearing: Bearing, method: str) -> tuple[str, list[str]]:
    """Returns the key of the latest change of plan, which is empty if there was none, and the points."""
    if quantity_name(method):
        plans = [
            (row, row.version.points) for row in ever_given(records, bearing) if row.version and row.quantity(method)
        ]
    else:
        plans = [(row, row.points) for row in records.plans[bearing.pk] if row.method == method]
    if not plans:
        return "", []
    latest, points = plans[0]
    if quantity_name(method) and not latest.voided_at:
        # A version that leaves the points alone needs no confirmation of its own.
        latest = list(takewhile(lambda plan: plan[1] == points and not plan[0].voided_at, plans))[-1][0]
    return voided_key(latest.pk) if latest.voided_at else str(latest.pk), [
        name for _row, names in plans for name in names
    ]


def _baselines(records: StoredRecords, bearing: Bearing, history: History) -> Iterator[Change]:
    rows = baseline_decisions_of(records, bearing, history.method)
    assumed = standing(rows, accepted_id=None)
    # Wear must not start again from zero on another machine.
    earlier = records.earlier_measurements(bearing, history.method) if standing(rows) else []
    for other in (None, *(row.assumed_mm for row in assumed[1:])) if assumed else ():
        yield Change(str(assumed[0].pk), "assumed_baseline", {"assumed_baseline_mm": other}, earlier)
    for row in rows:
        if row.accepted_id and not row.voided_at:
            others = history.accepted_baselines - {str(row.accepted_id)}
            yield Change(str(row.pk), "accepted_baseline", {"accepted_baselines": others}, earlier)
        elif row.voided_at and not row.accepted_id:
            yield Change(voided_key(row.pk), "assumed_baseline", {"assumed_baseline_mm": row.assumed_mm})


def _plans(records: StoredRecords, bearing: Bearing, history: History) -> Iterator[Change]:
    """Every point that was ever read is judged, so only the gauge's direction can hide wear."""
    rows = [row for row in records.plans[bearing.pk] if row.method == history.method]
    reversed_gauge = {"gauge_grows": not history.gauge_grows}
    if history.gauge_grows or standing(rows, gauge_grows=True):
        yield Change(str(standing(rows)[0].pk), "plan", reversed_gauge)
    elif voided := [row for row in rows if row.gauge_grows]:
        yield Change(voided_key(voided[0].pk), "plan", reversed_gauge)


def _registrations(records: StoredRecords, bearing: Bearing, history: History) -> Iterator[Change]:
    current = registered_fields(records, bearing, history.method)
    for entry_id, before in records.registrations[bearing.pk].superseded.items():
        fields = registered_fields(records, before, history.method)
        if more_hours := _hours_gained(records, before, bearing):
            fields["measurements"] = [
                replace(measured, hours_run=(measured.hours_run or 0) + more_hours) for measured in history.measurements
            ]
        if fields != current:
            yield Change(_registration_key(entry_id), "registration", fields)


def _hours_gained(records: StoredRecords, before: Bearing, bearing: Bearing) -> Decimal:
    """By how much a correction has raised the hours from which the ring's running is counted."""
    if before.hours_at_installation is None:
        return Decimal(0)
    hours = bearing.hours_at_installation
    if hours is None:
        hours = records.timeline(bearing).total_for("", start_of(bearing.not_before, records.zone))
    return hours - before.hours_at_installation


def _registration_key(entry_id: int) -> str:
    return f"registration:{entry_id}"
