"""What a green light needs. `causes_of` is the only place that says so; everything else reads its answer."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from dateutil.relativedelta import relativedelta

from fleet.rules.days import day_at, start_of
from inspections.condition.rules.evidence import Unconfirmed, voided_key
from inspections.condition.rules.serials import Past, gravity
from inspections.upkeep.rules.intervals import BOLT_CHECK, EVIDENCE_MONTHS, WEAR_MEASUREMENT
from inspections.upkeep.rules.loose_bolts import BoltState, BoltWork
from inspections.upkeep.rules.schedule import NEVER, Due
from inspections.wear.rules.forecast import Forecast
from inspections.wear.rules.verdict import JUDGED, Verdict, unmeasured

# Worst first. `attention` is wear that is ok, on a bearing that still cannot be called green.
CONDITIONS = (
    "limit_reached",
    "stop",
    "plan_replacement",
    "watch",
    "check_reading",
    "no_limit",
    "no_baseline",
    "no_data",
    "attention",
    "ok",
)
OUT_OF_OPERATION = CONDITIONS[:2]
ALWAYS = datetime(1900, 1, 1, tzinfo=UTC)
# The other reasons for a provisional verdict can only overstate wear.
HIDING_DOUBTS = ("point_missing", "too_few_readings", "readings_far_apart", "setup_differs", "gauge_coarse")


@dataclass(frozen=True)
class Cause:
    """One thing that stands in the way of green."""

    code: str
    condition: str = "attention"
    since: datetime = ALWAYS
    until: datetime = NEVER
    by_clock: bool = False  # time alone brings it on. Any other holds at once, even if a fast clock dated its record
    facts: Mapping[str, Any] = field(default_factory=dict)  # for its words and its link; JSON values only

    def holds(self, now: datetime) -> bool:
        return (self.since <= now or not self.by_clock) and now < self.until

    def as_json(self) -> dict[str, Any]:
        moments = {name: getattr(self, name).astimezone(UTC).isoformat() for name in ("since", "until")}
        return vars(self) | moments

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Cause":
        moments: dict[str, Any] = {name: datetime.fromisoformat(fields[name]) for name in ("since", "until")}
        return cls(**fields | moments)


def holding(stored: Iterable[dict[str, Any]], now: datetime) -> list[Cause]:
    """Those of the causes, given as JSON, that hold now."""
    return [cause for cause in map(Cause.from_json, stored) if cause.holds(now)]


class Standing(NamedTuple):
    """What lists keep of a bearing's causes. Time passes without a write, and it can only give `attention`."""

    condition: str
    green_from: datetime = ALWAYS
    green_until: datetime = NEVER

    def at(self, now: datetime) -> str:
        in_date = self.green_from <= now < self.green_until
        return self.condition if in_date else worst([self.condition, "attention"])


@dataclass(frozen=True)
class Found:
    key: str
    kind: str
    at: datetime
    stops: bool = False


@dataclass(frozen=True)
class GearCheck:
    """The latest backlash or gear wear."""

    kind: str
    at: datetime
    outcome: str  # within, over or unjudged


@dataclass(frozen=True)
class Misfiled:
    """Bad news on the ring that was in this position before, dated after that ring was taken out."""

    bearing_id: int
    at: datetime
    stops: bool = False


@dataclass(frozen=True)
class Evidence:
    """All that is known of one bearing, already judged piece by piece."""

    zone: ZoneInfo
    overall: Verdict
    verdicts: Sequence[Verdict] = ()  # one for each method
    dues: Mapping[str, Due] = field(default_factory=dict)  # by task; none for a retired bearing
    forecasts: Mapping[str, Forecast] = field(default_factory=dict)  # by method
    open_findings: Sequence[Found] = ()
    bolts: BoltState = field(default_factory=BoltState)
    gear_checks: Sequence[GearCheck] = ()
    trend_only: frozenset[str] = frozenset()  # methods and gear checks that a planner does not want judged
    # Paperwork that nobody has confirmed.
    unconfirmed: Sequence[Unconfirmed] = ()
    voided_stops: Sequence[Found] = ()
    voided_bolt_checks: Sequence[BoltWork] = ()
    past: Past = field(default_factory=Past)  # other fittings of its serial number
    misfiled: Sequence[Misfiled] = ()
    unrecorded: frozenset[str] = frozenset()  # tasks that were due by the registration, with no record


def causes_of(evidence: Evidence) -> list[Cause]:
    """Worst first. The bearing is green exactly when none of them holds."""
    finders = (
        _wear_causes,
        _doubt_causes,
        _finding_causes,
        _bolt_causes,
        _paperwork_causes,
        _overdue_causes,
        _unjudged_causes,
    )
    found = [cause for find in finders for cause in find(evidence)]
    return sorted(found, key=lambda cause: CONDITIONS.index(cause.condition))


def standing_of(causes: Sequence[Cause]) -> Standing:
    return Standing(
        worst(cause.condition for cause in causes if not cause.by_clock and cause.until == NEVER),
        max((cause.until for cause in causes if cause.until != NEVER), default=ALWAYS),
        min((cause.since for cause in causes if cause.by_clock), default=NEVER),
    )


def worst(conditions: Iterable[str]) -> str:
    return min(conditions, key=CONDITIONS.index, default="ok")


def condition(
    wear_status: str, *, provisional: bool, checks_in_doubt: bool, finding_open: bool = False, must_stop: bool = False
) -> str:
    """For callers that have these flags in place of causes."""
    in_doubt = provisional or checks_in_doubt or finding_open
    return worst([wear_status, "stop" if must_stop else "attention" if in_doubt else "ok"])


def methods_in_use(verdicts: Iterable[Verdict]) -> list[Verdict]:
    """The verdicts that can be judged, leaving out a method last used over two years before the latest measurement."""
    judged = [verdict for verdict in verdicts if verdict.status in JUDGED and verdict.measurements]
    latest = max((verdict.measurements[-1].day for verdict in judged), default=date.max)
    return [verdict for verdict in judged if _last_day_of_proof(verdict.measurements[-1].day) >= latest]


def _wear_causes(evidence: Evidence) -> Iterator[Cause]:
    verdict = evidence.overall
    if verdict.inherited:
        yield Cause("earlier_fitting", verdict.status, facts={"status": verdict.status})
    elif verdict.status != "ok":
        code = "gauge_still" if verdict.status == "check_reading" and verdict.gauge_still else verdict.status
        yield Cause(code, verdict.status, _measured_at(verdict), facts={"method": verdict.method})


def _doubt_causes(evidence: Evidence) -> Iterator[Cause]:
    for verdict in unmeasured(evidence.verdicts):
        yield Cause("quantity_missing", facts={"method": verdict.method})
    for verdict in methods_in_use(evidence.verdicts):
        doubts = [reason for reason in verdict.reasons if reason in HIDING_DOUBTS]
        latest = verdict.measurements[-1].readings
        if any(
            point.origin == "missing" and point.point in latest and point.point not in verdict.plan
            for point in verdict.points
        ):
            doubts.append("point_unjudged")
        for doubt in doubts:
            yield Cause(doubt, since=_measured_at(verdict), facts={"method": verdict.method})


def _finding_causes(evidence: Evidence) -> Iterator[Cause]:
    for finding in evidence.open_findings:
        code, grade = ("stop_finding", "stop") if finding.stops else ("open_finding", "attention")
        yield Cause(code, grade, finding.at, facts={"finding": finding.key, "kind": finding.kind})


def _bolt_causes(evidence: Evidence) -> Iterator[Cause]:
    stops, loose = evidence.bolts.stops, evidence.bolts.loose
    if stops:
        yield Cause("bolts_stop", "stop", stops[0].at, facts=_bolt_facts(stops[-1], [check.key for check in stops]))
    if loose and loose not in stops:
        yield Cause("bolts_loose", since=loose.at, facts=_bolt_facts(loose, [loose.key]))


def _paperwork_causes(evidence: Evidence) -> Iterator[Cause]:
    facts: dict[str, Any]
    for hidden in evidence.unconfirmed:
        facts = {"method": hidden.method, "status": hidden.status, "confirm": hidden.change.key.split()}
        yield Cause(f"unconfirmed_{hidden.change.kind}", facts=facts)
    for finding in evidence.voided_stops:
        facts = {"finding": finding.key, "kind": finding.kind, "confirm": [voided_key(finding.key)]}
        yield Cause("unconfirmed_voided_stop", since=finding.at, facts=facts)
    for check in evidence.voided_bolt_checks:
        facts = _bolt_facts(check, [check.key]) | {"confirm": [voided_key(check.key)]}
        yield Cause("unconfirmed_voided_bolts", since=check.at, facts=facts)
    for record in evidence.misfiled:
        facts = {"bearing": record.bearing_id, "day": day_at(record.at, evidence.zone).isoformat()}
        yield Cause("misfiled", "stop" if record.stops else "attention", record.at, facts=facts)
    for namesake in filter(None, (evidence.past.earlier, evidence.past.disputed)):
        if gravity(namesake.evidence_status) > gravity(evidence.overall.status):
            yield Cause("worn_namesake", facts={"status": namesake.evidence_status, "bearing": namesake.bearing_id})


def _overdue_causes(evidence: Evidence) -> Iterator[Cause]:
    checks = {WEAR_MEASUREMENT: "measurement_overdue", BOLT_CHECK: "bolt_check_overdue"}
    dues = {task: evidence.dues[task] for task in checks if task in evidence.dues}
    for task, due in dues.items():
        if task in evidence.unrecorded:  # it is not in date, even on the day that it falls due
            yield Cause(checks[task], since=due.soon_at, by_clock=True, facts={"unrecorded": True})
        else:
            yield Cause(checks[task], since=due.overdue_at, by_clock=True)
    if (unread_at := min((due.unknown_at for due in dues.values()), default=NEVER)) != NEVER:
        yield Cause("meter_unread", since=unread_at, by_clock=True)
    for verdict in methods_in_use(evidence.verdicts) if dues else ():
        if (forecast := evidence.forecasts.get(verdict.method)) and (day := forecast.earliest_on):
            facts = {"method": verdict.method, "day": day.isoformat()}
            yield Cause("forecast_passed", since=_end_of(day, evidence.zone), by_clock=True, facts=facts)


def _unjudged_causes(evidence: Evidence) -> Iterator[Cause]:
    def lapses(at: datetime) -> datetime:
        return _end_of(_last_day_of_proof(day_at(at, evidence.zone)), evidence.zone)

    leading = "" if evidence.overall.inherited else evidence.overall.method
    # To drop a quantity from the procedure is a planner's word that it need not be judged.
    for verdict in (verdict for verdict in evidence.verdicts if not verdict.dropped):
        if verdict.status in ("no_limit", "no_baseline") and verdict.method not in {leading, *evidence.trend_only}:
            at, facts = _measured_at(verdict), {"method": verdict.method, "status": verdict.status}
            yield Cause("method_unjudged", since=at, until=lapses(at), facts=facts)
    for check in evidence.gear_checks:
        if check.outcome == "over":
            yield Cause("gear_over_limit", since=check.at, facts={"kind": check.kind})
        elif check.outcome == "unjudged" and check.kind not in evidence.trend_only:
            yield Cause("gear_unjudged", since=check.at, until=lapses(check.at), facts={"kind": check.kind})


def _bolt_facts(work: BoltWork, keys: list[str]) -> dict[str, Any]:
    return {
        "checks": keys,
        "day": work.day.isoformat(),
        "loose": {ring: list(numbers) for ring, numbers in work.loose.items()},
    }


def _measured_at(verdict: Verdict) -> datetime:
    return verdict.measurements[-1].at if verdict.measurements else ALWAYS


def _last_day_of_proof(day: date) -> date:
    return day + relativedelta(months=EVIDENCE_MONTHS)


def _end_of(day: date, zone: ZoneInfo) -> datetime:
    return start_of(day + timedelta(days=1), zone)
