"""Reads a machine's records and puts them through the rules. Writes nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from fleet.catalogue.wear_limits import METHODS
from fleet.models import Bearing, Machine
from fleet.operations.meters import load_timeline
from fleet.rules.days import day_at, start_of
from fleet.rules.meter import Timeline
from inspections.models.rulings import Ruling
from inspections.operations import machine_queries as stored
from inspections.operations.in_force import SiteIntervals, history_of, intervals_of
from inspections.operations.other_evidence import bolts_of, findings_and_checks, inspection_called_at
from inspections.operations.paperwork import hidden_past, hidden_wear
from inspections.operations.stored_records import StoredRecords
from inspections.rules import schedule
from inspections.rules.condition import Cause, Evidence, causes_of, methods_in_use
from inspections.rules.forecast import Forecast, forecast
from inspections.rules.intervals import BOLT_CHECK, SAFETY_TASKS, WEAR_MEASUREMENT, Interval, intervals_for
from inspections.rules.lay_ups import Idle
from inspections.rules.schedule import Done, Due
from inspections.rules.serials import Past
from inspections.rules.wear import History, Verdict, closing_measurements, judge, no_better_than, overall, severity


@dataclass(frozen=True)
class Planned:
    interval: Interval
    due: Due
    done_before: bool
    unrecorded_until: datetime | None = None  # the registration, if it fell due before that with no record


@dataclass(frozen=True)
class Assessment:
    bearing: Bearing
    timeline: Timeline
    histories: dict[str, History]  # by method
    verdicts: dict[str, Verdict]
    overall: Verdict
    tasks: dict[str, Planned]
    causes: list[Cause] = field(default_factory=list)  # also those that time has yet to bring on
    past: Past = field(default_factory=Past)
    evidence_status: str = ""  # what the records would give without unconfirmed changes

    @cached_property
    def forecasts(self) -> dict[str, Forecast]:
        return {method: forecast(verdict, self.timeline) for method, verdict in self.verdicts.items()}

    @property
    def forecast(self) -> Forecast:
        """The soonest of the methods in use."""
        own = self.forecasts[self.overall.method]
        in_use = (self.forecasts[verdict.method] for verdict in methods_in_use(self.verdicts.values()))
        dated = [one for one in in_use if one.earliest_on and own.outcome != "reached"]
        return min(dated, key=lambda one: one.earliest_on or date.max, default=own)


def assess_bearing(bearing: Bearing, now: datetime) -> Assessment:
    return assess(bearing.machine, [bearing], load_timeline(bearing.machine), now)[0]


def assess(
    machine: Machine, bearings: Sequence[Bearing], timeline: Timeline, now: datetime, *, are_all: bool = False
) -> list[Assessment]:
    """The number of queries does not depend on the number of bearings or records.

    `are_all` saves a query when `bearings` are all those of the machine.
    """
    every = bearings if are_all else stored.bearings_of_machines([machine.pk])
    assessor = _Assessor(machine, StoredRecords(every, machine.site.zone, {machine.pk: timeline}), timeline, now)
    return [assessor.assess(bearing) for bearing in bearings]


def load_histories(bearings: Sequence[Bearing], zone: ZoneInfo) -> dict[int, dict[str, History]]:
    """By bearing and method."""
    records = StoredRecords.around(bearings, zone)
    return {bearing.pk: {method: history_of(records, bearing, method) for method in METHODS} for bearing in bearings}


class _Assessor:
    def __init__(self, machine: Machine, records: StoredRecords, timeline: Timeline, now: datetime) -> None:
        self.records, self.timeline, self.now, self.zone = records, timeline, now, records.zone
        self.site_intervals = SiteIntervals(machine.pk, machine.site_id)
        self.idle = [Idle(*days) for days in stored.lay_ups_of_machines([machine.pk])]
        self.services: dict[int, dict[str, list[Done]]] = defaultdict(lambda: defaultdict(list))
        for bearing_id, task, key, at in stored.latest_services(records.ids):
            self.services[bearing_id][task].append(Done(str(key), at))

    def assess(self, bearing: Bearing) -> Assessment:
        records, past = self.records, self.records.past(bearing)
        # A rebuild wipes out what other fittings have shown.
        known = Past() if (past.earlier or past.disputed) and records.is_rebuilt(bearing) else past
        left_with = known.earlier.wear_status if known.earlier else ""
        histories = {method: history_of(records, bearing, method) for method in METHODS}
        judged = [judge(history) for history in histories.values()]
        verdicts = {one.method: no_better_than(one, left_with) if one.measurements else one for one in judged}
        worst = no_better_than(overall(judged), left_with)

        unconfirmed = hidden_past(records, bearing, worst)
        for method, history in histories.items():
            unconfirmed += hidden_wear(records, bearing, history, verdicts[method])
        inherited = known.earlier.evidence_status if known.earlier else ""
        evidence_status = max(worst.status, inherited, *(one.status for one in unconfirmed), key=severity)
        assessment = Assessment(bearing, self.timeline, histories, verdicts, worst, {}, [], past, evidence_status)

        bolts = bolts_of(records, bearing)
        if not bearing.retired_on:
            assessment.tasks.update(self._tasks(assessment, bolts_loose=bolts.loose is not None))
        evidence = Evidence(
            self.zone,
            worst,
            list(verdicts.values()),
            {task: planned.due for task, planned in assessment.tasks.items()},
            assessment.forecasts,
            bolts=bolts,
            trend_only=frozenset(records.ruled(bearing, Ruling.Kind.TREND_ONLY)),
            unconfirmed=unconfirmed,
            past=known,
            **findings_and_checks(records, bearing),
        )
        assessment.causes.extend(causes_of(evidence))
        return assessment

    def _tasks(self, assessment: Assessment, *, bolts_loose: bool) -> dict[str, Planned]:
        bearing, timeline, verdicts = assessment.bearing, self.timeline, list(assessment.verdicts.values())
        measured = [Done(one.key, one.at) for one in closing_measurements(verdicts)]
        done: dict[str, Any] = {
            task: self._latest(times)
            for task, times in {**self.services[bearing.pk], WEAR_MEASUREMENT: measured}.items()
            if times
        }
        limit_on = assessment.forecast.earliest_on if measured else None
        chosen, caps = intervals_of(self.records, bearing, self.site_intervals)
        intervals = intervals_for(
            bearing.spec,
            bearing.duty,
            wear_status=assessment.overall.status,
            bolts_checked=BOLT_CHECK in done,
            chosen=chosen,
            caps=caps,
            wear_share=max(filter(None, (one.share for one in verdicts)), default=None),
            days_to_limit=(limit_on - day_at(done[WEAR_MEASUREMENT].at, self.zone)).days if limit_on else None,
            bolts_loose=bolts_loose,
        )
        installed = Done(bearing.installation_key, start_of(bearing.installed_on, self.zone))
        registered_at = self.records.registrations[bearing.pk].at
        called_at = inspection_called_at(self.records, bearing)
        tasks = {}
        for task, interval in intervals.items():
            last = done.get(task, installed)
            due = schedule.next_due(interval, last, timeline, self.zone, self.now, task=task, idle=self.idle)
            unrecorded = task not in done and schedule.fell_due_before(registered_at, due, timeline)
            if task in SAFETY_TASKS and called_at and (task not in done or last.at < called_at):
                due = schedule.called_for(due, called_at, self.zone, self.now)
            tasks[task] = Planned(interval, due, task in done, registered_at if unrecorded else None)
        return tasks

    def _latest(self, times: list[Done]) -> Done:
        """Of several at one moment, the one at the most hours."""
        last_at = max(one.at for one in times)
        return max((one for one in times if one.at == last_at), key=lambda one: self.timeline.total_for(*one))
