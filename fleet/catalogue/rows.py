"""The catalogue, read once from the package's data files."""

import csv
from functools import cache
from importlib.resources import files

from fleet.catalogue.spec import Spec, from_cells

_FILES = ("rothe-erde.csv", "liebherr.csv", "dv-b.csv", "chenghui.csv")


def read_table(name: str) -> list[dict[str, str]]:
    with (files("fleet.catalogue") / "data" / name).open(encoding="utf-8") as table:
        return list(csv.DictReader(table))


@cache
def all_specs() -> tuple[Spec, ...]:
    return tuple(from_cells(row) for name in _FILES for row in read_table(name))


@cache
def _by_name() -> dict[tuple[str, str], Spec]:
    return {(spec.maker, spec.designation): spec for spec in all_specs()}


def catalogue_row(maker: str, designation: str) -> Spec | None:
    return _by_name().get((maker, designation))
