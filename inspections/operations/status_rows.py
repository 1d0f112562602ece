"""An assessment as the rows that are stored for fast lists."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from fleet import labels
from fleet.operations.checks import EARLIEST
from inspections.models import BearingStatus, Task
from inspections.models.findings import Finding
from inspections.operations.assess import Assessment
from inspections.rules.condition import CONDITIONS
from inspections.rules.intervals import SAFETY_TASKS
from inspections.rules.schedule import NEVER
from inspections.rules.wear import Verdict

# Raise this when a rule or the catalogue changes: the next start then rebuilds what is stored.
RULES_VERSION = 1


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
        **verdict_fields(verdict),
    )
    status.rank = CONDITIONS.index(status.condition_at(EARLIEST))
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
            **asdict(planned.due),
        )
        for task, planned in assessment.tasks.items()
    ]
