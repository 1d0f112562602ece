from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models.record_kinds import RecordKind
from inspections.models.base import BearingRecord
from inspections.models.files import fault_of


class DiagramPicture(BearingRecord):
    """A picture of a maker's load diagram, which data sheets' tracings name.

    A data sheet is in no hash chain. The picture belongs to the bearing for which it was uploaded, and so is in one.
    """

    record_kind = RecordKind(
        "diagram-picture",
        _("picture of a load diagram"),
        serializer="selection.api.pictures.DiagramPictureSerializer",
        has_void_page=False,
        in_record_list=False,
    )
    content_type = "image/jpeg"

    sha256 = models.CharField(max_length=64)  # of the upload, which is how a repeat is known
    file = models.FileField(editable=False)
    stored_sha256 = models.CharField(max_length=64, editable=False)  # of `file`, a scaled copy
    thumbnail = models.FileField(editable=False)
    width = models.PositiveIntegerField(editable=False)
    height = models.PositiveIntegerField(editable=False)

    class Meta:
        ordering = ["-received_at", "id"]

    def file_fault(self) -> str:
        return fault_of(self.file, self.stored_sha256)
