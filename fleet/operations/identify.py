"""From what a nameplate says to a catalogue row, a parsed designation or a custom bearing."""

from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fleet import labels
from fleet.catalogue.makers import is_strict_spelling, known_maker, similar_maker
from fleet.catalogue.search import matching_rows, read_from_designation
from fleet.catalogue.spec import COLUMN_TYPES, TYPED_COLUMNS, Spec, from_cells
from fleet.models import Bearing
from fleet.operations.checks import checked_number, tidy
from slewlog.errors import invalid
from slewlog.numbers import plain

MAX_FIGURE = 1_000_000
MAX_COUNT = 2000


def identify(maker: str, designation: str, data: dict[str, Any] | None = None) -> tuple[Spec, str]:
    """Returns the bearing's data and its origin. `data` holds typed-in catalogue columns."""
    maker, designation, typed = tidy(maker), tidy(designation), _checked(data or {})
    for field, text in (("maker", maker), ("designation", designation)):
        if not text:
            raise invalid(field, _("This field is required."))
    if not known_maker(maker) and not typed and (meant := similar_maker(maker)):
        raise invalid("maker", _("Do you mean %s?") % meant)
    strict, maker = is_strict_spelling(maker), known_maker(maker) or maker

    rows = matching_rows(maker, designation)
    if len(rows) == 1 and not typed:
        return rows[0], "catalogue"
    if strict and len(rows) > 1:
        names = ", ".join(row.designation for row in rows)
        raise invalid("designation", _("Several bearings match. Choose one: %s") % names)
    if strict and rows:
        raise invalid("data", _("This bearing is in the catalogue, so its data cannot be typed in."))
    try:
        return unlisted(maker, designation, typed, read=not (rows and typed))
    except ValidationError:
        if strict:
            raise
        return unlisted(maker, designation, typed, read=False)


def partly_known(maker: str, designation: str, data: dict[str, Any]) -> tuple[Spec, str]:
    """Builds a bearing whose maker or designation is not known, and so empty."""
    maker = tidy(maker)
    return unlisted(known_maker(maker) or maker, tidy(designation), data, read=False)[0], "unknown"


def unlisted(maker: str, designation: str, data: dict[str, Any], *, read: bool) -> tuple[Spec, str]:
    """Builds a bearing from typed-in data and, if `read` is set, from what its designation says."""
    typed = _checked(data)
    parsed = read_from_designation(maker, designation) if read else None
    known = stored_cells(parsed) if parsed else {}
    for column, value in known.items():
        if typed.get(column, value) != value:
            words = {"column": labels.COLUMNS[column][0], "value": value}
            raise invalid(column, _("%(column)s: the designation says %(value)s.") % words)
    spec = from_cells({**typed, **known, "maker": maker, "designation": designation})
    diameters = list(filter(None, (spec.inner_diameter_mm, spec.raceway_diameter_mm, spec.outer_diameter_mm)))
    if diameters != sorted(set(diameters)):
        raise invalid("data", _("The inner, raceway and outer diameters must grow in that order."))
    return spec, "parsed" if parsed else "custom"


def rows_on_offer(bearing: Bearing) -> list[Spec]:
    """The catalogue rows that the name of a ring stored without one can mean."""
    if bearing.origin in ("catalogue", "unknown"):
        return []
    return matching_rows(known_maker(bearing.maker) or "", bearing.designation)


def stored_cells(spec: Spec) -> dict[str, str]:
    cells = asdict(spec)
    return {name: str(cells[name]) for name in TYPED_COLUMNS if cells[name] not in (None, "")}


def _checked(data: dict[str, Any]) -> dict[str, str]:
    typed = {}
    for column, value in data.items():
        if value is None or value == "":
            continue
        if column not in TYPED_COLUMNS:
            raise invalid("data", _("%s is not a catalogue column.") % column)
        choices = {"design": labels.DESIGNS, "gear": labels.GEARS}.get(column)
        if choices and str(value) not in choices:
            raise invalid(column, _("Choose one of: %s.") % ", ".join(choices))
        if COLUMN_TYPES[column] is str:
            typed[column] = tidy(str(value))
            if len(typed[column]) > (500 if column == "note" else 30):
                raise invalid(column, _("This text is too long."))
        elif COLUMN_TYPES[column] is int:
            typed[column] = plain(checked_number(column, value, 0, MAX_COUNT, 0))
        else:
            signed = column == "gear_profile_shift_mm"
            number = checked_number(column, value, -MAX_FIGURE if signed else 0, MAX_FIGURE, 3)
            if not number and not signed:
                raise invalid(column, _("Leave it empty if it is not known."))
            typed[column] = plain(number)
    return typed
