from hashlib import sha256
from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import RecordKind, Role
from fleet.rules.chain import Head
from inspections.condition import labels
from inspections.models.base import BearingRecord


class DamagedReport(Exception):
    pass


class SignedReport(BearingRecord):
    """`recorded_by` signed it off at `received_at`, with `note` as the remark. Voiding withdraws it."""

    record_kind = RecordKind(
        "signed-report",
        gettext_lazy("signed report"),
        writer=Role.MANAGER,
        has_void_page=False,
        in_record_list=False,
        operation="inspections.reports.operations.sign_off",
        serializer="inspections.reports.api.bearing.SignedReportSerializer",
    )

    number = models.PositiveIntegerField(unique=True)
    signed_by_name = models.TextField()  # as printed
    condition = models.CharField(max_length=20, choices=labels.STATUSES)
    paper = models.CharField(max_length=10)
    units = models.CharField(max_length=10)
    # The machine's chain just before this report joined it.
    chain_length = models.PositiveIntegerField()
    chain_digest = models.CharField(max_length=64)
    file = models.FileField(editable=False)
    sha256 = models.CharField(max_length=64, db_index=True)

    class Meta:
        ordering = ["-number"]

    def get_absolute_url(self) -> str:
        return f"{reverse('report-check')}?number={self.number}"

    @property
    def head(self) -> Head:
        return Head(self.chain_length, self.chain_digest)

    def content(self) -> bytes:
        """The very bytes that were signed off, or DamagedReport."""
        try:
            content = (Path(settings.MEDIA_ROOT) / str(self.file.name)).read_bytes()
        except OSError as error:
            raise DamagedReport(_("The stored file of report %s is missing or unreadable.") % self.number) from error
        if sha256(content).hexdigest() != self.sha256:
            raise DamagedReport(_("The stored file of report %s is not the one that was signed off.") % self.number)
        return content

    def file_fault(self) -> str:
        try:
            self.content()
        except DamagedReport as damage:
            return str(damage)
        return ""
