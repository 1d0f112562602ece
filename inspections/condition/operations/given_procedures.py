"""Which procedure a bearing follows, and so which methods it is judged by. Writes nothing.

A procedure stays with the position when its ring is replaced.
"""

from fleet.catalogue.wear_limits import METHODS
from fleet.models import Bearing
from inspections.condition.operations.stored_records import StoredRecords
from inspections.models.procedures import GivenProcedure, ProcedureVersion
from inspections.wear.rules.procedures import method_key


def ever_given(records: StoredRecords, bearing: Bearing) -> list[GivenProcedure]:
    """All that the position has been given, voided or not. The ring's own come first, and of those the latest."""
    if not any(records.procedures.values()):
        return []
    return [row for ring in (bearing, *records.predecessors(bearing)) for row in records.procedures[ring.pk]]


def given_in_force(records: StoredRecords, bearing: Bearing) -> GivenProcedure | None:
    return next((row for row in ever_given(records, bearing) if not row.voided_at), None)


def version_in_force(records: StoredRecords, bearing: Bearing) -> ProcedureVersion | None:
    given = given_in_force(records, bearing)
    return given.version if given else None


def versions_of(records: StoredRecords, bearing: Bearing) -> list[ProcedureVersion]:
    """Every version that the position has had, beginning with the one in force."""
    versions = (version_in_force(records, bearing), *(row.version for row in ever_given(records, bearing)))
    return list(dict.fromkeys(filter(None, versions)))


def methods_of(records: StoredRecords, bearing: Bearing) -> list[str]:
    """The procedure's quantities, then the makers' two methods, then the quantities that it has dropped."""
    version = version_in_force(records, bearing)
    asked = [quantity.method for quantity in version.quantities] if version else []
    former = [quantity.method for earlier in versions_of(records, bearing) for quantity in earlier.quantities]
    spellings: dict[str, str] = {}
    for method in (*asked, *METHODS, *former, *records.quantities_measured(bearing)):
        spellings.setdefault(method_key(method), method)
    return list(spellings.values())
