"""Signing an inspection report off, and withdrawing it."""

import logging
import secrets
from collections.abc import Sequence
from datetime import datetime
from hashlib import sha256
from typing import Any
from uuid import UUID, uuid4

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields
from fleet.operations.ledger import chain_head
from fleet.operations.locks import lock
from fleet.operations.records import id_taken, mark_void, store
from fleet.operations.verify import first_fault
from inspections.condition.operations.assess import Assessment, assess_bearing
from inspections.condition.operations.status_rows import status_row
from inspections.condition.overview import Overview
from inspections.models.reports import SignedReport
from inspections.photos.files import new_files
from inspections.reports.bearing import Subject, cover, machine_of, overviews_of, render_report
from inspections.reports.checking import links_since
from inspections.reports.options import units_and_paper
from inspections.reports.particulars import remembered, tidied
from inspections.reports.statement import objections
from inspections.webhooks.events import announce_report
from slewlog.errors import Conflict, invalid

logger = logging.getLogger(__name__)
LONGEST_REMARK = 500


class ReportNotStored(Exception):
    pass


def sign_off(
    user: User,
    bearing: Bearing | None = None,
    *,
    machine: Machine | None = None,
    note: str = "",
    units: str = "",
    paper: str = "",
    full_history: bool = False,
    safe_to_operate: bool | None = None,
    chain_length: int | None = None,
    condition: str = "",
    id: UUID | None = None,
    **particulars: Any,
) -> tuple[SignedReport, bool]:
    """Signs for one bearing, or for all that a machine has in service. Returns the report, and whether it is new.

    `chain_length` and `condition` are what the manager was shown; particulars.py names the `particulars`.
    Call it outside a transaction: it renders with nothing locked. May raise PdfUnavailable or ReportNotStored.
    """
    subject = bearing or machine
    if subject is None or (bearing and machine):
        raise invalid("bearing", _("Give either a bearing or a machine."))
    machine = machine_of(subject)
    require(user, Role.MANAGER, machine.site_id)
    units, paper = units_and_paper({"units": units, "paper": paper}, user)
    if len(note) > LONGEST_REMARK:
        raise invalid("note", _("A remark may have at most %s characters.") % LONGEST_REMARK)
    asked = tidied(particulars) | {"id": id or uuid4(), "recorded_by": user, "note": note.strip()}
    asked |= {"units": units, "paper": paper, "full_history": full_history, "safe_to_operate": safe_to_operate}
    seen = chain_head(machine.pk).length if chain_length is None else chain_length
    # The number is printed, so it is chosen before the lock. A turn is lost only to a report that took it.
    while True:
        if stored := _already_signed(subject, asked):
            return stored, False
        report = SignedReport(**remembered(user, machine, asked) | asked)
        content, overviews = _render(report, subject, seen, condition)
        if _store(report, content, overviews):
            return report, True


def withdraw_report(user: User, report: SignedReport, *, reason: str) -> SignedReport:
    require(user, Role.MANAGER, report.bearing.machine.site_id)
    return mark_void(user, report, reason)


def _already_signed(subject: Subject, asked: dict[str, Any]) -> SignedReport | None:
    stored = SignedReport.objects.filter(pk=asked["id"]).first()
    if stored and (stored.subject != subject or any(getattr(stored, name) != asked[name] for name in asked)):
        raise id_taken()
    return stored


def _next_number() -> int:
    return (SignedReport.objects.aggregate(last=Max("number"))["last"] or 0) + 1


def _look_again() -> ValidationError:
    message = _("Something was recorded, or fell due, since you looked. Read the conclusion again, then sign off.")
    return invalid("chain_length", message)


def _check_statement(report: SignedReport, assessments: Sequence[Assessment], now: datetime) -> None:
    if report.safe_to_operate and (against := objections(assessments, now)):
        raise invalid("safe_to_operate", " ".join([_("It cannot be stated to be safe to operate."), *against]))


def _render(report: SignedReport, subject: Subject, seen: int, seen_condition: str) -> tuple[bytes, list[Overview]]:
    """Completes `report` too."""
    machine_id = machine_of(subject).pk
    head = chain_head(machine_id)
    if seen > head.length or links_since(machine_id, seen).exists():
        raise _look_again()
    # Read after the head, so that whatever changes from here on shows as a later link.
    report.received_at = timezone.now()
    overviews = overviews_of(subject, report.received_at, report.units)
    cover(report, subject, overviews)
    if fault := first_fault(report.bearing.machine):
        raise invalid("bearing", _("This machine's records do not verify, so nothing can be signed off. %s") % fault)
    if seen_condition not in ("", report.condition):
        raise _look_again()
    _check_statement(report, [overview.assessment for overview in overviews], report.received_at)
    report.chain_length, report.chain_digest = head
    report.number, report.signed_by_name = _next_number(), str(report.recorded_by)
    report.sha256 = sha256().hexdigest()  # for now, so that the fields are checked before the slow part
    check_fields(report)
    content = render_report(overviews, report.units, report.paper, report)
    report.sha256 = sha256(content).hexdigest()
    return content, overviews


def _check_still_true(report: SignedReport, overviews: Sequence[Overview]) -> None:
    """Call it with the machine locked. The clock, or a ring's past on another machine, leaves no link in its chain."""
    if links_since(report.bearing.machine_id, report.chain_length).exists():
        raise _look_again()
    now = timezone.now()
    assessments = [assess_bearing(overview.bearing, now) for overview in overviews]
    _check_statement(report, assessments, now)
    if [status_row(one).condition_at(now) for one in assessments] != [one.condition for one in overviews]:
        raise _look_again()


def _store(report: SignedReport, content: bytes, overviews: Sequence[Overview]) -> bool:
    """False if another report has taken its number or its id meanwhile."""
    name = f"reports/{report.received_at.year}/{report.number}-{secrets.token_hex(8)}.pdf"
    try:
        with new_files() as files, transaction.atomic():
            lock(report.bearing.machine)
            if _next_number() != report.number or SignedReport.objects.filter(pk=report.pk).exists():
                return False
            _check_still_true(report, overviews)
            files.keep({name: content})
            report.file = name
            store(report)
            announce_report(report)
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
