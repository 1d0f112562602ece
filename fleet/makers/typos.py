"""Refuses a maker whose declaration or tables hold a typo.

A misspelt key is never looked up, so our default or "not published" would quietly take the place of the maker's figure.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from importlib.resources import files
from typing import get_args, get_type_hints

from fleet.catalogue.spec import COLUMN_TYPES, DESIGNS, GEARS
from fleet.makers.declaration import Maker
from fleet.makers.designations import DottedDesignations
from fleet.makers.selection import Material, Selection
from fleet.makers.upkeep import METHODS, Advice, ByDuty, ShelfLife

_BOLT_CLASSES = ("8.8", "10.9", "12.9", "Grade 5", "Grade 8")
_TOOLS = ("any", "torque", "power", "wrench", "tensioner", "model_test")
_Check = Callable[[str], str]  # gives what is wrong with a value, or nothing


class BadMaker(ValueError):
    def __init__(self, maker: Maker, place: str, fault: str) -> None:
        super().__init__(f"The maker {maker.name} (fleet/makers/{maker.folder}) cannot be loaded. {place}: {fault}")


def refuse_typos(maker: Maker) -> None:
    """Tasks and applications belong to the layers above, which check their own keys with `refuse_unknown`."""
    _check_declaration(maker)
    tables = _tables(maker)
    beside = (path.name for path in files(maker.package).iterdir() if path.name.lower().endswith(".csv"))
    refuse_unknown(maker, "Its files", beside, [f"{name}.csv" for name in tables])
    for name, table in tables.items():
        _check_table(maker, f"{name}.csv", table, maker.rows(name))
    used = {row["column"] for row in maker.rows("flatness")}
    refuse_unknown(maker, "flatness.columns", maker.flatness.columns.values(), sorted(used))


def refuse_unknown(maker: Maker, place: str, values: Iterable[str], known: Collection[str]) -> None:
    for fault in filter(None, map(_one_of(known), values)):
        raise BadMaker(maker, place, fault)


def _one_of(known: Collection[str]) -> _Check:
    def fault(value: str) -> str:
        if value in known:
            return ""
        if close := get_close_matches(value, known, n=1):
            return f"“{value}” is not known. Did you mean “{close[0]}”?"
        return f"“{value}” is not one of these: {', '.join(known) or 'none'}."

    return fault


def _written_as(pattern: str, example: str) -> _Check:
    return lambda value: "" if re.fullmatch(pattern, value, re.ASCII) else f"“{value}” is not {example}."


def _designs(value: str) -> str:
    return next(filter(None, map(_one_of(DESIGNS), value.split())), "")


_TEXT = _written_as(r"(?s).*", "text")
_WHOLE = _written_as(r"-?\d+", "a whole number")
_NUMBER = _written_as(r"-?\d+(\.\d+)?", "a number such as 1.25")
_POSITIVE = _written_as(r"(?=.*[1-9])\d+(\.\d+)?", "a number above zero, such as 1.25")
_FACTOR = _written_as(r"[1-9]\d*(\.\d+)?", "a number of at least 1")


def _check_declaration(maker: Maker) -> None:
    wear, selection, reader = maker.wear, maker.selection, maker.read_designation
    designs: dict[str, Iterable[str]] = {
        "read_designation": reader.designs.values() if isinstance(reader, DottedDesignations) else (),
        "designs_with_nominal_sizes": maker.designs_with_nominal_sizes,
        "wear.formulas": [design for formula in wear.formulas for design in formula.designs],
        "flatness.columns": maker.flatness.columns,
        "selection.load_weights": selection.load_weights,
        "selection.designs_for_any_radial_load": selection.designs_for_any_radial_load,
        "selection.friction": selection.friction.by_design if selection.friction else (),
    }
    for place, values in designs.items():
        refuse_unknown(maker, place, values, DESIGNS)
    if isinstance(reader, DottedDesignations):
        refuse_unknown(maker, "read_designation", reader.gears.values(), GEARS)
    refuse_unknown(maker, "wear.formulas", (formula.method for formula in wear.formulas), METHODS)
    refuse_unknown(maker, "wear.ratio_sections", wear.ratio_sections, METHODS)
    refuse_unknown(maker, "advice", maker.advice, get_args(Advice))
    stores = [life.store for life in (maker.shelf_life, maker.heated_shelf_life) if life]
    refuse_unknown(maker, "shelf_life", stores, get_args(get_type_hints(ShelfLife)["store"]))
    choices = get_type_hints(Selection)
    for name in ("method", "static_factor"):
        refuse_unknown(maker, f"selection.{name}", [getattr(selection, name)], get_args(choices[name]))
    if selection.life_by_curve is not None:
        ways = get_args(get_args(choices["life_by_curve"])[0])
        refuse_unknown(maker, "selection.life_by_curve", [selection.life_by_curve], ways)
    refuse_unknown(maker, "selection.pressure_limits", selection.pressure_limits, get_args(Material))
    refuse_unknown(maker, "selection.preloads_kn", selection.preloads_kn, _BOLT_CLASSES)
    for name, entry in maker.intervals.items():
        for every in (entry.light, entry.normal, entry.severe) if isinstance(entry, ByDuty) else (entry,):
            figures = (every.hours or 0, every.months, every.days)
            if min(figures) < 0 or not any(figures):
                raise BadMaker(maker, "intervals", f"“{name}” needs hours, months or days above zero.")


@dataclass(frozen=True)
class _Table:
    filled: Mapping[str, _Check]  # every row needs these
    may_be_empty: Mapping[str, _Check] = field(default_factory=dict)
    may_be_absent: Mapping[str, _Check] = field(default_factory=dict)
    key: tuple[str, ...] = ()  # no two rows may agree in all of these


def _tables(maker: Maker) -> dict[str, _Table]:
    by_type = {str: _TEXT, int: _WHOLE, Decimal: _NUMBER, bool: _one_of(("yes",))}
    size = _written_as(r"M\d+(x\d+(\.\d+)?)?|[\d /]+-\d+ UN[CF]?", "a size such as M24 or 3/4-10 UNC")
    return {
        "catalogue": _Table(
            {"series": _TEXT, "designation": _TEXT, "design": _one_of(DESIGNS), "gear": _one_of(GEARS)},
            may_be_absent={name: by_type[kind] for name, kind in COLUMN_TYPES.items()},
            key=("designation",),
        ),
        "wear-limits": _Table(
            {
                "table": _TEXT,
                "designs": _designs,
                "method": _one_of(METHODS),
                "element_diameter_mm": _POSITIVE,
                "limit_mm": _POSITIVE,
            },
            {"raceway_up_to_mm": _POSITIVE, "note": _TEXT},
            key=("designs", "method", "raceway_up_to_mm", "element_diameter_mm"),
        ),
        "bolts": _Table(
            {"size": size, "bolt_class": _one_of(_BOLT_CLASSES), "tool": _one_of(_TOOLS)},
            {"torque_nm": _POSITIVE, "preload_kn": _POSITIVE},
            {"edition": _one_of(maker.bolting.editions)},
            key=("size", "bolt_class", "tool"),
        ),
        "greases": _Table(
            {"use": _one_of(("raceway", "gear")), "name": _TEXT},
            {"brand": _TEXT},
            {"lowest_c": _WHOLE, "highest_c": _WHOLE},
        ),
        "flatness": _Table(
            {"column": _TEXT, "raceway_up_to_mm": _WHOLE, "limit_mm": _POSITIVE}, key=("column", "raceway_up_to_mm")
        ),
        "load-factors": _Table(
            {"application": _TEXT},
            may_be_absent={
                "f_stat": lambda value: "" if value == "special" else _FACTOR(value),
                **dict.fromkeys(("k_rep", "f_life", "f_dyn", "revolutions"), _FACTOR),
            },
            key=("application",),
        ),
    }


def _check_table(maker: Maker, file: str, table: _Table, rows: tuple[dict[str, str], ...]) -> None:
    if not rows:
        return
    # The CSV reader marks a row's surplus and missing cells with None.
    for number, row in enumerate(rows, 2):
        if None in row or None in row.values():
            raise BadMaker(maker, f"{file}, row {number}", "It does not have one cell for each column.")
    checks = {"maker": _TEXT, **table.may_be_absent, **table.may_be_empty, **table.filled}
    refuse_unknown(maker, f"{file}, heading", rows[0], checks)
    for column in (*table.filled, *table.may_be_empty):
        if column not in rows[0]:
            raise BadMaker(maker, file, f"The column “{column}” is missing.")
    for column in rows[0]:
        cells = [row[column] for row in rows]
        for cell in dict.fromkeys(cells):
            if fault := checks[column](cell) if cell else "It is empty." if column in table.filled else "":
                raise BadMaker(maker, f"{file}, row {cells.index(cell) + 2}, {column}", fault)
    if table.key:
        [(key, count)] = Counter(tuple(row[column] for column in table.key) for row in rows).most_common(1)
        if count > 1:
            raise BadMaker(maker, file, f"{count} rows are for “{', '.join(key)}”.")
