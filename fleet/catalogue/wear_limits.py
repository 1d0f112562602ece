"""Permissible wear from the makers' tables. docs/rules.md explains each step."""

from collections import defaultdict
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

from fleet.catalogue.spec import Spec
from fleet.makers import maker_named, rows_of_all_makers
from fleet.makers.declaration import Maker
from fleet.makers.upkeep import AXIAL as AXIAL
from fleet.makers.upkeep import METHODS as METHODS
from fleet.makers.upkeep import TILTING as TILTING

_ANY_RACEWAY = Decimal("Infinity")


@dataclass(frozen=True)
class Limit:
    basis: str  # published, derived, ratio, entered or none
    limit_mm: Decimal | None = None  # None for ratio, where it depends on the baseline
    source: str = ""
    note: str = ""
    entered_by: str = ""
    absolute: bool = False  # a limit on the reading itself, not on its increase
    halved: str = ""  # for an amusement ride: "maker" if the maker says so, "default" if we do
    why_none: str = ""  # no_table, ring_unknown, size_unknown, outside_table or preloaded
    cell_element_mm: Decimal | None = None
    cell_raceway_mm: Decimal | None = None
    carried: str = ""  # entered for an earlier ring in this position: same_type or other_type


@dataclass(frozen=True)
class Cell:
    table: str
    raceway_up_to_mm: Decimal
    element_mm: Decimal
    limit_mm: Decimal
    note: str


@cache
def _tables() -> dict[tuple[str, str, str], list[Cell]]:
    tables = defaultdict(list)
    for row in rows_of_all_makers("wear-limits"):
        raceway = Decimal(row["raceway_up_to_mm"] or _ANY_RACEWAY)
        cell = Cell(row["table"], raceway, Decimal(row["element_diameter_mm"]), Decimal(row["limit_mm"]), row["note"])
        for design in row["designs"].split():
            tables[row["maker"], row["method"], design].append(cell)
    return dict(tables)


def maker_limit(spec: Spec, method: str, *, amusement_ride: bool = False, preloaded: bool = False) -> Limit:
    """The limit by the bearing's own maker; another maker's table is never borrowed."""
    if not spec.maker:
        return Limit("none", why_none="ring_unknown")
    maker = maker_named(spec.maker)
    if preloaded and maker.wear.excludes_preloaded:
        return Limit("none", source=maker.maintenance_edition, why_none="preloaded")
    limit = _look_up(maker, method, spec.design, spec.raceway_diameter_mm, spec.element_diameter_mm)
    if not amusement_ride or limit.basis == "none":
        return limit
    return replace(
        limit,
        limit_mm=limit.limit_mm and limit.limit_mm / 2,
        halved="maker" if maker.wear.halved_for_rides else "default",
    )


def _look_up(maker: Maker, method: str, design: str, raceway: Decimal | None, element: Decimal | None) -> Limit:
    if section := maker.wear.ratio_sections.get(method):
        return Limit("ratio", source=f"{maker.maintenance_edition}: {section}")
    for formula in maker.wear.formulas:
        if formula.method == method and design in formula.designs:
            if element is None:
                return Limit("none", why_none="size_unknown")
            limit_mm = formula.per_element_mm * element + formula.plus_mm
            if limit_mm <= 0:
                return Limit("none", why_none="outside_table")
            return Limit("published", limit_mm, source=f"{maker.maintenance_edition}: {formula.section}")
    cells = _tables().get((maker.name, method, design))
    if not cells:
        return Limit("none", why_none="size_unknown" if maker.name and not design else "no_table")
    if element is None or (raceway is None and cells[0].raceway_up_to_mm != _ANY_RACEWAY):
        return Limit("none", why_none="size_unknown")
    row = min((cell.raceway_up_to_mm for cell in cells if cell.raceway_up_to_mm >= (raceway or 0)), default=None)
    usable = [cell for cell in cells if row and cell.raceway_up_to_mm <= row and cell.element_mm <= element]
    if not usable:
        return Limit("none", why_none="outside_table")
    exact = next((cell for cell in usable if (cell.raceway_up_to_mm, cell.element_mm) == (row, element)), None)
    # Limits only grow along both axes, so a smaller cell errs strict.
    chosen = exact or max(usable, key=lambda cell: (cell.limit_mm, cell.element_mm, cell.raceway_up_to_mm))
    return Limit(
        "published" if exact else "derived",
        chosen.limit_mm,
        source=f"{maker.maintenance_edition}: {chosen.table}",
        note=chosen.note,
        cell_element_mm=chosen.element_mm,
        cell_raceway_mm=None if chosen.raceway_up_to_mm == _ANY_RACEWAY else chosen.raceway_up_to_mm,
    )
