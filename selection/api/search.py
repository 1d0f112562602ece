from dataclasses import fields
from typing import Any

from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import Reference
from fleet.api.catalogue import catalogue_entry
from fleet.catalogue.makers import MAKERS
from fleet.catalogue.spec import DESIGNS, GEARS
from fleet.models import Site
from selection.api.loading import LoadingFields, loading_from_fields
from selection.api.replacements import CheckedRowSerializer, PageQuery, result_fields
from selection.models.loads import capacities_at
from selection.rules.search import LARGEST_MM, Room, lightest
from slewlog.api.fields import Number
from slewlog.api.paging import Pages


def _size() -> Number:
    return Number(required=False, min_value=0, max_value=LARGEST_MM)


class SearchSerializer(LoadingFields):
    max_outer_diameter_mm = _size()
    min_inner_diameter_mm = _size()
    max_height_mm = _size()
    gear = serializers.ChoiceField(GEARS, required=False)
    maker = serializers.ChoiceField(MAKERS, required=False)
    design = serializers.ChoiceField(DESIGNS, required=False)
    site = Reference(Site, required=False, help_text="Use the data sheets entered at this site.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("min_inner_diameter_mm", -1) >= attrs.get("max_outer_diameter_mm", LARGEST_MM + 1):
            raise serializers.ValidationError({"min_inner_diameter_mm": [_("This must be below the outer diameter.")]})
        return super().validate(attrs)


class CarryingRowsSerializer(serializers.Serializer):
    count = serializers.IntegerField()
    next = serializers.URLField(allow_null=True, help_text="Post the same body there.")
    previous = serializers.URLField(allow_null=True)
    results = CheckedRowSerializer(many=True, help_text="`pass` and `indicative`, lightest first.")
    considered = serializers.IntegerField()
    failed = serializers.IntegerField()
    not_judged = serializers.DictField(child=serializers.IntegerField(), help_text="How many, by gravest reason.")


class SearchView(APIView):
    @extend_schema(
        summary="The lightest bearings that carry these loads within these dimensions; stores nothing",
        request=SearchSerializer,
        parameters=[PageQuery],
        responses=CarryingRowsSerializer,
    )
    def post(self, request: Request) -> Response:
        body = SearchSerializer(data=request.data, context={"request": request})
        body.is_valid(raise_exception=True)
        wanted = body.validated_data
        room = Room(**{field.name: wanted[field.name] for field in fields(Room) if field.name in wanted})
        capacities = capacities_at(wanted["site"].pk) if "site" in wanted else None
        found = lightest(loading_from_fields(wanted), room, capacities)
        pages = Pages()
        shown = pages.paginate_queryset(found.carrying, request) or []
        response = pages.get_paginated_response(
            [catalogue_entry(spec) | result_fields(result) for spec, result in shown]
        )
        response.data |= {"considered": found.considered, "failed": found.failed, "not_judged": dict(found.not_judged)}
        return response


urlpatterns = [path("selection/search/", SearchView.as_view(), name="api-selection-search")]
