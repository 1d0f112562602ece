"""Checks that several operations share."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal, InvalidOperation
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from slewlog.errors import invalid

CLOCK_SLACK = timedelta(days=1)
EARLIEST = datetime(1950, 1, 1, tzinfo=UTC)
MAX_HOURS = Decimal(999_999)


def tidy(text: str) -> str:
    return " ".join(text.split())


def checked_number(field: str, value: Any, smallest: Decimal | int, largest: Decimal | int, places: int) -> Decimal:
    try:
        number = Decimal(str(value))
        if smallest <= number <= largest:
            return number.quantize(Decimal(1).scaleb(-places)) + 0
    except InvalidOperation:
        pass
    raise invalid(field, _("Enter a value from %(low)s to %(high)s.") % {"low": smallest, "high": largest})


def checked_hours(field: str, value: Any) -> Decimal:
    return checked_number(field, value, 0, MAX_HOURS, 2)


def checked_reason(reason: str) -> str:
    reason = tidy(reason)
    if not 0 < len(reason) <= 500:
        raise invalid("reason", _("Give the reason, in at most 500 characters."))
    return reason


def check_moment(field: str, moment: datetime) -> None:
    # A date in the future would push the next due date out.
    if moment > timezone.now() + CLOCK_SLACK:
        raise invalid(field, _("This is in the future. Check the date, and the clock of your device."))
    if moment < EARLIEST:
        raise invalid(field, _("This is before 1950. Check the year."))


def check_fields(row: models.Model) -> None:
    """Check the fields' lengths, choices and blanks. Relations are left out, because each would cost a query."""
    skipped = {field.name for field in row._meta.fields if field.is_relation or not field.editable}
    row.clean_fields(exclude=skipped)
