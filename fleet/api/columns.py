"""The catalogue's columns as serializer fields."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from rest_framework import serializers

from fleet.catalogue.spec import COLUMN_TYPES, DESIGNS, GEARS
from slewlog.api.fields import Number, WholeNumber

_FIELDS = {Decimal: Number, int: WholeNumber, bool: serializers.BooleanField}
_CHOICES = {"design": DESIGNS, "gear": GEARS}


def column_fields(names: Iterable[str], **options: Any) -> dict[str, serializers.Field]:
    return {name: _field(name, allow_null=True, **options) for name in names}


def _field(name: str, **options: Any) -> serializers.Field:
    if name in _CHOICES:
        return serializers.ChoiceField(_CHOICES[name], allow_blank=True, **options)
    if COLUMN_TYPES[name] is str:
        return serializers.CharField(allow_blank=True, **options)
    return _FIELDS[COLUMN_TYPES[name]](**options)
