"""What comes from the tablet besides the records themselves."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models import Machine, Record, RecordKind, Role

CLOCK_TOLERANCE_SECONDS = 10 * 60


class VisitSignature(Record):
    """The signing of a visit. Send the drawing to `photos/` with the kind `signature`."""

    record_kind = RecordKind(
        "signature",
        _("signature"),
        dated_by="signed_at",
        writer=Role.TECHNICIAN,
        tablet_name="signature",
        takes_photos=True,
        operation="inspections.field.operations.sign_visit",
        route="signatures",
        input_fields=("machine", "signed_at", "name", "visit"),
    )

    site_path = "machine__site_id"

    machine = models.ForeignKey(Machine, models.PROTECT, related_name="signatures")
    signed_at = models.DateTimeField()
    name = models.CharField(max_length=150, blank=True)
    visit = models.UUIDField(null=True, blank=True, db_index=True)

    class Meta:
        ordering = ["-signed_at", "id"]

    def machines(self) -> list[Machine]:
        return [self.machine]


class Receipt(models.Model):
    """How a record made on a tablet arrived."""

    id = models.UUIDField(primary_key=True)  # the record's
    visit = models.UUIDField(null=True, db_index=True)
    taken_in_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    clock_offset_seconds = models.BigIntegerField(null=True)  # tablet minus server; unknown for a file

    @property
    def clock_wrong(self) -> bool:
        return abs(self.clock_offset_seconds or 0) > CLOCK_TOLERANCE_SECONDS


class Amendment(models.Model):
    """Links a record to the one that its maker voided for it. The reason is on the voided one."""

    id = models.UUIDField(primary_key=True)  # the new record's
    original = models.UUIDField(unique=True)
    open_until = models.DateTimeField()  # taken over from the original, so amending again gains no time
