from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import user_of
from fleet.api.catalogue import CatalogueRowSerializer, catalogue_entry
from fleet.catalogue.makers import known_maker
from fleet.catalogue.search import matching_rows
from fleet.catalogue.wear_limits import METHODS, maker_limit
from fleet.models import Bearing
from selection.models.loads import capacities_at, loading_of
from selection.rules.fit import can_be_matched, missing_figures
from selection.rules.replacements import Option, replacements
from selection.rules.search import Summary
from selection.rules.working import VERDICTS, Result
from selection.words import labels
from selection.words.describe_fit import FITS, STRENGTHS
from slewlog.api.fields import Number
from slewlog.api.paging import Pages


def _names(help_text: str) -> serializers.Field:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class CheckedRowSerializer(CatalogueRowSerializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | {
            "verdict": serializers.ChoiceField(VERDICTS, allow_null=True, help_text="Null if no loads are known."),
            "method": serializers.ChoiceField(list(labels.METHODS), allow_null=True),
            "static_safety": Number(allow_null=True),
            "life_revolutions": Number(allow_null=True),
            "reasons": _names("Why the verdict is not `pass`, gravest first."),
        }


class FittingRowSerializer(CheckedRowSerializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | {
            "fit": serializers.ChoiceField(list(FITS), help_text="Fitting is not carrying: see `verdict`."),
            "differences": _names("The figures that keep it from being a drop-in."),
            "other_fixing": _names("Rings that are tapped on only one of the two bearings."),
            "to_confirm": _names("The figures that either side does not publish."),
            "warnings": _names("`design` if that differs, and the figures in which it is weaker."),
            "life_ratio": Number(allow_null=True, help_text="Over the installed life, if the methods compare."),
            "strength": serializers.ChoiceField(
                list(STRENGTHS),
                allow_null=True,
                help_text="Its geometry against the installed ring's: not a verdict. Null if a size is not known.",
            ),
            "strength_ratio": Number(allow_null=True, help_text="The figure behind `strength`."),
        }


class FittingRowsSerializer(serializers.Serializer):
    count = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    results = FittingRowSerializer(many=True)
    installed = CheckedRowSerializer(help_text="The bearing that the results are compared with.")
    can_be_matched = serializers.BooleanField(help_text="False until a ring's bolt circle and count are known.")
    missing = _names("The figures that a fit is judged on, and that the installed bearing lacks.")


class PageQuery(serializers.Serializer):
    page = serializers.IntegerField(required=False)
    page_size = serializers.IntegerField(required=False)


class TypeQuery(serializers.Serializer):
    maker = serializers.CharField(max_length=100)
    designation = serializers.CharField(max_length=100)


def result_fields(result: Result | Summary | None) -> dict[str, Any]:
    fields = {name: getattr(result, name, None) for name in ("verdict", "method", "static_safety", "life_revolutions")}
    return fields | {"reasons": result.reasons if result else ()}


def _entry(option: Option, bearing: Bearing | None) -> dict[str, Any]:
    entry = catalogue_entry(option.spec) | result_fields(option.result)
    if bearing:
        for method in METHODS:
            limit = maker_limit(option.spec, method, amusement_ride=bearing.amusement_ride, preloaded=bearing.preloaded)
            entry["wear_limits"][method] = {name: getattr(limit, name) or None for name in entry["wear_limits"][method]}
    if option.fit:
        findings = dict(vars(option.fit))
        entry |= {"fit": findings.pop("kind"), **findings, "life_ratio": option.life_ratio}
        entry["strength"] = option.comparison and option.comparison.strength
        entry["strength_ratio"] = option.comparison and round(option.comparison.ratio, 3)
    return entry


class _Fitting(APIView):
    def answer(self, installed: Option, found: list[Option], bearing: Bearing | None = None) -> Response:
        pages = Pages()
        shown = pages.paginate_queryset(found, self.request) or []
        response = pages.get_paginated_response([_entry(option, bearing) for option in shown])
        response.data |= {
            "installed": _entry(installed, bearing),
            "can_be_matched": can_be_matched(installed.spec),
            "missing": missing_figures(installed.spec),
        }
        return response


class ForBearing(_Fitting):
    @extend_schema(
        summary="What fits in this bearing's place, checked on its loads, best first",
        parameters=[PageQuery],
        responses=FittingRowsSerializer,
    )
    def get(self, request: Request, pk: int) -> Response:
        bearing = get_object_or_404(Bearing.objects.for_user(user_of(request)).select_related("machine"), pk=pk)
        capacities = capacities_at(bearing.machine.site_id)
        installed, found = replacements(bearing.spec, loading_of(bearing), capacities, preloaded=bearing.preloaded)
        return self.answer(installed, found, bearing)


class ForType(_Fitting):
    @extend_schema(
        summary="What fits in the place of a catalogue type; fit only",
        parameters=[TypeQuery, PageQuery],
        responses=FittingRowsSerializer,
    )
    def get(self, request: Request) -> Response:
        query = TypeQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        if not (maker := known_maker(query.validated_data["maker"])):
            raise ValidationError({"maker": [_("This maker is not in the catalogue.")]})
        rows = matching_rows(maker, query.validated_data["designation"])
        if len(rows) != 1:
            several = _("This could be any of: %s.") % ", ".join(row.designation for row in rows)
            raise ValidationError({"designation": [several if rows else _("This is not in the catalogue.")]})
        return self.answer(*replacements(rows[0]))


urlpatterns = [
    path("bearings/<int:pk>/replacements/", ForBearing.as_view(), name="api-bearings-replacements"),
    path("catalogue/replacements/", ForType.as_view(), name="api-catalogue-replacements"),
]
