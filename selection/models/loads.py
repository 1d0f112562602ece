from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.spec import Spec
from fleet.models import Bearing, Machine, Record, Site
from fleet.models.record_kinds import RecordKind
from inspections.models.base import BearingRecord
from selection.rules.crane import Crane, crane_from
from selection.rules.loads import Capacity, Loading
from selection.rules.stored import capacity_from, loading_from
from selection.rules.tracing import Tracing, tracing_from


class LoadProfile(BearingRecord):
    """A bearing's loads. The latest that is not voided holds."""

    record_kind = RecordKind(
        "loads",
        _("loads"),
        serializer="selection.api.loads.LoadsSerializer",
        has_void_page=False,
        in_record_list=False,
    )

    data = models.JSONField()
    crane_data = models.JSONField(null=True, blank=True, default=None)

    class Meta:
        ordering = ["-received_at", "id"]

    @property
    def loading(self) -> Loading:
        return loading_from(self.data)

    @property
    def crane(self) -> Crane | None:
        return crane_from(self.crane_data)


@dataclass(frozen=True)
class ToothForces:
    """The permitted tooth forces on a data sheet. They are named as the spec's columns, whose place they take."""

    tooth_force_normal_kn: float | None = None
    tooth_force_max_kn: float | None = None

    def put_into(self, spec: Spec) -> Spec:
        entered: dict[str, Any] = {name: Decimal(str(force)) for name, force in vars(self).items() if force}
        return replace(spec, **entered)


NO_TOOTH_FORCES = ToothForces()


class DataSheet(Record):
    """Curves and ratings for one type of bearing, shared by a site. The latest that is not voided holds."""

    record_kind = RecordKind(
        "data-sheet",
        _("data sheet"),
        serializer="selection.api.loads.DataSheetSerializer",
        has_void_page=False,
        in_record_list=False,
    )
    site_path = "site_id"

    site = models.ForeignKey(Site, models.PROTECT, related_name="data_sheets")
    maker = models.CharField(max_length=100)
    designation = models.CharField(max_length=100)
    data = models.JSONField()
    tooth_force_normal_kn = models.FloatField(null=True, blank=True, default=None)
    tooth_force_max_kn = models.FloatField(null=True, blank=True, default=None)
    tracing_data = models.JSONField(null=True, blank=True, default=None)  # the marks from which curves were read

    class Meta:
        ordering = ["-received_at", "id"]

    def machines(self) -> list[Machine]:
        return []

    @property
    def capacity(self) -> Capacity:
        return capacity_from({**self.data, "source": f"{self.data['source']} ({self.recorded_by})"})

    @property
    def as_entered(self) -> Capacity:
        """The capacity without its author's name in the source."""
        return capacity_from(self.data)

    @property
    def tooth_forces(self) -> ToothForces:
        return ToothForces(self.tooth_force_normal_kn, self.tooth_force_max_kn)

    @property
    def tracings(self) -> list[Tracing]:
        return [tracing_from(data) for data in self.tracing_data or ()]


def profile_of(bearing: Bearing) -> LoadProfile | None:
    return LoadProfile.objects.not_voided().filter(bearing=bearing).first()


def loading_of(bearing: Bearing) -> Loading | None:
    profile = profile_of(bearing)
    return profile.loading if profile else None


def crane_of(bearing: Bearing) -> Crane | None:
    profile = profile_of(bearing)
    return profile.crane if profile else None


def sheet_in_force(site_id: int, spec: Spec) -> DataSheet | None:
    sheets = DataSheet.objects.not_voided().filter(site_id=site_id, maker=spec.maker, designation=spec.designation)
    return sheets.select_related("recorded_by").first()


def capacities_at(site_id: int) -> dict[tuple[str, str], Capacity]:
    """The result is keyed by maker and designation."""
    sheets = DataSheet.objects.not_voided().filter(site_id=site_id).select_related("recorded_by")
    return {(sheet.maker, sheet.designation): sheet.capacity for sheet in sheets.reverse()}
