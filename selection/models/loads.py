from django.db import models

from fleet.models import Bearing, Machine, Record, Site
from inspections.models.base import BearingRecord
from selection.rules.loads import Capacity, Loading
from selection.rules.stored import capacity_from, loading_from


class LoadProfile(BearingRecord):
    """A bearing's loads. The latest that is not voided holds."""

    data = models.JSONField()

    class Meta:
        ordering = ["-received_at", "id"]

    @property
    def loading(self) -> Loading:
        return loading_from(self.data)


class DataSheet(Record):
    """Curves and ratings for one type of bearing, shared by a site. The latest that is not voided holds."""

    site_path = "site_id"

    site = models.ForeignKey(Site, models.PROTECT, related_name="data_sheets")
    maker = models.CharField(max_length=100)
    designation = models.CharField(max_length=100)
    data = models.JSONField()

    class Meta:
        ordering = ["-received_at", "id"]

    def machines(self) -> list[Machine]:
        return []

    @property
    def capacity(self) -> Capacity:
        return capacity_from({**self.data, "source": f"{self.data['source']} ({self.recorded_by})"})


def loading_of(bearing: Bearing) -> Loading | None:
    profile = LoadProfile.objects.not_voided().filter(bearing=bearing).first()
    return profile.loading if profile else None


def capacities_at(site_id: int) -> dict[tuple[str, str], Capacity]:
    """The result is keyed by maker and designation."""
    sheets = DataSheet.objects.not_voided().filter(site_id=site_id).select_related("recorded_by")
    return {(sheet.maker, sheet.designation): sheet.capacity for sheet in sheets.reverse()}
