from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing, Machine, Record, RecordKind, RecordQuerySet, Role, Site


class Spare(Record):
    """A bearing in store. Voiding it takes it off the list without fitting it."""

    record_kind = RecordKind(
        "spare",
        _("spare"),
        in_record_list=False,
        operation="inspections.planning.operations.spares.store_spare",
        serializer="inspections.planning.api.spares.SpareSerializer",
    )

    site_path = "site_id"

    site = models.ForeignKey(Site, models.PROTECT, related_name="spares")
    maker = models.CharField(max_length=100)
    designation = models.CharField(max_length=100)
    serial = models.CharField(max_length=100, blank=True)
    location = models.CharField(max_length=100, blank=True)
    heated = models.BooleanField(default=False)

    class Meta:
        ordering = ["received_at", "id"]

    def __str__(self) -> str:
        return " ".join(filter(None, (self.maker, self.designation, self.serial and f"({self.serial})")))

    def machines(self) -> list[Machine]:
        return []


class Preservation(Record):
    """The maker's at delivery, or a renewal. The latest holds."""

    record_kind = RecordKind(
        "preservation",
        _("preservation"),
        writer=Role.TECHNICIAN,
        has_void_page=False,
        in_record_list=False,
        serializer="inspections.planning.api.spares.PreservationSerializer",
    )

    site_path = "spare__site_id"

    spare = models.ForeignKey(Spare, models.PROTECT, related_name="preservations")
    done_on = models.DateField()
    lasts_until = models.DateField()
    source = models.CharField(max_length=300, blank=True)  # the maker's catalogue; empty if the date was entered

    class Meta:
        ordering = ["-done_on", "-received_at"]

    def machines(self) -> list[Machine]:
        return []


class Fitting(models.Model):
    """The bearing that a spare became."""

    spare = models.OneToOneField(Spare, models.PROTECT, primary_key=True, related_name="fitting")
    bearing = models.OneToOneField(Bearing, models.PROTECT, related_name="+")


def in_store(spares: RecordQuerySet[Spare]) -> models.QuerySet:
    """Soonest to need preserving first, with `lasts_until` and `until_source`."""
    latest = Preservation.objects.not_voided().filter(spare=models.OuterRef("pk"))
    held = spares.not_voided().filter(fitting=None).select_related("site")
    return held.annotate(
        lasts_until=models.Subquery(latest.values("lasts_until")[:1]),
        until_source=models.Subquery(latest.values("source")[:1]),
    ).order_by(models.F("lasts_until").asc(nulls_first=True), "id")
