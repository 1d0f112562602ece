"""The limits that a planner's decisions put in the place of the maker's."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fleet.catalogue.wear_limits import METHODS, Limit
from fleet.models import Bearing
from inspections.condition.operations.bulk_records import with_records
from inspections.condition.operations.in_force import gear_range_of, history_of
from inspections.findings.rules.gears import GEAR_CHECKS, Range
from inspections.models import EnteredLimit
from inspections.models.checks import GearLimit


@dataclass(frozen=True)
class Limits:
    """Empty where nobody has entered a limit on the machine."""

    wear: Mapping[str, Limit] = field(default_factory=dict)  # by method
    gear: Mapping[str, Range | None] = field(default_factory=dict)  # by kind of check


def limits_in_force(bearings: Sequence[Bearing]) -> dict[int, Limits]:
    """By bearing id. It looks at whole machines, since a limit stays with the position."""
    wear, gear = (
        model.objects.not_voided()
        .filter(bearing__machine__in={bearing.machine_id for bearing in bearings})
        .order_by()
        .values_list("bearing__machine_id", flat=True)
        for model in (EnteredLimit, GearLimit)
    )
    decided = set(wear.union(gear))
    found: dict[int, Limits] = defaultdict(Limits)
    for bearing, records in with_records(bearing for bearing in bearings if bearing.machine_id in decided):
        found[bearing.pk] = Limits(
            {method: history_of(records, bearing, method).limit for method in METHODS},
            {kind: gear_range_of(records, bearing, kind) for kind in GEAR_CHECKS},
        )
    return found
