"""All that a maker can declare. What it leaves out takes our default or shows as not known."""

import csv
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from fleet.makers.designations import Parsed
from fleet.makers.instructions import Instructions
from fleet.makers.selection import Selection
from fleet.makers.upkeep import Advice, Bolting, ByDuty, Every, Flatness, Gear, Greasing, ShelfLife, Wear


@dataclass(frozen=True, kw_only=True)
class Maker:
    package: str  # always `__name__`: the data files lie beside the declaration
    name: str
    catalogue_edition: str
    maintenance_edition: str
    list_position: int = 100
    other_spellings: tuple[str, ...] = ()  # as on nameplates; case, punctuation and a legal form do not matter
    # It gets the text in upper case, with one space for each run of separators.
    read_designation: Callable[[str], Parsed | None] = lambda text: None
    reads_unlisted_designations: bool = True  # if not, a designation without a row is stored as a custom bearing
    designs_with_nominal_sizes: frozenset[str] = frozenset()  # their designations do not give the real diameters
    wear: Wear = field(default_factory=Wear)
    # By task, or by occasion: with_rollers, first_bolt_check, after_loose_bolts, half_worn, watch or plan_replacement.
    intervals: Mapping[str, Every | ByDuty] = field(default_factory=dict)
    advice: tuple[Advice, ...] = ()
    bolting: Bolting = field(default_factory=Bolting)
    greasing: Greasing = field(default_factory=Greasing)
    gear: Gear = field(default_factory=Gear)
    flatness: Flatness = field(default_factory=Flatness)
    shelf_life: ShelfLife | None = None
    heated_shelf_life: ShelfLife | None = None  # only if a heated store lengthens it
    instructions: Instructions | None = None  # None until its book has been read for them
    selection: Selection = field(default_factory=Selection)

    @property
    def folder(self) -> str:
        return self.package.rpartition(".")[2]

    def rows(self, table: str) -> tuple[dict[str, str], ...]:
        """The rows of a data file, each with the maker's name added. A maker without that file has none.

        The tables are catalogue, wear-limits, bolts, greases, flatness and load-factors.
        """
        # The catalogue is large, and is kept as specs instead.
        read = _read_rows if table == "catalogue" else _remembered_rows
        return read(self.package, self.name, table) if self.package else ()


def _read_rows(package: str, maker: str, table: str) -> tuple[dict[str, str], ...]:
    path = files(package) / f"{table}.csv"
    if not path.is_file():
        return ()
    with path.open(encoding="utf-8") as lines:
        return tuple({"maker": maker} | row for row in csv.DictReader(lines))


_remembered_rows = cache(_read_rows)
