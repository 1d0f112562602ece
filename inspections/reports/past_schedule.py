"""The intervals that a bearing had at an earlier moment: today's schedule rules, given only the records until then."""

from collections.abc import Callable, Mapping, Sequence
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


class Decided(NamedTuple):
    """The intervals that were set at some moment, as `Upkeep` takes them."""

    period: int  # the same for all moments between two decisions
    chosen: Mapping[str, Interval]
    caps: Mapping[str, Interval]


class PastSchedule:
    def __init__(
        self,
        upkeep: Upkeep,
        zone: ZoneInfo,
        histories: Sequence[History],
        bolt_work: Sequence[BoltWork],
        decided_at: Callable[[datetime], Decided],
    ) -> None:
        self.upkeep, self.zone, self.histories = upkeep, zone, histories
        self.bolt_work, self.decided_at = bolt_work, decided_at
        self._routine: dict[tuple[str, int], Interval | None] = {}

    def interval(self, task: str, at: datetime) -> Interval | None:
        decided = self.decided_at(at)
        if task in SAFETY_TASKS:
            return self._work_out(task, at, decided)
        # No evidence shortens greasing, which is most of the records.
        if (task, decided.period) not in self._routine:
            self._routine[task, decided.period] = self._work_out(task, at, decided)
        return self._routine[task, decided.period]

    def _work_out(self, task: str, at: datetime, decided: Decided) -> Interval | None:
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
            chosen=decided.chosen,
            caps=decided.caps,
        )
        return intervals_given(evidence, upkeep).get(task)


def _until(timeline: Timeline, at: datetime) -> Timeline:
    readings = [reading for reading in timeline.readings if reading.at < at]
    return replace(timeline, readings=readings, totals=timeline.totals[: len(readings)])
