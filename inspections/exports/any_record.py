"""Columns for any kind of record, read off its model. They serve the kinds that have no list of their own."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db.models import Field
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fleet.exports.columns import Column, joined, on_clock_of
from fleet.models import Record, Site

_SHOWN_ELSEWHERE = {"bearing", "machine", "site", *(field.name for field in Record._meta.fields)}


def date_column(model: type[Record], site: Site) -> Column:
    return Column(_("Date"), lambda record: on_clock_of(site, getattr(record, model.record_kind.dated_by)))


def content_columns(model: type[Record], site: Site, without: Iterable[str] = ()) -> list[Column]:
    """One column for each field that is the kind's own, apart from its date."""
    left_out = {*_SHOWN_ELSEWHERE, model.record_kind.dated_by, *without}
    return [_column(field, site) for field in model._meta.fields if field.name not in left_out]


def _column(field: Field, site: Site) -> Column:
    title = capfirst(str(field.verbose_name))
    if field.name.endswith("_mm"):
        return Column(title.removesuffix(" mm"), field.name, "wear")

    def value_of(record: Record) -> Any:
        if field.choices:
            return getattr(record, f"get_{field.name}_display")()
        if field.related_model and issubclass(field.related_model, Record):
            return str(getattr(record, field.attname) or "")
        value = getattr(record, field.name)
        if isinstance(value, datetime):
            return on_clock_of(site, value)
        return joined(value) if isinstance(value, list) else value

    return Column(title, value_of)
