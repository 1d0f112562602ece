"""The makers' tables in data/."""

import csv
from functools import cache
from importlib.resources import files


@cache
def table(name: str) -> tuple[dict[str, str], ...]:
    with (files("inspections.upkeep.rules") / "data" / f"{name}.csv").open(encoding="utf-8") as rows:
        return tuple(csv.DictReader(rows))
