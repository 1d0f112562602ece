from hashlib import sha256
from pathlib import Path
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Bearing, Machine, RecordKind, RecordQuerySet, Role, Scoped, Site
from fleet.rules.chain import Head
from inspections.condition import labels
from inspections.models.base import BearingRecord


class DamagedReport(Exception):
    pass


EXAMINATIONS = {
    "first": gettext_lazy("First, after installation or assembly"),
    "six_monthly": gettext_lazy("6-monthly"),
    "twelve_monthly": gettext_lazy("12-monthly"),
    "scheme": gettext_lazy("By an examination scheme"),
    "exceptional": gettext_lazy("After exceptional circumstances"),
}


def _words(longest: int) -> "models.CharField[str, str]":
    return models.CharField(max_length=longest, blank=True, default="")


class Letterhead(Scoped):
    """What a site's reports say of its owner, besides the name that the site itself keeps."""

    site_path = "site_id"

    site = models.OneToOneField(Site, models.PROTECT, primary_key=True, related_name="letterhead")
    owner_address = _words(200)
    site_address = _words(200)
    # A small PNG as a data: address. Being in the database, it is saved with the rest and is in every backup.
    logo = models.TextField(blank=True, default="", editable=False)


class SignedReport(BearingRecord):
    """`recorded_by` signed it off at `received_at`, with `note` as the remark. Voiding withdraws it.

    A report on a whole machine is kept under its first bearing, and has the worst of its bearings' conditions.
    """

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

    machine_bearings = models.JSONField(default=list, blank=True)  # their ids, if it is on the whole machine
    full_history = models.BooleanField(default=False)
    safe_to_operate = models.BooleanField(null=True, blank=True, default=None)  # empty if the signer made no statement

    # What an examiner's own report asks for, as the signer gave it.
    examination = models.CharField(max_length=20, choices=EXAMINATIONS, blank=True, default="")
    examined_on = models.DateField(null=True, blank=True, default=None)
    last_examined_on = models.DateField(null=True, blank=True, default=None)
    next_examination_on = models.DateField(null=True, blank=True, default=None)
    place = _words(200)
    safe_working_load = _words(100)
    tests = _words(300)
    examiner_name = _words(100)
    examiner_qualifications = _words(150)
    examiner_employer = _words(100)
    examiner_address = _words(200)

    class Meta:
        ordering = ["-number"]

    def get_absolute_url(self) -> str:
        return f"{reverse('report-check')}?number={self.number}"

    @classmethod
    def covering(cls, bearing: Bearing) -> RecordQuerySet[Self]:
        """The bearing's own reports, and those on its whole machine that include it."""
        of_machine = cls.objects.filter(bearing__machine_id=bearing.machine_id).values_list("pk", "machine_bearings")
        wider = [pk for pk, covered in of_machine if bearing.pk in covered]
        return cls.objects.filter(models.Q(bearing=bearing) | models.Q(pk__in=wider))

    @property
    def bearing_ids(self) -> list[int]:
        return self.machine_bearings or [self.bearing_id]

    @property
    def subject(self) -> Bearing | Machine:
        return self.bearing.machine if self.machine_bearings else self.bearing

    @property
    def list_url(self) -> str:
        return reverse("machine-reports" if self.machine_bearings else "bearing-reports", args=[self.subject.pk])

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
