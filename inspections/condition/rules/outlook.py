"""Joins the rules: from a bearing's judged evidence to its tasks, and from both to the causes against green."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from fleet.catalogue.spec import Spec
from fleet.rules.days import day_at
from fleet.rules.meter import Timeline
from inspections.condition.rules.green import Cause, Evidence, causes_of, methods_in_use
from inspections.planning.rules.lay_ups import Idle
from inspections.upkeep.rules import schedule
from inspections.upkeep.rules.intervals import (
    BOLT_CHECK,
    SAFETY_TASKS,
    WEAR_MEASUREMENT,
    Interval,
    intervals_for,
    with_calendar_limits,
)
from inspections.upkeep.rules.schedule import Done, Due
from inspections.wear.rules.forecast import Forecast
from inspections.wear.rules.verdict import Verdict, closing_measurements


@dataclass(frozen=True)
class Upkeep:
    """What a schedule depends on, besides the evidence."""

    spec: Spec
    duty: str
    timeline: Timeline
    installed: Done
    registered_at: datetime
    services: Mapping[str, Sequence[Done]] = field(default_factory=dict)  # by task
    chosen: Mapping[str, Interval] = field(default_factory=dict)
    caps: Mapping[str, Interval] = field(default_factory=dict)
    idle: Sequence[Idle] = ()
    called_at: datetime | None = None  # the latest symptom that calls for an inspection
    installation_known: bool = True  # if not, the moment of `installed` means nothing


@dataclass(frozen=True)
class Planned:
    interval: Interval
    due: Due
    done_before: bool
    unrecorded_until: datetime | None = None  # the registration, if it fell due before that with no record


def outlook(evidence: Evidence, upkeep: Upkeep | None, now: datetime) -> tuple[dict[str, Planned], list[Cause]]:
    """The tasks and the causes. `evidence` comes without dues; a retired bearing has no `upkeep`."""
    tasks = _tasks(evidence, upkeep, now) if upkeep else {}
    dues = {task: planned.due for task, planned in tasks.items()}
    unrecorded = frozenset(task for task, planned in tasks.items() if planned.unrecorded_until)
    return tasks, causes_of(replace(evidence, dues=dues, unrecorded=unrecorded))


def soonest_forecast(overall: Verdict, verdicts: Iterable[Verdict], forecasts: Mapping[str, Forecast]) -> Forecast:
    """The forecast that reaches its limit first, among the methods in use."""
    own = forecasts[overall.method]
    in_use = (forecasts[verdict.method] for verdict in methods_in_use(verdicts))
    dated = [outcome for outcome in in_use if outcome.earliest_on and own.outcome != "reached"]
    return min(dated, key=lambda outcome: outcome.earliest_on or date.max, default=own)


def intervals_given(evidence: Evidence, upkeep: Upkeep) -> dict[str, Interval]:
    """The interval of each task, shortened as the wear, its forecast and loose bolts demand."""
    return _intervals(evidence, upkeep, _last_done(evidence, upkeep))


def _last_done(evidence: Evidence, upkeep: Upkeep) -> dict[str, Done]:
    measured = [Done(measured.key, measured.at) for measured in closing_measurements(evidence.verdicts)]
    work = {**upkeep.services, WEAR_MEASUREMENT: measured}
    return {task: _latest(times, upkeep.timeline) for task, times in work.items() if times}


def _intervals(evidence: Evidence, upkeep: Upkeep, done: Mapping[str, Done]) -> dict[str, Interval]:
    soonest = soonest_forecast(evidence.overall, evidence.verdicts, evidence.forecasts)
    limit_on = soonest.earliest_on if WEAR_MEASUREMENT in done else None
    counts_hours = upkeep.timeline.has_meter or upkeep.timeline.estimated_per_day
    return intervals_for(
        upkeep.spec,
        upkeep.duty,
        wear_status=evidence.overall.status,
        bolts_checked=BOLT_CHECK in done,
        chosen=upkeep.chosen if counts_hours else with_calendar_limits(upkeep.spec, upkeep.duty, upkeep.chosen),
        caps=upkeep.caps,
        wear_share=max(filter(None, (verdict.share for verdict in evidence.verdicts)), default=None),
        days_to_limit=(limit_on - day_at(done[WEAR_MEASUREMENT].at, evidence.zone)).days if limit_on else None,
        bolts_loose=evidence.bolts.loose is not None,
    )


def _tasks(evidence: Evidence, upkeep: Upkeep, now: datetime) -> dict[str, Planned]:
    zone, timeline, called_at = evidence.zone, upkeep.timeline, upkeep.called_at
    done = _last_done(evidence, upkeep)
    intervals = _intervals(evidence, upkeep, done)
    tasks = {}
    for task, interval in intervals.items():
        last = done.get(task, upkeep.installed)
        if task in done or upkeep.installation_known:
            due = schedule.next_due(interval, last, timeline, zone, now, task=task, idle=upkeep.idle)
            unrecorded = task not in done and schedule.fell_due_before(upkeep.registered_at, due, timeline)
        else:
            due, unrecorded = schedule.due_at_registration(min(upkeep.registered_at, now), zone), True
        if task in SAFETY_TASKS and called_at and (task not in done or last.at < called_at):
            due = schedule.called_for(due, called_at, zone, now)
        tasks[task] = Planned(interval, due, task in done, upkeep.registered_at if unrecorded else None)
    return tasks


def _latest(times: Sequence[Done], timeline: Timeline) -> Done:
    """The latest time that a task was done. Of several at the same moment, the one with the most hours counts."""
    last_at = max(done.at for done in times)
    return max((done for done in times if done.at == last_at), key=lambda done: timeline.total_for(*done))
