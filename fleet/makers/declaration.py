"""All that a maker can declare. What it leaves out takes our default or shows as not known."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fleet.makers.upkeep import ByDuty, Every


@dataclass(frozen=True, kw_only=True)
class Maker:
    name: str
    catalogue_edition: str
    maintenance_edition: str
    list_position: int = 100
    # By task, or by occasion: with_rollers, first_bolt_check, after_loose_bolts, half_worn, watch or plan_replacement.
    intervals: Mapping[str, Every | ByDuty] = field(default_factory=dict)
