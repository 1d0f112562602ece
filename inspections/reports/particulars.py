"""What an examiner's report asks for that no inspection record holds. Earlier reports are its memory."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from fleet.models import Machine, User
from fleet.operations.checks import EARLIEST, tidy
from inspections.models.reports import SignedReport
from slewlog.errors import invalid

EXAMINER = ("examiner_name", "examiner_qualifications", "examiner_employer", "examiner_address")
DAYS = ("examined_on", "last_examined_on", "next_examination_on")
PARTICULARS = ("examination", *DAYS, "place", "safe_working_load", "tests", *EXAMINER)
_RECURRING = ("six_monthly", "twelve_monthly", "scheme")


def tidied(given: Mapping[str, Any]) -> dict[str, Any]:
    """Leaves out what was not given. An empty text is given: it means "not recorded"."""
    if unknown := set(given) - set(PARTICULARS):
        raise TypeError(f"A report has no particular named {min(unknown)}.")
    return {
        name: tidy(value) if isinstance(value, str) else value for name, value in given.items() if value is not None
    }


def remembered(user: User, machine: Machine, given: Mapping[str, Any]) -> dict[str, Any]:
    """The machine's safe working load, and the details of the examiner who is named. Nobody is named unasked."""
    known = {"safe_working_load": safe_working_load(machine)}
    if name := given.get("examiner_name"):
        theirs = SignedReport.objects.for_user(user).not_voided().filter(examiner_name__iexact=name)
        known |= theirs.values(*EXAMINER).first() or {}
    return known


def safe_working_load(machine: Machine) -> str:
    return _latest(_on(machine).filter(voided_at=None), "safe_working_load")


def suggested(user: User, machine: Machine) -> dict[str, Any]:
    """What the form starts with. The signer sees it, so a report that was withdrawn to be corrected serves too."""
    own = SignedReport.objects.filter(recorded_by=user).exclude(examiner_name="").values(*EXAMINER).first()
    examination = _latest(_on(machine), "examination")
    return {
        "safe_working_load": _latest(_on(machine), "safe_working_load"),
        "examination": examination if examination in _RECURRING else "",
        **(own or {"examiner_name": str(user)}),
    }


def settle_days(report: SignedReport, measured_on: date | None) -> None:
    """Fill in the days that were not given, from the latest measurement and the earlier reports, and check them."""
    today = report.bearing.machine.site.today()
    if report.examined_on and not EARLIEST.date() <= report.examined_on <= today:
        raise invalid("examined_on", _("Give a day from 1950 until today."))
    report.examined_on = report.examined_on or measured_on
    day = report.examined_on or today
    if report.last_examined_on and not EARLIEST.date() <= report.last_examined_on < day:
        raise invalid("last_examined_on", _("The last examination must be before this one, and not before 1950."))
    if report.next_examination_on and report.next_examination_on <= day:
        raise invalid("next_examination_on", _("The next examination must be after this one."))
    if not report.last_examined_on:
        earlier = _on(report.bearing.machine) if report.machine_bearings else SignedReport.covering(report.bearing)
        days = earlier.filter(voided_at=None, examined_on__lt=day).aggregate(last=Max("examined_on"))
        report.last_examined_on = days["last"]


def _on(machine: Machine) -> QuerySet[SignedReport]:
    return SignedReport.objects.filter(bearing__machine=machine)


def _latest(reports: QuerySet[SignedReport], field: str) -> str:
    return reports.exclude(**{field: ""}).values_list(field, flat=True).first() or ""
