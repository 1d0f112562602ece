"""How flat each surface that supports a ring must be."""

from dataclasses import dataclass
from decimal import Decimal

from fleet.catalogue.spec import Spec
from fleet.makers import maker_named
from fleet.makers.declaration import Maker


@dataclass(frozen=True)
class Tolerance:
    limit_mm: Decimal
    source: str


def flatness_tolerance(spec: Spec) -> Tolerance | None:
    if not spec.raceway_diameter_mm or not spec.design:
        return None
    maker = maker_named(spec.maker)
    formula, raceway_mm = maker.flatness.formula, spec.raceway_diameter_mm
    limit = formula(spec.design, raceway_mm) if formula else _from_table(maker, spec, raceway_mm)
    return None if limit is None else Tolerance(limit, maker.maintenance_edition)


def _from_table(maker: Maker, spec: Spec, raceway_mm: Decimal) -> Decimal | None:
    column, multiple = maker.flatness.columns.get(spec.design), maker.flatness.table_multiple(spec)
    if multiple is None:
        return None
    for row in maker.rows("flatness"):
        if row["column"] == column and raceway_mm <= int(row["raceway_up_to_mm"]):
            return Decimal(row["limit_mm"]) * multiple
    return None
