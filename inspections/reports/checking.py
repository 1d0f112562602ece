"""What the store says about a signed report, or about a file that claims to be one."""

from dataclasses import dataclass

from django.db.models import QuerySet

from fleet.models.ledger import Link
from fleet.operations.verify import Fault, first_fault
from inspections.models.reports import SignedReport


def links_since(machine_id: int, length: int) -> QuerySet[Link]:
    """What happened to a machine after its chain had this length. Signing and withdrawing reports changes no fact."""
    later = Link.objects.filter(machine_id=machine_id, number__gt=length)
    return later.exclude(kind=SignedReport._meta.model_name)


@dataclass(frozen=True)
class Checked:
    report: SignedReport
    same_bytes: bool | None  # None if no file was given
    file_fault: str
    chain_fault: Fault | None
    later_records: int
    newer_report: SignedReport | None


def check_report(report: SignedReport, upload_sha256: str = "") -> Checked:
    machine = report.bearing.machine
    newer = SignedReport.objects.not_voided().filter(bearing=report.bearing, number__gt=report.number)
    return Checked(
        report,
        upload_sha256 == report.sha256 if upload_sha256 else None,
        report.file_fault(),
        first_fault(machine, head=report.head),
        # A measurement's hours are a second link with the same subject.
        links_since(machine.pk, report.chain_length).values("subject", "action").distinct().count(),
        newer.first(),
    )
