"""Wear tests read from excerpts of machine manuals. None judges anything until a planner has confirmed it."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files
from itertools import groupby

from inspections.wear.rules.procedures import Quantity, name_key

_ANY_MODEL = ("all", "hydraulic deck crane")  # these name a kind of machine, so they suit any model of the make
_SHORTEST_NAME = 3  # of a make or model that is matched by its beginning


@dataclass(frozen=True)
class StartingPoint:
    make: str
    models: tuple[str, ...]
    source: str
    quantities: tuple[Quantity, ...]
    printed: tuple[str, ...]  # each quantity's limit as the manual prints it
    positions: int | None  # here and in the intervals, None was not read
    hours: int | None
    months: int | None
    doubts: tuple[str, ...]
    repeats_read: bool

    @property
    def key(self) -> str:
        return f"{name_key(self.make)}-{name_key(self.models[0])}"

    @property
    def for_any_model(self) -> bool:
        return self.models[0] in _ANY_MODEL


@cache
def starting_points() -> dict[str, StartingPoint]:
    """All of them, by key. Rows of one make and models are the quantities of one test."""
    text = (files(__package__) / "data" / "machine-procedures.csv").read_text(encoding="utf-8")
    tests = groupby(csv.DictReader(text.splitlines()), key=lambda row: (row["maker"], row["models"]))
    return {start.key: start for start in (_starting_point(list(rows)) for _name, rows in tests)}


def starting_points_for(make: str, model: str) -> list[StartingPoint]:
    """Those that list the model, or else a model with which it begins, as 330D for 330D L.

    Without a model it gives all of the make's. Another model's limit is never offered.
    """
    typed, wanted = name_key(make), name_key(model)
    of_make = [start for start in starting_points().values() if _same_make(name_key(start.make), typed)]
    if not wanted:
        return of_make
    listed = [start for start in of_make if wanted in map(name_key, start.models)]
    return listed or [
        start
        for start in of_make
        if start.for_any_model or any(_is_variant(wanted, name_key(name)) for name in start.models)
    ]


def _same_make(listed: str, typed: str) -> bool:
    return len(typed) >= _SHORTEST_NAME and (listed.startswith(typed) or typed.startswith(listed))


def _is_variant(wanted: str, listed: str) -> bool:
    """Only letters may follow: an S-400 is no kind of S-40."""
    return wanted.startswith(listed) and wanted.removeprefix(listed).isalpha()


def _starting_point(rows: list[dict[str, str]]) -> StartingPoint:
    first = rows[0]
    positions, hours, months = (
        int(first[name]) if first[name] else None for name in ("positions", "interval_h", "interval_months")
    )
    return StartingPoint(
        make=first["maker"],
        models=tuple(first["models"].split(";")),
        source=first["publication"],
        quantities=tuple(_quantity(row, is_tilt=row is first) for row in rows),
        printed=tuple(row["printed_as"] for row in rows),
        positions=positions,
        hours=hours,
        months=months,
        doubts=tuple(
            f"{row['quantity'].capitalize()}: {row['doubt']}" if len(rows) > 1 else row["doubt"]
            for row in rows
            if row["doubt"]
        ),
        repeats_read=all(row["repeats"] for row in rows),
    )


def _quantity(row: dict[str, str], *, is_tilt: bool) -> Quantity:
    assumed = Decimal(row["new_mm"]) if row["kind"] == "increase" and row["new_mm"] else None
    return Quantity(row["quantity"], row["kind"], Decimal(row["limit_mm"]), int(row["repeats"] or 1), assumed, is_tilt)
