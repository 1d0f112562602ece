"""A few findings, checks and grease samples for the synthetic fleet."""

from datetime import timedelta
from decimal import Decimal

from django.utils import timezone

from fleet.models import Bearing, Role, User
from inspections.findings.operations.checks import record_condition_check, record_lab_result, set_grease_alarm
from inspections.findings.operations.findings import follow_up, report_symptom
from inspections.findings.rules.gears import backlash_range
from inspections.upkeep.operations.services import record_service

IRON_BY_DAYS_AGO = {730: 1400, 550: 1900, 370: 2600, 190: 4800, 40: 9600}


def add_checks(users: dict[str, User]) -> None:
    technician, planner, now = users[Role.TECHNICIAN], users[Role.PLANNER], timezone.now()
    worn, loose, damaged = (
        Bearing.objects.filter(machine__tag=tag, retired_on=None)[0] for tag in ("MHC-01", "LLC-05", "MH-08")
    )
    set_grease_alarm(planner, worn, iron_ppm=8000, source="Four times this bearing's steady level (synthetic)")
    for number, (ago, iron) in enumerate(IRON_BY_DAYS_AGO.items(), 1):
        taken = now - timedelta(days=ago)
        sample, _ = record_condition_check(
            technician, worn, kind="grease_sample", checked_at=taken, sample=f"S-{number}"
        )
        record_lab_result(planner, sample, iron_ppm=iron, pq_index=iron // 12)
    record_condition_check(technician, worn, kind="grease_sample", checked_at=now - timedelta(days=4), sample="S-6")
    if (allowed := backlash_range(worn.spec)) and allowed.low_mm:
        value = allowed.low_mm + Decimal("0.1")
        record_condition_check(technician, worn, kind="backlash", checked_at=now - timedelta(days=40), value_mm=value)

    for ago in (40, 9):
        record_service(
            technician, loose, task="bolt_check", done_at=now - timedelta(days=ago), loose_bolts={"outer": [7]}
        )
    deadline = now.date() + timedelta(days=10)
    follow_up(
        planner, loose.finding_records.get(), remedy="Replace bolts 6 to 8 and check the support", deadline=deadline
    )

    noise, _ = report_symptom(technician, damaged, kind="noise", found_at=now - timedelta(days=120))
    follow_up(technician, noise, closes=True, note="A loose walkway grating, not the bearing")
    detail = "One tooth of the gear ring, near point 2"
    report_symptom(technician, damaged, kind="broken_tooth", found_at=now - timedelta(days=1), detail=detail)
