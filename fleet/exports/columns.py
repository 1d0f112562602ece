"""A page's list as a download, in the reader's units."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from operator import attrgetter
from typing import Any

from django.http import HttpRequest, HttpResponse

from fleet.models import Site
from fleet.pages.base import user_of
from slewlog.tables.writing import table_response
from slewlog.units import unit

CHUNK = 500


@dataclass(frozen=True)
class Column:
    title: Any
    value: str | Callable[[Any], Any]  # a dotted attribute of the row, or a function of it
    quantity: str | None = None  # of slewlog.units

    def header(self, units: str) -> str:
        return f"{self.title} ({unit(self.quantity, units).symbol})" if self.quantity else str(self.title)

    def cell(self, row: Any, units: str) -> Any:
        value = attrgetter(self.value)(row) if isinstance(self.value, str) else self.value(row)
        if value is None or not self.quantity:
            return value
        shown = unit(self.quantity, units)
        return shown.from_stored(value).quantize(Decimal(1).scaleb(-shown.places), ROUND_HALF_UP)


def list_response(
    request: HttpRequest, name: str, columns: Sequence[Column], rows: Iterable[Any]
) -> HttpResponse | None:
    """None unless the request asks for an export."""
    units = user_of(request).units

    def cells() -> Iterator[list[Any]]:
        for row in rows.iterator(CHUNK) if hasattr(rows, "iterator") else rows:
            yield [column.cell(row, units) for column in columns]

    return table_response(request, name, [column.header(units) for column in columns], cells())


def on_clock_of(site: Site, moment: datetime | None) -> datetime | None:
    return moment.astimezone(site.zone) if moment else None


def joined(texts: Iterable[Any]) -> str:
    return "; ".join(map(str, texts))
