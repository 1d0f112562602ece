"""Signing an inspection report off, and withdrawing it."""

import logging
import secrets
from hashlib import sha256
from uuid import UUID, uuid4

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields
from fleet.operations.ledger import chain_head
from fleet.operations.locks import lock
from fleet.operations.records import id_taken, mark_void, store
from fleet.operations.verify import first_fault
from inspections.condition.overview import Overview
from inspections.models.reports import SignedReport
from inspections.photos.files import new_files
from inspections.reports.bearing import render_report
from inspections.reports.checking import links_since
from inspections.reports.options import units_and_paper
from slewlog.errors import Conflict, invalid

logger = logging.getLogger(__name__)
LONGEST_REMARK = 500


class ReportNotStored(Exception):
    pass


def sign_off(
    user: User,
    bearing: Bearing,
    *,
    note: str = "",
    units: str = "",
    paper: str = "",
    chain_length: int | None = None,
    condition: str = "",
    id: UUID | None = None,
) -> tuple[SignedReport, bool]:
    """Returns the report, and whether it is new. `chain_length` and `condition` are what the manager was shown.

    Call it outside a transaction: it renders with nothing locked. May raise PdfUnavailable or ReportNotStored.
    """
    require(user, Role.MANAGER, bearing.machine.site_id)
    units, paper = units_and_paper({"units": units, "paper": paper}, user)
    if len(note) > LONGEST_REMARK:
        raise invalid("note", _("A remark may have at most %s characters.") % LONGEST_REMARK)
    id = id or uuid4()
    seen = chain_head(bearing.machine_id).length if chain_length is None else chain_length
    # The number is printed, so it is chosen before the lock. A turn is lost only to a report that took it.
    while True:
        report = SignedReport(id=id, bearing=bearing, recorded_by=user, note=note.strip(), units=units, paper=paper)
        if stored := _already_signed(report):
            return stored, False
        content = _render(report, seen, condition)
        if _store(report, content):
            return report, True


def withdraw_report(user: User, report: SignedReport, *, reason: str) -> SignedReport:
    require(user, Role.MANAGER, report.bearing.machine.site_id)
    return mark_void(user, report, reason)


def _already_signed(report: SignedReport) -> SignedReport | None:
    stored = SignedReport.objects.filter(pk=report.pk).first()
    asked = ("bearing_id", "recorded_by_id", "note", "units", "paper")
    if stored and any(getattr(stored, name) != getattr(report, name) for name in asked):
        raise id_taken()
    return stored


def _next_number() -> int:
    return (SignedReport.objects.aggregate(last=Max("number"))["last"] or 0) + 1


def _look_again() -> ValidationError:
    message = _("Something was recorded, or fell due, since you looked. Read the conclusion again, then sign off.")
    return invalid("chain_length", message)


def _render(report: SignedReport, seen: int, seen_condition: str) -> bytes:
    """Completes `report` too."""
    machine_id = report.bearing.machine_id
    head = chain_head(machine_id)
    if seen > head.length or links_since(machine_id, seen).exists():
        raise _look_again()
    # Read after the head, so that whatever changes from here on shows as a later link.
    report.bearing = Bearing.objects.select_related("machine__site").get(pk=report.bearing_id)
    if fault := first_fault(report.bearing.machine):
        raise invalid("bearing", _("This machine's records do not verify, so nothing can be signed off. %s") % fault)
    report.received_at = timezone.now()
    overview = Overview(report.bearing, report.received_at, report.units)
    if seen_condition not in ("", overview.condition):
        raise _look_again()
    report.chain_length, report.chain_digest = head
    report.number, report.signed_by_name, report.condition = _next_number(), str(report.recorded_by), overview.condition
    content = render_report(overview, report.units, report.paper, report)
    report.sha256 = sha256(content).hexdigest()
    check_fields(report)
    return content


def _store(report: SignedReport, content: bytes) -> bool:
    """False if another report has taken its number or its id meanwhile."""
    name = f"reports/{report.received_at.year}/{report.number}-{secrets.token_hex(8)}.pdf"
    try:
        with new_files() as files, transaction.atomic():
            lock(report.bearing.machine)
            if _next_number() != report.number or SignedReport.objects.filter(pk=report.pk).exists():
                return False
            if links_since(report.bearing.machine_id, report.chain_length).exists():
                raise _look_again()
            files.keep({name: content})
            report.file = name
            store(report)
    except Conflict:
        # On PostgreSQL only the unique number keeps two machines' reports apart.
        if _next_number() == report.number:
            raise
        return False
    except OSError as error:
        logger.error("A report could not be written: %s", error)
        message = _("The server could not write the report to its disk. Nothing is signed. Tell an administrator.")
        raise ReportNotStored(message) from error
    return True
