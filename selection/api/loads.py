"""Bearings' loads and types' data sheets, as records."""

from copy import copy
from typing import Any

from django_filters.rest_framework import CharFilter
from rest_framework import serializers

from fleet.api.base import Reference, routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.filters import IdFilter
from fleet.api.records import BOOKKEEPING, RecordFilter, Records, RecordSerializer
from fleet.catalogue.rows import catalogue_row
from fleet.catalogue.spec import Spec
from fleet.models import Bearing, Record, Site
from fleet.operations.identify import identify
from selection.api.cranes import crane_field
from selection.api.loading import (
    CAPACITY_NAMES,
    LOADING_NAMES,
    CapacitySerializer,
    LoadCaseSerializer,
    LoadingFields,
    Real,
    capacity_from_fields,
    fields_from_capacity,
    fields_from_loading,
    loading_from_fields,
    nested_refusals,
)
from selection.api.pictures import TracingSerializer, fields_from_tracing, tracing_from_fields
from selection.models.loads import DataSheet, LoadProfile, ToothForces
from selection.operations.cranes import with_cases_of
from selection.operations.loads import enter_data_sheet, set_loads
from selection.operations.validation import (
    CURVES,
    MOST_CASES,
    TOOTH_FORCES,
    capacity_doubts,
    tooth_force_doubts,
    unit_doubts,
)
from selection.rules.crane import crane_from


def _spread(record: Record, values: dict[str, Any]) -> Record:
    """A copy whose stored JSON can be read field by field."""
    shown = copy(record)
    vars(shown).update(values)
    return shown


class LoadsSerializer(LoadingFields, BearingRecordSerializer):
    unit_doubts = serializers.SerializerMethodField(help_text="Questions about loads that look a thousand times off.")
    cases = serializers.ListField(child=LoadCaseSerializer(), max_length=MOST_CASES, required=False)
    crane = crane_field()

    class Meta:
        model = LoadProfile
        fields = ["id", "bearing", *LOADING_NAMES, "crane", "unit_doubts", *BOOKKEEPING]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """The operation checks the loads, once a crane's cases are among them."""
        return attrs

    def get_unit_doubts(self, profile: LoadProfile) -> list[str]:
        return unit_doubts(profile.loading, profile.bearing.spec)

    def to_representation(self, instance: LoadProfile) -> dict[str, Any]:
        return super().to_representation(_spread(instance, fields_from_loading(instance.loading)))


class Loads(Records):
    """A bearing's loads. The latest record that is not voided holds, as a whole."""

    queryset = LoadProfile.objects.select_related("bearing")
    serializer_class = LoadsSerializer
    filterset_class = BearingRecordFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        loading, crane = loading_from_fields(fields), crane_from(fields.get("crane"))
        if crane:
            loading = with_cases_of(crane, loading)
        with nested_refusals():
            return set_loads(self.user, fields["bearing"], loading, id=fields.get("id"), crane=crane)


class DataSheetSerializer(CapacitySerializer, RecordSerializer):
    site = Reference(Site)
    tooth_force_normal_kn = Real(required=False, allow_null=True, help_text="Permitted, in place of the catalogue's.")
    tooth_force_max_kn = Real(required=False, allow_null=True)
    tracings = serializers.ListField(
        child=TracingSerializer(),
        max_length=len(CURVES),
        required=False,
        source="tracing_fields",
        help_text="Marks on pictures of the maker's diagrams, from which the curves are worked out.",
    )
    unit_doubts = serializers.SerializerMethodField(help_text="Questions about figures that look a thousand times off.")

    class Meta:
        model = DataSheet
        fields = [
            "id",
            "site",
            "maker",
            "designation",
            *CAPACITY_NAMES,
            *TOOTH_FORCES,
            "tracings",
            "unit_doubts",
            *BOOKKEEPING,
        ]

    def get_unit_doubts(self, sheet: DataSheet) -> list[str]:
        spec = catalogue_row(sheet.maker, sheet.designation)
        return capacity_doubts(sheet.capacity, spec) + tooth_force_doubts(sheet.tooth_forces, spec)

    def to_representation(self, instance: DataSheet) -> dict[str, Any]:
        tracings = {"tracing_fields": [fields_from_tracing(tracing) for tracing in instance.tracings]}
        return super().to_representation(_spread(instance, fields_from_capacity(instance.as_entered) | tracings))


class DataSheetFilter(RecordFilter):
    site = IdFilter()
    maker = CharFilter(lookup_expr="iexact")
    designation = CharFilter(lookup_expr="iexact")


class DataSheets(Records):
    """Curves and ratings of one type, for all of a site. The latest record that is not voided holds, as a whole."""

    queryset = DataSheet.objects.all()
    serializer_class = DataSheetSerializer
    filterset_class = DataSheetFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        spec = _type_named(fields["site"], fields["maker"], fields["designation"])
        return enter_data_sheet(
            self.user,
            fields["site"],
            spec,
            capacity_from_fields(fields),
            id=fields.get("id"),
            tooth_forces=ToothForces(*(fields.get(name) for name in TOOTH_FORCES)),
            tracings=[tracing_from_fields(tracing) for tracing in fields.get("tracing_fields", ())],
        )


def _type_named(site: Site, maker: str, designation: str) -> Spec:
    """If the site has a bearing of that name, its spelling is used."""
    own = Bearing.objects.filter(machine__site=site, maker__iexact=maker, designation__iexact=designation).first()
    return own.spec if own else identify(maker, designation)[0]


urlpatterns = [*routes("loads", Loads), *routes("data-sheets", DataSheets)]
