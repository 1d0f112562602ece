from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import RecordReference, Reference, routes
from fleet.api.filters import IdFilter
from fleet.api.records import RecordFilter, Records, VoidingSerializer
from fleet.models import Bearing
from inspections.reports.api.bearing import FileOrJsonError
from selection.api.check_results import CheckSerializer
from selection.api.cranes import crane_field
from selection.api.loading import (
    CapacitySerializer,
    LoadCaseSerializer,
    LoadingFields,
    capacity_from_fields,
    fields_from_loading,
    loading_from_fields,
    nested_refusals,
)
from selection.models.checks import SavedCheck
from selection.models.loads import crane_of, loading_of
from selection.operations.checks import MAX_NOTE, save_check, void_check
from selection.operations.cranes import with_cases_of
from selection.operations.validation import MOST_CASES
from selection.rules.crane import crane_from
from selection.rules.loads import FACTORS, Loading
from selection.sheets.check import sheet_response
from slewlog.api.fields import Uuid
from slewlog.errors import invalid


class NewCheckSerializer(LoadingFields):
    id = Uuid(required=False, allow_null=True, help_text="Bring your own, and sending the check again is safe.")
    bearing = Reference(Bearing, required=False, allow_null=True, help_text="Its stored loads fill what is left out.")
    maker = serializers.CharField(required=False, max_length=100, help_text="With `bearing`, it names a candidate.")
    designation = serializers.CharField(required=False, max_length=100)
    cases = serializers.ListField(child=LoadCaseSerializer(), max_length=MOST_CASES, required=False)
    capacity = CapacitySerializer(required=False, allow_null=True, help_text="In place of the site's data sheet.")
    crane = crane_field()
    rerun_of = RecordReference(SavedCheck, required=False, allow_null=True)
    note = serializers.CharField(required=False, allow_blank=True, max_length=MAX_NOTE)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """The operation checks the loads, once the stored ones have filled the gaps."""
        if not (attrs.get("bearing") or "maker" in attrs or "designation" in attrs):
            raise invalid("bearing", _("Give a bearing, or a maker and a designation."))
        return attrs


def _filled_in(sent: dict[str, Any], bearing: Bearing | None) -> Loading:
    stored = loading_of(bearing) if bearing else None
    if stored is None or sent.get("application", stored.application) != stored.application:
        if not sent.get("application") and sent.get("k_rep") is None:
            raise invalid("application", _("Give an application, or k_rep."))
        # Stored factors stand in for those of the stored application only.
        sent = dict.fromkeys((*FACTORS, "factors_source")) | sent
    elif any(sent.get(name) is not None for name in FACTORS):
        sent = {"factors_source": ""} | sent
    return loading_from_fields((fields_from_loading(stored) if stored else {}) | sent)


class CheckFilter(RecordFilter):
    bearing = IdFilter()
    site = IdFilter("bearing__machine__site")


class Checks(Records):
    """Selection checks, newest first. Each is preliminary and never changes. One with no bearing is its author's."""

    queryset = SavedCheck.objects.all()
    serializer_class = CheckSerializer
    filterset_class = CheckFilter

    @extend_schema(
        request=NewCheckSerializer,
        responses={
            201: CheckSerializer,
            200: OpenApiResponse(CheckSerializer, "This check had already arrived."),
            409: OpenApiResponse(description="A different check already has this id."),
        },
    )
    def create(self, request: Request) -> Response:
        """Run a check and save it."""
        sent = self.body(NewCheckSerializer)
        options = {
            name: sent.pop(name)
            for name in ("id", "bearing", "maker", "designation", "rerun_of", "note")
            if name in sent
        }
        capacity = capacity_from_fields(sent["capacity"]) if sent.get("capacity") else None
        with nested_refusals():
            loading = _filled_in(sent, options.get("bearing"))
            if crane := crane_from(sent.get("crane")):
                loading = with_cases_of(crane, loading)
            elif options.get("bearing") and not sent.keys() & {"cases", "crane"}:
                crane = crane_of(options["bearing"])
            return self.answer(*save_check(self.user, loading, capacity=capacity, asked=sent, crane=crane, **options))

    @extend_schema(request=VoidingSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        """Take a check back, with the reason. It stays listed. For its author, and planners."""
        return self.answer(void_check(self.user, self.get_object(), **self.body(VoidingSerializer)))

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=FileOrJsonError)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """Download the calculation sheet."""
        return sheet_response(self.get_object(), self.user.units)


urlpatterns = routes("checks", Checks)
