"""Everything that the fleet report states. Its counts cover all bearings; only its lists are capped."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from django.db.models import Case, Count, Q, When

from fleet.models import Machine, Site
from fleet.rules.days import day_at
from inspections.background.jobs import Progress
from inspections.condition.causes import NamedCause, causes_now
from inspections.condition.rules.green import CONDITIONS, OUT_OF_OPERATION
from inspections.models import BearingStatus, Task
from inspections.models.findings import Finding, only_open
from inspections.reports.fleet_forecast import outlook
from inspections.reports.fleet_request import FleetRequest
from inspections.reports.fleet_work import count_work
from inspections.reports.rules import LATE, ON_TIME, UNJUDGED
from inspections.upkeep.rules.intervals import SAFETY_TASKS, TASKS

CANNOT_BE_JUDGED = ("check_reading", "no_limit", "no_baseline", "no_data")
# The columns of the table of sites.
GROUPS = (OUT_OF_OPERATION, ("plan_replacement",), ("watch",), CANNOT_BE_JUDGED, ("attention",), ("ok",))
FIRST_PAGE_ROWS = 8
MOST_BEARINGS = 1000  # besides those out of operation, which are always listed
MOST_ROWS = 300  # of overdue tasks, of findings and of forecasts


@dataclass
class Row:
    status: BearingStatus
    condition: str
    source_number: int = 0
    causes: list[NamedCause] = field(default_factory=list)

    @property
    def order(self) -> tuple[Any, ...]:
        return CONDITIONS.index(self.condition), not self.status.looser_than_maker, -self.status.share, self.status.pk


@dataclass
class Work:
    task: str
    counts: Counter[str]  # the outcomes of the period, and `overdue` and `unknown` now

    @property
    def percent(self) -> int | None:
        """Rounded down, so that 100 means that nothing was late."""
        judged = self.counts[ON_TIME] + self.counts[LATE]
        return 100 * self.counts[ON_TIME] // judged if judged else None


@dataclass
class SiteFacts:
    site: Site
    conditions: Counter[str] = field(default_factory=Counter)
    marks: Counter[str] = field(default_factory=Counter)
    rows: list[Row] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    work: list[Work] = field(default_factory=list)

    @property
    def bearing_count(self) -> int:
        return self.conditions.total()

    @property
    def groups(self) -> list[int]:
        return [sum(self.conditions[name] for name in group) for group in GROUPS]

    @property
    def left_out_conditions(self) -> list[tuple[str, int]]:
        return list(self.left_out.items())

    @property
    def all_work(self) -> Work:
        return Work("", sum((work.counts for work in self.work), Counter()))


class FleetFacts:
    def __init__(self, request: FleetRequest, now: datetime, progress: Progress = lambda done, total: None) -> None:
        self.request, self.now, self.today = request, now, day_at(now, request.zone)
        self._by_id = {site.pk: SiteFacts(site) for site in request.sites}
        self.sites = list(self._by_id.values())
        self._read_conditions()
        self._read_overdue()
        self._read_findings()
        self._count_work(progress)

    def _read_conditions(self) -> None:
        in_service = BearingStatus.objects.filter(site_id__in=self.request.site_ids, in_service=True)
        statuses = list(in_service.select_related("bearing__machine__site"))
        rows = sorted((Row(status, status.condition_at(self.now)) for status in statuses), key=lambda row: row.order)
        self.conditions = Counter(row.condition for row in rows)
        self.stopped = sum(self.conditions[name] for name in OUT_OF_OPERATION)
        self.unjudged = sum(self.conditions[name] for name in CANNOT_BE_JUDGED)
        stops = (cause for row in rows[: self.stopped] for cause in row.status.causes if cause.code == "stop_finding")
        self._stopping = {cause.facts["finding"] for cause in stops}
        sources: dict[str, int] = {}
        for place, row in enumerate(rows):
            site, status = self._by_id[row.status.site_id], row.status
            site.conditions[row.condition] += 1
            site.marks.update(provisional=int(status.provisional), looser=int(status.looser_than_maker))
            if place >= self.stopped + MOST_BEARINGS:
                site.left_out[row.condition] += 1
                continue
            site.rows.append(row)
            row.causes = causes_now(status, self.now)
            if status.limit_source:
                row.source_number = sources.setdefault(status.limit_source, len(sources) + 1)
        self.sources = list(sources)
        self.marks = sum((site.marks for site in self.sites), Counter())
        self.left_out = sum((site.left_out for site in self.sites), Counter())
        self.left_out_count = self.left_out.total()
        self.left_out_not_ok = self.left_out_count - self.left_out["ok"]
        self.not_ok = len(rows) - self.conditions["ok"]
        self.first_actions = rows[: min(self.not_ok, FIRST_PAGE_ROWS)]
        self.more_actions = self.not_ok - len(self.first_actions)
        self.more_stopped = max(self.stopped - FIRST_PAGE_ROWS, 0)
        self.outlook = outlook(statuses, self.today)
        self.forecasts = self.outlook.bearings[:MOST_ROWS]

    def _read_overdue(self) -> None:
        tasks = Task.objects.filter(site_id__in=self.request.site_ids)
        overdue = Q(overdue_at__lte=self.now)
        unknown = Q(overdue_at__gt=self.now, unknown_at__lte=self.now)
        self._open_work: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
        grouped = tasks.order_by().values_list("site_id", "task")
        for site_id, task, late, unread in grouped.annotate(a=Count("pk", overdue), b=Count("pk", unknown)):
            self._open_work[site_id, task].update(overdue=late, unknown=unread)
        safety_first = Case(When(task__in=SAFETY_TASKS, then=0), default=1)
        listed = tasks.filter(overdue).select_related("bearing__machine__site")
        self.overdue = list(listed.order_by(safety_first, "late_from", "pk")[:MOST_ROWS])

    def _read_findings(self) -> None:
        findings = open_findings(self.request)
        ordered = findings.order_by(Case(When(pk__in=self._stopping, then=0), default=1), "found_at", "pk")
        self.finding_count = findings.count()
        listed = ordered.select_related("bearing__machine__site").prefetch_related("follow_ups")[:MOST_ROWS]
        self.findings = [
            (status, str(status.pk) in self._stopping, _is_past(status.deadline, status.bearing.machine.site, self.now))
            for status in listed
        ]

    def _count_work(self, progress: Progress) -> None:
        done, total = 0, Machine.objects.filter(site_id__in=self.request.site_ids).count()

        def advance(machines: int) -> None:
            nonlocal done
            done += machines
            progress(done, total)

        for facts in self.sites:
            outcomes = count_work(facts.site, self.request.since, self.request.until, advance)
            for task in TASKS:
                past = Counter({outcome: outcomes[task, outcome] for outcome in (ON_TIME, LATE, UNJUDGED)})
                if counts := past + self._open_work[facts.site.pk, task]:
                    facts.work.append(Work(task, counts))
        self.work = Work("", sum((site.all_work.counts for site in self.sites), Counter()))

    @property
    def tone(self) -> str:
        """The worst condition. A fleet with overdue work, an unread meter or no bearings is never green."""
        worst = next(iter(self.conditions), "no_data")
        return "attention" if worst == "ok" and (self.work.counts["overdue"] or self.work.counts["unknown"]) else worst


def open_findings(request: FleetRequest) -> Any:
    findings = Finding.objects.filter(bearing__machine__site_id__in=request.site_ids, bearing__status__in_service=True)
    return only_open(findings)


def _is_past(deadline: date | None, site: Site, now: datetime) -> bool:
    return deadline is not None and deadline < day_at(now, site.zone)
