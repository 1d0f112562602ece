"""The terms in which a maker declares its further instructions for fitting and greasing. Only job cards use them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from fleet.catalogue.spec import Spec


class Engagement(NamedTuple):
    """The least depth of a bolt in a blind hole, in bolt diameters, for the classes 8.8, 10.9 and 12.9.

    It holds for coarse metric threads. None stands where the maker gives no figure.
    """

    material: str
    up_to_m30: tuple[float | None, ...]
    above_m30: tuple[float | None, ...]


@dataclass(frozen=True, kw_only=True)
class Instructions:
    """What is left out here shows as not published. The texts give the maker's facts in our own words."""

    clamp_diameters: Callable[[Spec], int | None] = lambda spec: None  # the least clamp length, in bolt diameters
    engagement: tuple[Engagement, ...] = ()
    engagement_source: str = ""  # only if it is not the maker's maintenance edition
    # The support's largest deflection under load: a multiple of its flatness tolerance, or in mm by raceway diameter.
    deflection_per_flatness: Decimal | None = None
    deflection_mm: Mapping[int, Decimal] = field(default_factory=dict)
    raceway_grease: str = ""
    gear_grease: str = ""
    # For its raceway grease as a whole. A single product's range is in greases.csv.
    grease_temperatures_c: tuple[int, int] | None = None
    sampling: tuple[tuple[str, str], ...] = ()  # each step of taking a grease sample, with its heading
    while_waiting: str = ""  # how to grease a ring that is fitted but not yet at work
