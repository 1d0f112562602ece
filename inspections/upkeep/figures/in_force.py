"""The limits that a planner's decisions put in the place of the maker's."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fleet.catalogue.wear_limits import Limit
from fleet.models import Bearing
from inspections.condition.operations.bulk_records import with_records
from inspections.condition.operations.given_procedures import version_in_force
from inspections.condition.operations.in_force import gear_range_of, histories_of
from inspections.findings.rules.gears import GEAR_CHECKS, Range
from inspections.models import EnteredLimit
from inspections.models.checks import GearLimit
from inspections.models.procedures import GivenProcedure, ProcedureVersion


@dataclass(frozen=True)
class Limits:
    """Empty where nobody has entered a limit or given a procedure on the machine."""

    wear: Mapping[str, Limit] = field(default_factory=dict)  # by method
    gear: Mapping[str, Range | None] = field(default_factory=dict)  # by kind of check
    procedure: ProcedureVersion | None = None


def limits_in_force(bearings: Sequence[Bearing]) -> dict[int, Limits]:
    """By bearing id. It looks at whole machines, since a limit stays with the position."""
    wear, *others = (
        model.objects.not_voided()
        .filter(bearing__machine__in={bearing.machine_id for bearing in bearings})
        .order_by()
        .values_list("bearing__machine_id", flat=True)
        for model in (EnteredLimit, GearLimit, GivenProcedure)
    )
    decided = set(wear.union(*others))
    found: dict[int, Limits] = defaultdict(Limits)
    for bearing, records in with_records(bearing for bearing in bearings if bearing.machine_id in decided):
        found[bearing.pk] = Limits(
            {method: history.limit for method, history in histories_of(records, bearing).items()},
            {kind: gear_range_of(records, bearing, kind) for kind in GEAR_CHECKS},
            version_in_force(records, bearing),
        )
    return found
