"""Which of a position's decisions hold for the ring that is in it. Writes nothing.

Limits, procedures and intervals stay with the position when its ring is replaced. On a ring of another type they can
only tighten its maker's, until a planner enters them for that ring.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from fleet.catalogue.wear_limits import TILTING, Limit
from fleet.models import Bearing
from fleet.operations.earlier import former_sites
from inspections.condition.operations import machine_queries as stored
from inspections.condition.operations.given_procedures import ever_given, given_in_force, methods_of
from inspections.condition.operations.stored_records import StoredRecords
from inspections.findings.rules.gears import Range, gear_range
from inspections.models import ChosenInterval
from inspections.upkeep.rules.intervals import FIRST_BOLT_CHECK, Interval
from inspections.wear.rules.loosening import is_stricter_than_makers
from inspections.wear.rules.procedures import method_key, quantity_name
from inspections.wear.rules.verdict import GAUGE_RESOLUTION_MM, History


def standing(rows: Iterable[Any], **fields: Any) -> list[Any]:
    """The rows that are not voided and have these values."""
    return [row for row in rows if not row.voided_at and all(getattr(row, k) == v for k, v in fields.items())]


def histories_of(records: StoredRecords, bearing: Bearing) -> dict[str, History]:
    return {method: history_of(records, bearing, method) for method in methods_of(records, bearing)}


def history_of(records: StoredRecords, bearing: Bearing, method: str) -> History:
    plan = next(iter(standing(records.plans[bearing.pk], method=method)), None)
    rulings = standing(baseline_decisions_of(records, bearing, method))
    history = History(
        method,
        measurements=records.with_hours_run(bearing, records.measurements[bearing.pk, method_key(method)]),
        planned_points=plan.points if plan else (),
        gauge_grows=bool(plan and plan.gauge_grows),
        assumed_baseline_mm=next((row.assumed_mm for row in rulings if not row.accepted_id), None),
        accepted_baselines=frozenset(str(row.accepted_id) for row in rulings if row.accepted_id),
        **registered_fields(records, bearing, method),
    )
    if quantity_name(method):
        return _under_procedure(records, bearing, history)
    if own := standing(records.limits[bearing.pk], method=method):
        return replace(history, entered_limit=own[0].as_limit())
    limit = carried_limit(records, bearing, method)
    applies = limit and (limit.carried == "same_type" or is_stricter_than_makers(history, limit))
    return replace(history, entered_limit=limit) if applies else history


def baseline_decisions_of(records: StoredRecords, bearing: Bearing, method: str) -> list[Any]:
    """Voided ones too."""
    return [row for row in records.baseline_decisions[bearing.pk] if method_key(row.method) == method_key(method)]


def _under_procedure(records: StoredRecords, bearing: Bearing, history: History) -> History:
    """A quantity's points, gauge and limit are those of the procedure in force. A dropped quantity has none."""
    given = given_in_force(records, bearing)
    if not (given and (version := given.version) and (quantity := version.quantity(history.method))):
        return history
    history = replace(
        history,
        planned_points=version.points,
        gauge_resolution_mm=version.gauge_resolution_mm or GAUGE_RESOLUTION_MM,
        required_since=min(row.received_at for row in standing(ever_given(records, bearing)) if row.version),
    )
    carried = (
        "" if given.bearing_id == bearing.pk else "same_type" if _same_type(records, given, bearing) else "other_type"
    )
    limit = replace(version.limit_of(quantity), carried=carried)
    assumed = quantity.assumed_mm if history.assumed_baseline_mm is None else history.assumed_baseline_mm
    if carried == "other_type" and not is_stricter_than_makers(replace(history, assumed_baseline_mm=assumed), limit):
        return history
    return replace(history, entered_limit=limit, assumed_baseline_mm=assumed)


def _maker_limit(records: StoredRecords, bearing: Bearing, method: str) -> Limit:
    """Of a procedure's quantities, only a tilt can be compared with what the bearing's maker allows."""
    if not quantity_name(method):
        return bearing.maker_limit(method)
    given = given_in_force(records, bearing)
    if not (given and (quantity := given.quantity(method))):
        return Limit("none", why_none="not_in_procedure")
    return bearing.maker_limit(TILTING) if quantity.is_tilt else Limit("none", why_none="no_table")


def registered_fields(records: StoredRecords, bearing: Bearing, method: str) -> dict[str, Any]:
    """What a History takes from the registration."""
    return {
        "installed_on": bearing.installed_on,
        "maker_limit": _maker_limit(records, bearing, method),
        "fitted_new": bearing.fitted_new and records.past(bearing).earlier is None,
        "preloaded": bearing.preloaded,
    }


def carried_limit_row(records: StoredRecords, bearing: Bearing, method: str) -> Any:
    rows = (
        row
        for predecessor in records.predecessors(bearing)
        for row in standing(records.limits[predecessor.pk], method=method)
    )
    return next(rows, None)


def carried_limit(records: StoredRecords, bearing: Bearing, method: str) -> Limit | None:
    """The position's limit from an earlier ring, whether or not it applies."""
    row = carried_limit_row(records, bearing, method)
    if row is None:
        return None
    return replace(row.as_limit(), carried="same_type" if _same_type(records, row, bearing) else "other_type")


def gear_range_of(records: StoredRecords, bearing: Bearing, kind: str) -> Range | None:
    row = gear_limit_row(records, bearing, kind)
    return gear_range(bearing.spec, kind, row.as_range()) if row else gear_range(bearing.spec, kind)


def gear_limit_row(records: StoredRecords, bearing: Bearing, kind: str) -> Any:
    """The entered limit that applies, if any. One from a ring of another type never loosens the maker's."""
    makers = gear_range(bearing.spec, kind)
    for owner in (bearing, *records.predecessors(bearing)):
        for row in standing(records.gear_limits[owner.pk], kind=kind):
            looser = makers and makers.high_mm is not None and row.limit_mm > makers.high_mm
            return None if looser and not _same_type(records, row, bearing) else row
    return None


class SiteIntervals:
    """The intervals chosen for a machine's site, and those that the machine has brought from its former sites."""

    def __init__(self, machine_id: int, site_id: int) -> None:
        self.left = former_sites(machine_id, site_id)
        rows = stored.intervals_of_sites([site_id, *self.left], voided_too=True)[::-1]
        self.here = {row.task: row.as_interval() for row in standing(rows, site_id=site_id)}
        self.brought: dict[tuple[int, str], ChosenInterval] = {
            (row.site_id, row.task): row
            for row in rows
            if (moved_at := self.left.get(row.site_id)) and row.received_at <= moved_at <= (row.voided_at or moved_at)
        }


def interval_rows(records: StoredRecords, bearing: Bearing) -> list[tuple[ChosenInterval, bool]]:
    """The position's chosen interval for each task, and whether it replaces the maker's or can only shorten it."""
    rows = {row.task: (row, True) for row in standing(records.intervals[bearing.pk])[::-1]}
    # A planner drops a carried interval by choosing it for this ring and voiding that.
    dropped = {_figures(row) for row in records.intervals[bearing.pk] if row.voided_at}
    for predecessor in records.predecessors(bearing):
        for row in standing(records.intervals[predecessor.pk]):
            if row.task not in rows and _figures(row) not in dropped:
                rows[row.task] = row, _same_type(records, row, bearing)
    return list(rows.values())


def intervals_of(
    records: StoredRecords, bearing: Bearing, sites: SiteIntervals
) -> tuple[dict[str, Interval], dict[str, Interval]]:
    """Returns two tables by task: the intervals that replace the maker's, and those that can only shorten them."""
    own: dict[str, Interval] = {}
    caps: dict[str, Interval] = {}
    for row, replaces in interval_rows(records, bearing):
        remark = "" if row.bearing_id == bearing.pk else _("kept from the ring before")
        (own if replaces else caps)[row.task] = row.as_interval(remark)
    earlier = records.predecessors(bearing)
    first_registered = min(records.registrations[ring.pk].at for ring in (bearing, *earlier))
    for (site_id, task), row in sites.brought.items():
        if task not in own and first_registered <= sites.left[site_id]:
            brought = row.as_interval(_("kept from the machine's former site"))
            caps[task] = caps.get(task, brought).no_longer_than(brought)
    of_manual: dict[str, Interval] = {}
    if (given := given_in_force(records, bearing)) and given.version:
        for task, interval in given.version.intervals_by_task().items():
            if task == FIRST_BOLT_CHECK or (task not in own and not _same_type(records, given, bearing)):
                caps[task] = caps.get(task, interval).no_longer_than(interval)
            else:  # a site's interval is for all its machines, so it can only shorten one manual's
                of_manual[task] = interval.no_longer_than(sites.here.get(task, interval))
    return sites.here | of_manual | own, caps


def _figures(row: ChosenInterval) -> tuple[Any, ...]:
    return row.task, row.hours, row.months, row.days, row.fixed_from


def _same_type(records: StoredRecords, row: Any, bearing: Bearing) -> bool:
    owner = next(ring for ring in records.bearings if ring.pk == row.bearing_id)
    return (owner.maker, owner.designation) == (bearing.maker, bearing.designation)
