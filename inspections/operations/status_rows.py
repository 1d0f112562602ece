"""An assessment as the rows that are stored for fast lists."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from fleet import labels
from fleet.catalogue.makers import MAKERS
from fleet.operations.checks import EARLIEST
from inspections import bearing_document
from inspections.models import BearingStatus, Task
from inspections.models.findings import Finding
from inspections.operations.assess import Assessment
from inspections.rules.condition import CONDITIONS
from inspections.rules.intervals import SAFETY_TASKS
from inspections.rules.schedule import NEVER, Due
from inspections.rules.wear import Verdict

# Raise this when a rule, the catalogue or the API's bearing changes: the next start then rebuilds what is stored.
RULES_VERSION = 2


def verdict_fields(verdict: Verdict) -> dict[str, Any]:
    """What a bearing's status and a measurement both keep of a verdict."""
    limit = verdict.limit
    remark = limit.entered_by or labels.HALVED.get(limit.halved)
    return {
        "wear_mm": verdict.wear_mm,
        "limit_mm": verdict.limit_mm,
        "basis": limit.basis,
        "limit_source": f"{limit.source} ({remark})" if remark else limit.source,
        "looser_than_maker": verdict.looser_than_maker,
    }


def status_row(assessment: Assessment, open_findings: Sequence[Finding]) -> BearingStatus:
    bearing, verdict, forecast = assessment.bearing, assessment.overall, assessment.forecast
    dues = {task: planned.due for task, planned in assessment.tasks.items()}
    doubts = [min(dues[task].overdue_at, dues[task].unknown_at) for task in SAFETY_TASKS if task in dues]
    status = BearingStatus(
        bearing_id=bearing.pk,
        site_id=bearing.machine.site_id,
        in_service=bearing.retired_on is None,
        rules_version=RULES_VERSION,
        method=verdict.method,
        wear_status=verdict.status,
        reasons=list(verdict.reasons),
        share=float(verdict.share or 0),
        point=verdict.governing.point if verdict.governing else "",
        measured_at=max(
            (one.measurements[-1].at for one in assessment.verdicts.values() if one.measurements),
            default=None,
        ),
        expected_on=forecast.expected_on,
        earliest_on=forecast.earliest_on,
        open_findings=len(open_findings),
        stop_finding=any(finding.stops for finding in open_findings),
        doubt_at=min(doubts, default=NEVER),
        overdue_at=min((due.overdue_at for due in dues.values()), default=NEVER),
        machine_id=bearing.machine_id,
        other_maker="" if bearing.maker in MAKERS else bearing.maker,
        soon_at=min((due.soon_at for due in dues.values()), default=NEVER),
        unknown_at=min((due.unknown_at for due in dues.values()), default=NEVER),
        first_due_on=min(map(_first_day, dues.values()), default=date.max),
        **verdict_fields(verdict),
    )
    status.rank = CONDITIONS.index(status.condition_at(EARLIEST))
    status.document, status.turns = bearing_document.written(bearing, status, assessment.tasks)
    return status


def task_rows(assessment: Assessment) -> list[Task]:
    return [
        Task(
            bearing_id=assessment.bearing.pk,
            site_id=assessment.bearing.machine.site_id,
            task=task,
            every_hours=planned.interval.hours,
            every_months=planned.interval.months,
            every_days=planned.interval.days,
            hours_source=planned.interval.hours_source,
            calendar_source=planned.interval.calendar_source,
            done_before=planned.done_before,
            pressing_at=min(planned.due.soon_at, planned.due.unknown_at),
            first_day=_first_day(planned.due),
            **vars(planned.due),
        )
        for task, planned in assessment.tasks.items()
    ]


def _first_day(due: Due) -> date:
    return min(due.due_on or date.max, due.projected_on or date.max)
