"""Query parameters that refuse what they cannot read, where the stock ones would ignore it or overflow."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field

from fleet.search import matching

_ANSWERS = {"true": True, "1": True, "false": False, "0": False}


@extend_schema_field(int)
class IdFilter(filters.NumberFilter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, min_value=1, **options)

    def get_max_validator(self) -> MaxValueValidator:
        return MaxValueValidator(2**63 - 1)


class _YesOrNo(forms.Field):
    def to_python(self, value: Any) -> bool | None:
        if value and value.lower() not in _ANSWERS:
            raise forms.ValidationError(_("Give true or false."))
        return _ANSWERS[value.lower()] if value else None


@extend_schema_field(bool)
class FlagFilter(filters.Filter):
    field_class = _YesOrNo


class TextFilter(filters.CharFilter):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, max_length=100, **options)


class SearchFilter(TextFilter):
    """Finds every word in one of the columns, ignoring case and separators."""

    def __init__(self, columns: Sequence[str]) -> None:
        self.columns = columns
        super().__init__(help_text=f"Words in the {', '.join(columns)}. Case and separators are ignored.")

    def filter(self, rows: Any, text: str | None) -> Any:
        return matching(rows, text or "", self.columns)
