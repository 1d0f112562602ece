"""Saved checks side by side."""

from collections.abc import Callable
from typing import NamedTuple

from django.utils.translation import gettext as _

from selection.sheets.check import Sheet
from selection.sheets.inputs import Rows
from selection.words import describe, labels


class Row(NamedTuple):
    name: str
    cells: list[str]

    @property
    def differs(self) -> bool:
        return len(set(self.cells)) > 1


def compare(sheets: list[Sheet]) -> list[tuple[str, list[Row]]]:
    sections: dict[str, Callable[[Sheet], Rows]] = {
        _("Results"): _results,
        _("Loads"): _loads,
        _("Conditions"): lambda sheet: sheet.conditions,
        _("Factors"): _factors,
        _("Entered capacity"): lambda sheet: sheet.capacity,
        _("Bearing data"): lambda sheet: sheet.bearing_data,
    }
    tables = []
    for title, rows_of in sections.items():
        columns = [dict(rows_of(sheet)) for sheet in sheets]
        if names := dict.fromkeys(name for column in columns for name in column):
            rows = [Row(name, [column.get(name, describe.UNKNOWN) for column in columns]) for name in names]
            tables.append((title, rows))
    return tables


def _results(sheet: Sheet) -> Rows:
    rows = [
        (_("Verdict"), str(labels.VERDICTS[sheet.result.verdict])),
        (_("Why"), " ".join(map(describe.reason_text, sheet.result.reasons)) or describe.UNKNOWN),
        (_("Method"), str(sheet.method)),
        (_("Governing check"), describe.check_name(sheet.result.governing)),
    ]
    for part in sheet.parts:
        status = str(labels.VERDICTS[part.outcome.status])
        rows.append((part.name, status if part.outcome.value is None else f"{part.value} · {status}"))
    return [*rows, (_("Life in hours"), sheet.life_hours), (_("Life in years"), sheet.life_years)]


def _loads(sheet: Sheet) -> Rows:
    rows = []
    for load in sheet.loads:
        mark = describe.load_mark(load.load)
        rows += [
            (mark, load.weight or load.name.removeprefix(f"{mark} · ")),
            (_("%s axial force") % mark, load.axial),
            (_("%s radial force") % mark, load.radial),
            (_("%s tilting moment") % mark, load.moment),
        ]
    return rows


def _factors(sheet: Sheet) -> Rows:
    return [
        (f"{part.name}: {symbol}", f"{value} ({origin})")
        for part in sheet.parts
        for symbol, value, origin, _source in part.factors
    ]
