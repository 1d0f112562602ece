"""Finds rows by what people read off a nameplate or a recall notice, however either was typed."""

from collections.abc import Sequence
from typing import Any

from django.db.models import F, Func, QuerySet, TextField

from fleet.rules.search import BETWEEN_COLUMNS, pattern_of, terms_of

MACHINE_COLUMNS = ("tag", "make", "model", "serial", "description")
BEARING_COLUMNS = ("designation", "serial", "maker", "position", "machine__tag")
SPARE_COLUMNS = ("designation", "serial", "maker")


class _Joined(Func):
    """The columns as one text, which costs one match for each row and not one for each column."""

    template = "(%(expressions)s)"
    arg_joiner = f" || '{BETWEEN_COLUMNS}' || "
    output_field = TextField()


def matching(rows: QuerySet[Any], text: str, columns: Sequence[str], through: str = "") -> QuerySet[Any]:
    """The rows that hold every word of `text` in one of the columns, none of which may be null."""
    if not text.strip():
        return rows
    rows = rows.alias(searched=_Joined(*(F(through + column) for column in columns)))
    terms = terms_of(text)
    for term in terms:
        rows = rows.filter(searched__regex=pattern_of(term))
    # Nothing but separators was typed, so they are what is wanted.
    return rows if terms else rows.filter(searched__contains=text.strip())
