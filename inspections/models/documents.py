from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing, Machine, Record, RecordKind, Role
from inspections.models.files import fault_of


class Document(Record):
    """A manual, certificate, lab report or old inspection sheet, kept byte for byte. Voiding withdraws it."""

    record_kind = RecordKind(
        "document",
        _("document"),
        writer=Role.TECHNICIAN,
        in_record_list=False,
        serializer="inspections.documents.api.DocumentSerializer",
    )

    site_path = "machine__site_id"

    machine = models.ForeignKey(Machine, models.PROTECT, related_name="documents")
    bearing = models.ForeignKey(Bearing, models.PROTECT, related_name="documents", null=True, blank=True)
    record = models.UUIDField(null=True, blank=True, db_index=True)
    title = models.CharField(max_length=200)
    file_name = models.CharField(max_length=120)  # for the download; its suffix follows from the content
    content_type = models.CharField(max_length=30)
    size = models.PositiveIntegerField()  # in bytes
    sha256 = models.CharField(max_length=64)
    file = models.FileField(editable=False)

    class Meta:
        ordering = ["-received_at", "id"]

    def machines(self) -> list[Machine]:
        return [self.machine]

    def file_fault(self) -> str:
        return fault_of(self.file, self.sha256)

    def get_absolute_url(self) -> str:
        return reverse("document", args=[self.pk])
