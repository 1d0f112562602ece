"""The intervals that a bearing had at an earlier moment: today's schedule rules, given only the records until then."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from fleet.rules.meter import Timeline
from inspections.condition.rules.green import Evidence
from inspections.condition.rules.outlook import Upkeep, intervals_given
from inspections.upkeep.rules.intervals import BOLT_CHECK, SAFETY_TASKS, WEAR_MEASUREMENT, Interval
from inspections.upkeep.rules.loose_bolts import BoltWork, bolt_state
from inspections.wear.rules.forecast import forecast
from inspections.wear.rules.verdict import History, judge, overall


class Choice(NamedTuple):
    """An interval that a planner chose, and the time for which it stood."""

    task: str
    interval: Interval
    since: datetime
    until: datetime | None


class PastSchedule:
    """Changing an interval today rewrites no history. Of `choices` that stood together, the first holds."""

    def __init__(
        self,
        upkeep: Upkeep,
        zone: ZoneInfo,
        histories: Sequence[History],
        bolt_work: Sequence[BoltWork],
        choices: Sequence[Choice],
    ) -> None:
        self.upkeep, self.zone, self.histories = upkeep, zone, histories
        self.bolt_work, self.choices = bolt_work, choices
        self._routine: dict[tuple[str, Choice | None], Interval | None] = {}

    def interval(self, task: str, at: datetime) -> Interval | None:
        standing = (one for one in self.choices if one.task == task and one.since <= at)
        choice = next((one for one in standing if not one.until or at < one.until), None)
        if task in SAFETY_TASKS:
            return self._work_out(task, at, choice)
        # No evidence shortens greasing, which is most of the records.
        if (task, choice) not in self._routine:
            self._routine[task, choice] = self._work_out(task, at, choice)
        return self._routine[task, choice]

    def _work_out(self, task: str, at: datetime, choice: Choice | None) -> Interval | None:
        # Judging wear takes long, and only the measuring interval depends on it.
        measures = task == WEAR_MEASUREMENT
        timeline = _until(self.upkeep.timeline, at) if measures else self.upkeep.timeline
        verdicts = [
            judge(replace(history, measurements=[one for one in history.measurements if measures and one.at < at]))
            for history in self.histories
        ]
        evidence = Evidence(
            self.zone,
            overall(verdicts),
            verdicts,
            forecasts={verdict.method: forecast(verdict, timeline) for verdict in verdicts},
            # The bolts' number and the day of fitting decide on a stop, not on the next check.
            bolts=bolt_state([work for work in self.bolt_work if work.at < at], {}, None),
        )
        upkeep = replace(
            self.upkeep,
            timeline=timeline,
            services={BOLT_CHECK: [done for done in self.upkeep.services.get(BOLT_CHECK, ()) if done.at < at]},
            chosen={task: choice.interval} if choice else {},
        )
        return intervals_given(evidence, upkeep).get(task)


def _until(timeline: Timeline, at: datetime) -> Timeline:
    readings = [reading for reading in timeline.readings if reading.at < at]
    return replace(timeline, readings=readings, totals=timeline.totals[: len(readings)])
