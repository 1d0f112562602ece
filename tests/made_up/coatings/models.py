from django.db import models

from fleet.models import RecordKind, Role
from inspections.models.base import BearingRecord, millimetres


class Coating(BearingRecord):
    """A coat of paint on a bearing."""

    record_kind = RecordKind(
        "coating",
        "coat of paint",
        dated_by="painted_at",
        writer=Role.TECHNICIAN,
        operation="tests.made_up.coatings.operations.record_coating",
        route="coatings",
        input_fields=("bearing", "painted_at", "colour", "thickness_mm"),
        tablet_name="coating",
        takes_photos=True,
    )

    painted_at = models.DateTimeField()
    colour = models.CharField(max_length=30)
    thickness_mm = millimetres()

    class Meta:
        ordering = ["-painted_at", "id"]
