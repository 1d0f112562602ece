"""How the API reads numbers, times and objects. Ranges are the operations' business."""

from collections.abc import Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from slewlog.numbers import AmbiguousNumber, NotANumber, parse_number, plain

_LARGEST = 10**15
_YEARS = range(1950, 3000)
_MOST_NAMED = 20


def exact_number(data: Any) -> Decimal:
    try:
        if isinstance(data, str):
            number = parse_number(data, largest=Decimal(0))  # so a point is always a decimal point
        elif isinstance(data, int | Decimal) and not isinstance(data, bool):
            number = Decimal(data)
        else:
            raise NotANumber
    except AmbiguousNumber as doubt:
        either = {"decimal": plain(doubt.as_decimal), "thousands": plain(doubt.as_thousands)}
        raise ValidationError(_("This could be %(decimal)s or %(thousands)s. Send a JSON number.") % either) from None
    except NotANumber:
        raise ValidationError(_("Give a number.")) from None
    if not number.is_finite() or not -_LARGEST < number < _LARGEST:
        raise ValidationError(_("Give a finite number of a sensible size."))
    return number


class Number(serializers.FloatField):
    """A Decimal on the way in, a JSON number on the way out."""

    def to_internal_value(self, data: Any) -> Any:
        return exact_number(data)


class WholeNumber(serializers.IntegerField):
    def to_internal_value(self, data: Any) -> int:
        number = exact_number(data)
        if number != number.to_integral_value():
            raise ValidationError(_("Give a whole number."))
        return int(number)


class Uuid(serializers.UUIDField):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str):  # the parent would turn 1 or true into a UUID
            self.fail("invalid")
        return super().to_internal_value(data)


class Moment(serializers.DateTimeField):
    """Left naive when it has no offset: pass it through `on_clock` once the site is known."""

    def __init__(self, **options: Any) -> None:
        if not options.get("read_only"):
            options.setdefault("help_text", "ISO 8601. Without an offset, or as a bare date, on the site's clock.")
        super().__init__(default_timezone=UTC, **options)

    def to_internal_value(self, value: Any) -> datetime:
        try:
            moment = datetime.fromisoformat(value)
        except (TypeError, ValueError):
            raise ValidationError(_("Give a time such as 2025-03-31T14:30:00+02:00, or a date.")) from None
        if moment.year not in _YEARS:
            raise ValidationError(_("Give a time between 1950 and now."))
        return moment


def on_clock(moment: datetime, zone: ZoneInfo) -> datetime:
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)


class Strict(serializers.Serializer):
    """Refuses unknown names: a misspelt `amusement_ride` must not quietly double a limit."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in self.fields]):
            raise ValidationError({name: [_("There is no such field.")] for name in unknown[:_MOST_NAMED]})
        return super().to_internal_value(data)
