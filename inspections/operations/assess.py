"""Reads a machine's records and puts them through the rules. Writes nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from fleet.catalogue.wear_limits import METHODS
from fleet.models import Bearing, Machine
from fleet.operations.meters import load_timeline
from fleet.rules.days import day_at, start_of
from fleet.rules.meter import Timeline
from inspections.operations import machine_queries as stored
from inspections.rules.forecast import Forecast, forecast
from inspections.rules.intervals import BOLT_CHECK, WEAR_MEASUREMENT, Interval, intervals_for
from inspections.rules.lay_ups import Idle
from inspections.rules.schedule import Done, Due, next_due
from inspections.rules.wear import History, Measured, Verdict, judge, overall


@dataclass(frozen=True)
class Planned:
    interval: Interval
    due: Due
    done_before: bool


@dataclass(frozen=True)
class Assessment:
    bearing: Bearing
    timeline: Timeline
    histories: dict[str, History]  # by method
    verdicts: dict[str, Verdict]
    overall: Verdict
    tasks: dict[str, Planned]

    @cached_property
    def forecasts(self) -> dict[str, Forecast]:
        return {method: forecast(verdict, self.timeline) for method, verdict in self.verdicts.items()}

    @property
    def forecast(self) -> Forecast:
        """The sooner of the two methods'."""
        own = self.forecasts[self.overall.method]
        dated = [one for one in self.forecasts.values() if one.earliest_on and own.outcome != "reached"]
        return min(dated, key=lambda one: one.earliest_on or date.max, default=own)


def assess_bearing(bearing: Bearing, now: datetime) -> Assessment:
    return assess(bearing.machine, [bearing], load_timeline(bearing.machine), now)[0]


def assess(machine: Machine, bearings: Sequence[Bearing], timeline: Timeline, now: datetime) -> list[Assessment]:
    """The number of queries does not depend on the number of bearings or records."""
    zone = machine.site.zone
    histories = load_histories(bearings, zone)
    services = _last_services(bearings, timeline)
    chosen = _chosen_intervals(machine, bearings)
    idle = [Idle(*days) for days in stored.lay_ups_of_machines([machine.pk])]
    assessments = []
    for bearing in bearings:
        verdicts = {method: judge(history) for method, history in histories[bearing.pk].items()}
        worst = overall(list(verdicts.values()))
        done = services[bearing.pk]
        for verdict in verdicts.values():
            for measured in filter(verdict.is_complete, verdict.measurements):
                _keep_latest(done, WEAR_MEASUREMENT, Done(measured.key, measured.at), timeline)
        installed = Done(bearing.installation_key, start_of(bearing.installed_on, zone))
        intervals = intervals_for(
            bearing.spec,
            bearing.duty,
            wear_status=worst.status,
            bolts_checked=BOLT_CHECK in done,
            chosen=chosen[None] | chosen[bearing.pk],
        )
        tasks = {
            task: Planned(
                interval,
                next_due(interval, done.get(task, installed), timeline, zone, now, task=task, idle=idle),
                task in done,
            )
            for task, interval in intervals.items()
            if not bearing.retired_on
        }
        assessments.append(Assessment(bearing, timeline, histories[bearing.pk], verdicts, worst, tasks))
    return assessments


def load_histories(bearings: Sequence[Bearing], zone: ZoneInfo) -> dict[int, dict[str, History]]:
    """By bearing and method."""
    ids = [bearing.pk for bearing in bearings]
    measurements = _measurements(ids, zone)
    decided: dict[tuple[int, str], dict[str, Any]] = defaultdict(dict)
    # Each of these comes newest first.
    for limit in stored.limits(ids):
        decided[limit.bearing_id, limit.method].setdefault("entered_limit", limit.as_limit())
    for plan in stored.plans(ids):
        decided[plan.bearing_id, plan.method].setdefault("planned_points", plan.points)
        decided[plan.bearing_id, plan.method].setdefault("gauge_grows", plan.gauge_grows)
    for ruling in stored.baseline_decisions(ids):
        options = decided[ruling.bearing_id, ruling.method]
        if ruling.accepted_id:
            options["accepted_baselines"] = options.get("accepted_baselines", frozenset()) | {str(ruling.accepted_id)}
        else:
            options.setdefault("assumed_baseline_mm", ruling.assumed_mm)
    return {
        bearing.pk: {
            method: History(
                method,
                bearing.installed_on,
                bearing.maker_limit(method),
                measurements[bearing.pk, method],
                **decided[bearing.pk, method],
            )
            for method in METHODS
        }
        for bearing in bearings
    }


def _measurements(bearing_ids: list[int], zone: ZoneInfo) -> dict[tuple[int, str], list[Measured]]:
    # Measurements first: each one seen then has all its readings, also while others are being recorded.
    rows = stored.measurements(bearing_ids)
    readings: dict[Any, dict] = defaultdict(dict)
    for key, point, value in stored.point_readings(bearing_ids):
        readings[key][point] = value
    found = defaultdict(list)
    for key, bearing_id, method, at, *details in rows:
        if key in readings:
            found[bearing_id, method].append(Measured(str(key), at, day_at(at, zone), readings[key], *details))
    return found


def _last_services(bearings: Sequence[Bearing], timeline: Timeline) -> dict[int, dict[str, Done]]:
    last: dict[int, dict[str, Done]] = defaultdict(dict)
    for bearing_id, task, key, at in stored.latest_services([bearing.pk for bearing in bearings]):
        _keep_latest(last[bearing_id], task, Done(str(key), at), timeline)
    return last


def _keep_latest(last: dict[str, Done], task: str, done: Done, timeline: Timeline) -> None:
    held = last.get(task)
    if (
        held is None
        or done.at > held.at
        or (done.at == held.at and timeline.total_for(*done) > timeline.total_for(*held))
    ):
        last[task] = done


def _chosen_intervals(machine: Machine, bearings: Sequence[Bearing]) -> dict[int | None, dict[str, Interval]]:
    """By bearing; the site's are under None."""
    chosen: dict[int | None, dict[str, Interval]] = defaultdict(dict)
    for row in stored.intervals_of_sites([machine.site_id]) + stored.intervals([bearing.pk for bearing in bearings]):
        chosen[row.bearing_id].setdefault(row.task, row.as_interval())
    return chosen
