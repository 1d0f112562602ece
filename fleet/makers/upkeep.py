"""The terms in which a maker declares how its bearings are looked after."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

from fleet.catalogue.spec import Spec

TILTING = "tilting_clearance"
AXIAL = "axial_reduction"
METHODS = (TILTING, AXIAL)

# Our job cards give all this advice. They cite a maker for what it prints, and mark the rest as our default.
Advice = Literal[
    "tighten_unloaded",
    "tighten_crosswise",
    "tighten_in_rounds",
    "flat_washers",
    "no_welding",
    "grease_collar",
    "gear_film",
    "replace_damaged_seals",
    "no_water_jets",
    "hardness_gap",
]


class Ours(int):
    """A figure of our own, which fills a gap in the maker's interval and is not shown as the maker's."""


@dataclass(frozen=True)
class Every:
    """Operating hours or calendar time, whichever comes first."""

    hours: int | None = None
    months: int = 0
    days: int = 0
    source: str = ""  # only if it is not the maker's maintenance edition


@dataclass(frozen=True)
class ByDuty:
    light: Every
    normal: Every
    severe: Every


@dataclass(frozen=True)
class WearFormula:
    """The permissible increase is `per_element_mm` times the ball or roller diameter, plus `plus_mm`."""

    method: str
    designs: frozenset[str]
    per_element_mm: Decimal
    plus_mm: Decimal
    section: str  # of the maintenance edition


@dataclass(frozen=True, kw_only=True)
class Wear:
    """A ratio comes first, then a formula, then the cells in wear-limits.csv."""

    ratio_sections: Mapping[str, str] = field(default_factory=dict)  # by method: where it allows twice the baseline
    formulas: tuple[WearFormula, ...] = ()
    halved_for_rides: bool = False  # we halve the limit in any case; this says that the maker requires it
    excludes_preloaded: bool = False
    table_is_guideline: bool = False  # the maker offers wear-limits.csv as a guide, not as a rule
    proviso: str = ""  # a sentence on what its limits assume


class TorqueTable(NamedTuple):
    """What a job card shows of bolts.csv for one ring."""

    spec: Spec
    diameter_mm: int
    tools: set[str]
    has_torques: bool


@dataclass(frozen=True, kw_only=True)
class Bolting:
    """What goes with the torques and preloads in bolts.csv."""

    editions: Mapping[str, str] = field(default_factory=dict)  # for the rows that name one in their `edition` column
    notes: Callable[[TorqueTable], list[str]] = lambda table: []
    plain_ring_first: bool = False
    friction: str = "0.14"  # that its torques assume


@dataclass(frozen=True, kw_only=True)
class Greasing:
    """What goes with the products in greases.csv."""

    raceway_greases_suit_gear: bool = False
    forbids_molybdenum: bool = False
    minimum_cm3: Callable[[Spec], Decimal | None] = lambda spec: None


@dataclass(frozen=True, kw_only=True)
class Gear:
    """Each figure is a multiple of the module."""

    least_backlash: Decimal | None = None
    most_backlash: Decimal | None = None
    flank_wear: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Flatness:
    """The tolerance comes from the formula, or else from the design's column in flatness.csv."""

    formula: Callable[[str, Decimal], Decimal] | None = None  # takes the design and the raceway diameter in mm
    columns: Mapping[str, str] = field(default_factory=dict)  # a design that is left out has no tolerance
    table_multiple: Callable[[Spec], int | None] = lambda spec: 1  # None where the table excludes the bearing


@dataclass(frozen=True)
class ShelfLife:
    store: Literal["roofed", "closed", "heated", "packed"]
    months: int = 0
    days: int = 0
