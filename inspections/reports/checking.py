"""What the store says about a signed report, or about a file that claims to be one."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fleet.models import Bearing
from fleet.models.ledger import Link
from fleet.operations.heads import holds
from fleet.operations.verify import Fault, first_fault
from fleet.rules.chain import Head
from inspections.condition.operations.stale import stale_statuses
from inspections.models.reports import DamagedReport, SignedReport

# As every version prints it, with the white space taken out.
_PRINTED_HEAD = re.compile(r"chainofrecords,atlink([\d,]{1,11}):([0-9a-f]{64})")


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
    printed_head: Head | None = None  # None if the PDF cannot be read
    status_fault: Fault | None = None  # the condition that the pages show today is not what the records give

    @property
    def bearings(self) -> QuerySet[Bearing]:
        return Bearing.objects.filter(pk__in=self.report.bearing_ids).select_related("status").order_by("position")


def printed_head(report: SignedReport) -> Head | None:
    """Read the head from the PDF itself, because whoever rewrites the chain can rewrite the report's row too."""
    from pypdf import PdfReader  # slow to import
    from pypdf.errors import PyPdfError

    found: list[Head] = []
    with suppress(DamagedReport, PyPdfError):
        for page in PdfReader(BytesIO(report.content())).pages:
            for length, digest in _PRINTED_HEAD.findall("".join(page.extract_text().split())):
                found.append(Head(int(length.replace(",", "") or 0), digest))
            if report.head in found:  # a remark may quote another report's head
                return report.head
    return max(found, default=None)  # a quoted head is older than the report's own


def printed_head_faults() -> Iterator[Fault]:
    """Yield a fault for each signed report whose printed head is not in its machine's chain."""
    for report in SignedReport.objects.select_related("bearing__machine__site").order_by("number"):
        machine, head = report.bearing.machine, printed_head(report)
        if head is None:
            yield Fault(machine, _("No head can be read in the file of report %s.") % report.number)
        elif not holds(machine.pk, head):
            yield Fault(machine, _("The chain no longer has the head that report %s prints.") % report.number)


def check_report(report: SignedReport, upload_sha256: str = "") -> Checked:
    machine = report.bearing.machine
    newer = SignedReport.objects.not_voided().filter(bearing__machine=machine, number__gt=report.number)
    head = printed_head(report)
    chain_fault = first_fault(machine, head=head or report.head)
    return Checked(
        report,
        upload_sha256 == report.sha256 if upload_sha256 else None,
        report.file_fault(),
        chain_fault,
        # A measurement's hours are a second link with the same subject.
        links_since(machine.pk, report.chain_length).values("subject", "action").distinct().count(),
        next((one for one in newer if set(one.bearing_ids) & set(report.bearing_ids)), None),
        head,
        None if chain_fault else next(iter(stale_statuses(machine)), None),
    )
