"""The catalogue, read once from the makers' data files."""

from functools import cache

from fleet.catalogue.spec import Spec, from_cells
from fleet.makers import declared_makers, rows_of_all_makers


def read_table(name: str) -> list[dict[str, str]]:
    """Reads a table by its released file name: one maker's catalogue (`dv-b.csv`), or all of `wear-limits.csv`."""
    table = name.removesuffix(".csv")
    catalogues = {maker.folder.replace("_", "-"): maker for maker in declared_makers().values()}
    rows = catalogues[table].rows("catalogue") if table in catalogues else rows_of_all_makers(table)
    if not rows:
        raise FileNotFoundError(name)
    return [dict(row) for row in rows]


@cache
def all_specs() -> tuple[Spec, ...]:
    return tuple(from_cells(row) for row in rows_of_all_makers("catalogue"))


@cache
def _by_name() -> dict[tuple[str, str], Spec]:
    return {(spec.maker, spec.designation): spec for spec in all_specs()}


def catalogue_row(maker: str, designation: str) -> Spec | None:
    return _by_name().get((maker, designation))
