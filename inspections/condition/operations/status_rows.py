"""An assessment as the rows that are stored for fast lists."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from fleet import labels
from fleet.catalogue.makers import MAKERS
from fleet.operations.checks import EARLIEST
from inspections.condition.operations.assess import Assessment
from inspections.condition.rules.green import CONDITIONS, standing_of
from inspections.condition.rules.outlook import Planned
from inspections.condition.rules.serials import serial_key
from inspections.models import BearingStatus, Task
from inspections.models.findings import Finding
from inspections.upkeep.rules.schedule import NEVER, Due
from inspections.wear.rules.verdict import Verdict

# Raise this when a rule or a data file changes: the next start then works out again what is stored.
RULES_VERSION = 5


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


def status_row(assessment: Assessment, open_findings: Sequence[Finding] | None = None) -> BearingStatus:
    """The assessment has weighed the open findings itself. Those given here only replace their count."""
    bearing, verdict, forecast, causes = assessment.bearing, assessment.overall, assessment.forecast, assessment.causes
    dues = {task: planned.due for task, planned in _planned(assessment).items()}
    standing = standing_of(causes)
    findings = [cause for cause in causes if cause.code in ("stop_finding", "open_finding")]
    return BearingStatus(
        bearing_id=bearing.pk,
        site_id=bearing.machine.site_id,
        in_service=bearing.retired_on is None and not bearing.machine.archived_at,
        rules_version=RULES_VERSION,
        method=verdict.method,
        procedure_version=assessment.procedure,
        wear_status=verdict.status,
        reasons=list(verdict.reasons),
        share=float(verdict.share or 0),
        point=verdict.governing.point if verdict.governing else "",
        measured_at=max(
            (judged.measurements[-1].at for judged in assessment.verdicts.values() if judged.measurements),
            default=None,
        ),
        expected_on=forecast.expected_on,
        earliest_on=forecast.earliest_on,
        open_findings=len(findings if open_findings is None else open_findings),
        stored_causes=[cause.as_json() for cause in causes],
        awaits_manager=any("confirm" in cause.facts for cause in causes),
        serial_key=serial_key(bearing.maker, bearing.serial),
        former_serial_key=assessment.former_serial_key,
        serial_in_use_twice=bool(assessment.past.also_in_service),
        installed_on=bearing.installed_on,
        evidence_status=assessment.evidence_status,
        rank=CONDITIONS.index(standing.condition),
        green_from=standing.green_from,
        green_until=standing.green_until,
        overdue_at=min((due.overdue_at for due in dues.values()), default=NEVER),
        machine_id=bearing.machine_id,
        other_maker="" if bearing.maker in MAKERS else bearing.maker,
        **verdict_fields(verdict),
    )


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
            fixed_calendar=planned.interval.fixed.as_json() if planned.interval.fixed else None,
            done_before=planned.done_before,
            unrecorded=planned.unrecorded_until is not None,
            late_from=max(planned.due.overdue_at, planned.unrecorded_until or EARLIEST),
            pressing_at=min(planned.due.soon_at, planned.due.unknown_at),
            first_day=_first_day(planned.due),
            **vars(planned.due),
        )
        for task, planned in _planned(assessment).items()
    ]


def _planned(assessment: Assessment) -> dict[str, Planned]:
    """An archived machine asks for no work. Its causes still count the work left undone, so it cannot stay green."""
    return {} if assessment.bearing.machine.archived_at else assessment.tasks


def _first_day(due: Due) -> date:
    return min(due.due_on or date.max, due.projected_on or date.max)
