"""How flat each surface that supports a ring must be."""

import re
from dataclasses import dataclass
from decimal import Decimal

from fleet.catalogue.makers import CHENGHUI, DV_B, LIEBHERR, MAINTENANCE_EDITION, ROTHE_ERDE
from fleet.catalogue.spec import ROLLER_DESIGNS, Spec
from inspections.upkeep.rules.tables import table

_ROLLERS = {"cross_roller": "roller", "three_row_roller": "roller"}
_FOUR_POINT = {"four_point_ball": "four_point", "double_row_four_point": "four_point"}
# The column of each maker's table for a design. A design that the table does not name has no tolerance.
_COLUMNS = {
    ROTHE_ERDE: _ROLLERS
    | _FOUR_POINT
    | {"flange_ball": "four_point", "double_row_ball": "double_row", "roller_ball": "roller"},
    LIEBHERR: _ROLLERS | _FOUR_POINT,
    CHENGHUI: _ROLLERS | {"four_point_ball": "four_point", "double_row_ball": "double_row"},
}
# Rothe Erde's flange bearings: the standard types 13 and 21, and the precision forms, which its table excludes.
_STANDARD_FLANGE = re.compile(r"2[35]\d\.")
_PRECISION_FLANGE = re.compile(r"2[358]\d\.\d\d\.\d\d75\b")


@dataclass(frozen=True)
class Tolerance:
    limit_mm: Decimal
    source: str


def flatness_tolerance(spec: Spec) -> Tolerance | None:
    if not spec.raceway_diameter_mm or not spec.design:
        return None
    limit = (_by_formula if spec.maker == DV_B else _from_table)(spec, spec.raceway_diameter_mm)
    return None if limit is None else Tolerance(limit, MAINTENANCE_EDITION[spec.maker])


def _by_formula(spec: Spec, raceway_mm: Decimal) -> Decimal:
    """DV-B, with D in m: 0.1 D for balls, doubled for flange bearings; 0.05 D + 0.05 for rollers."""
    metres = raceway_mm / 1000
    if spec.design in ROLLER_DESIGNS:
        return (metres + 1) * Decimal("0.05")
    return metres * Decimal("0.2" if spec.design == "flange_ball" else "0.1")


def _from_table(spec: Spec, raceway_mm: Decimal) -> Decimal | None:
    column = _COLUMNS.get(spec.maker, {}).get(spec.design)
    flange = spec.design == "flange_ball"
    if flange and _PRECISION_FLANGE.match(spec.designation):
        return None
    for row in table("flatness"):
        if (row["maker"], row["column"]) == (spec.maker, column) and raceway_mm <= int(row["raceway_up_to_mm"]):
            return Decimal(row["limit_mm"]) * (2 if flange and _STANDARD_FLANGE.match(spec.designation) else 1)
    return None
