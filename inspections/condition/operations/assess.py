"""Reads a machine's records and puts them through the rules. Writes nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from zoneinfo import ZoneInfo

from fleet.models import Bearing, Machine
from fleet.operations.meters import load_timeline
from fleet.rules.days import start_of
from fleet.rules.meter import Timeline
from inspections.condition.operations import machine_queries as stored
from inspections.condition.operations.given_procedures import version_in_force
from inspections.condition.operations.in_force import SiteIntervals, histories_of, intervals_of
from inspections.condition.operations.other_evidence import (
    bolts_of,
    findings_and_checks,
    inspection_called_at,
    left_damaged,
    misfiled_records,
)
from inspections.condition.operations.paperwork import hidden_past, hidden_wear
from inspections.condition.operations.stored_records import StoredRecords
from inspections.condition.rules.green import Cause, Evidence
from inspections.condition.rules.outlook import Planned, Upkeep, outlook, soonest_forecast
from inspections.condition.rules.serials import Past, gravity
from inspections.models.procedures import ProcedureVersion
from inspections.models.rulings import Ruling
from inspections.planning.rules.lay_ups import Idle
from inspections.upkeep.rules.schedule import Done
from inspections.wear.rules.forecast import Forecast, forecast
from inspections.wear.rules.procedures import method_key
from inspections.wear.rules.verdict import History, Verdict, judge, no_better_than, overall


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
    former_serial_key: str = ""
    procedure: ProcedureVersion | None = None  # the one in force

    def verdict_of(self, method: str) -> Verdict:
        """A stored record may spell its quantity otherwise than the procedure now does."""
        return next(verdict for name, verdict in self.verdicts.items() if method_key(name) == method_key(method))

    @cached_property
    def forecasts(self) -> dict[str, Forecast]:
        return {method: forecast(verdict, self.timeline) for method, verdict in self.verdicts.items()}

    @property
    def forecast(self) -> Forecast:
        """The soonest of the methods in use."""
        return soonest_forecast(self.overall, self.verdicts.values(), self.forecasts)


def assess_bearing(bearing: Bearing, now: datetime, *, among: Sequence[Bearing] = ()) -> Assessment:
    """`among` saves a query where the caller has all the bearings of the machine."""
    machine, every = bearing.machine, among or stored.bearings_of_machines([bearing.machine_id])
    return _Assessor(machine, every, load_timeline(machine, every), now).assess(bearing)


def assess(
    machine: Machine, bearings: Sequence[Bearing], timeline: Timeline, now: datetime, *, are_all: bool = False
) -> list[Assessment]:
    """The number of queries does not depend on the number of bearings or records.

    `are_all` saves a query when `bearings` are all those of the machine.
    """
    every = bearings if are_all else stored.bearings_of_machines([machine.pk])
    assessor = _Assessor(machine, every, timeline, now)
    return [assessor.assess(bearing) for bearing in bearings]


def load_histories(bearings: Sequence[Bearing], zone: ZoneInfo) -> dict[int, dict[str, History]]:
    """Returns each bearing's wear histories, by its id and then by method."""
    records = StoredRecords.around(bearings, zone)
    return {bearing.pk: histories_of(records, bearing) for bearing in bearings}


class _Assessor:
    def __init__(self, machine: Machine, every: Sequence[Bearing], timeline: Timeline, now: datetime) -> None:
        """`every` holds all the bearings of the machine, retired ones too."""
        records = StoredRecords(every, machine.site.zone, {machine.pk: timeline})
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
        histories = histories_of(records, bearing)
        judged = [judge(history) for history in histories.values()]
        verdicts = {
            verdict.method: no_better_than(verdict, left_with) if verdict.measurements else verdict
            for verdict in judged
        }
        worst = no_better_than(overall(judged), left_with)

        unconfirmed = hidden_past(records, bearing, worst)
        for method, history in histories.items():
            unconfirmed += hidden_wear(records, bearing, history, verdicts[method])
        inherited = known.earlier.evidence_status if known.earlier else ""
        damage = "stop" if left_damaged(records, bearing) else ""
        shown = [worst.status, inherited, *(hidden.status for hidden in unconfirmed), damage]
        assessment = Assessment(
            bearing,
            self.timeline,
            histories,
            verdicts,
            worst,
            tasks={},
            past=past,
            evidence_status=max(shown, key=gravity),
            former_serial_key=records.former_serial_key(bearing),
            procedure=version_in_force(records, bearing),
        )

        evidence = Evidence(
            self.zone,
            worst,
            list(verdicts.values()),
            forecasts=assessment.forecasts,
            bolts=bolts_of(records, bearing),
            trend_only=frozenset(records.ruled(bearing, Ruling.Kind.TREND_ONLY)),
            unconfirmed=unconfirmed,
            past=known,
            misfiled=misfiled_records(records, bearing, histories),
            **findings_and_checks(records, bearing),
        )
        tasks, causes = outlook(evidence, None if bearing.retired_on else self._upkeep(bearing), self.now)
        assessment.tasks.update(tasks)
        assessment.causes.extend(causes)
        return assessment

    def _upkeep(self, bearing: Bearing) -> Upkeep:
        chosen, caps = intervals_of(self.records, bearing, self.site_intervals)
        return Upkeep(
            bearing.spec,
            bearing.duty,
            self.timeline,
            installed=Done(bearing.installation_key, start_of(bearing.not_before, self.zone)),
            installation_known=bearing.installed_on is not None,
            registered_at=self.records.registrations[bearing.pk].at,
            services=self.services[bearing.pk],
            chosen=chosen,
            caps=caps,
            idle=self.idle,
            called_at=inspection_called_at(self.records, bearing),
        )
