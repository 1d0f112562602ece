"""Which bearings follow a procedure, and which could. Writes nothing."""

from collections.abc import Iterable

from django.db.models import QuerySet

from fleet.models import Bearing, Machine, User
from inspections.condition.operations.bulk_records import with_records
from inspections.condition.operations.given_procedures import version_in_force
from inspections.models.procedures import GivenProcedure, Procedure, ProcedureVersion
from inspections.wear.rules.procedures import fits_machine


def versions_in_force(bearings: Iterable[Bearing]) -> dict[int, ProcedureVersion]:
    """By bearing id, for those that follow a procedure. Select their machine and site with them."""
    found = ((bearing.pk, version_in_force(records, bearing)) for bearing, records in with_records(bearings))
    return {pk: version for pk, version in found if version}


def followers(procedure: Procedure) -> list[Bearing]:
    """The latest ring of each position that follows it, at every site.

    That is a retired one while the position is empty, because the next ring takes its version from it.
    """
    machines = GivenProcedure.objects.filter(version__procedure=procedure).values("bearing__machine_id")
    rings = list(with_records(_rings().filter(machine__in=machines)))
    replaced = {earlier.pk for ring, records in rings for earlier in records.predecessors(ring)}
    return [
        ring
        for ring, records in rings
        if ring.pk not in replaced
        and (version := version_in_force(records, ring))
        and version.procedure_id == procedure.pk
    ]


def bearings_of_model(user: User, version: ProcedureVersion) -> list[Bearing]:
    """The rings in service on the user's machines of the procedure's make and model."""
    names = Machine.objects.for_user(user).exclude(model="").values_list("pk", "make", "model")
    machines = [pk for pk, make, model in names if fits_machine(version.make, version.model, make, model)]
    return list(_rings().filter(machine__in=machines, status__in_service=True))


def _rings() -> QuerySet[Bearing]:
    return Bearing.objects.select_related("machine__site").order_by("machine__site__name", "machine__tag", "pk")
