from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing, Machine, Record, RecordKind, Role
from inspections.models.files import fault_of

PHOTO, SIGNATURE, POINT_ONE = "photo", "signature", "point_one"
KINDS = {PHOTO: _("Photo"), SIGNATURE: _("Signature"), POINT_ONE: _("Where point 1 is")}


class Photo(Record):
    """A picture that belongs to another record. Its files are kept by inspections/photos/files.py."""

    record_kind = RecordKind(
        "photo",
        _("photo"),
        writer=Role.TECHNICIAN,
        in_record_list=False,
        serializer="inspections.photos.api.PhotoSerializer",
    )

    site_path = "machine__site_id"

    machine = models.ForeignKey(Machine, models.PROTECT, related_name="photos")
    bearing = models.ForeignKey(Bearing, models.PROTECT, related_name="photos", null=True, blank=True)
    record = models.UUIDField(db_index=True)
    kind = models.CharField(max_length=10, choices=KINDS, default=PHOTO)
    caption = models.CharField(max_length=200, blank=True)
    sha256 = models.CharField(max_length=64)  # of the upload, which is how a repeat is known
    file = models.FileField(editable=False)
    stored_sha256 = models.CharField(max_length=64, editable=False, default="")  # of `file`, a scaled copy
    thumbnail = models.FileField(editable=False)
    width = models.PositiveIntegerField(editable=False)
    height = models.PositiveIntegerField(editable=False)

    class Meta:
        ordering = ["received_at", "id"]

    def machines(self) -> list[Machine]:
        return [self.machine]

    def file_fault(self) -> str:
        return fault_of(self.file, self.stored_sha256)

    def get_absolute_url(self) -> str:
        return reverse("photo", args=[self.pk])

    @property
    def content_type(self) -> str:
        return "image/png" if self.kind == SIGNATURE else "image/jpeg"
