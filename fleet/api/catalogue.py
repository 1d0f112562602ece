from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from fleet import labels
from fleet.api.base import routes
from fleet.api.columns import column_fields
from fleet.catalogue.makers import MAKERS, known_maker
from fleet.catalogue.rows import all_specs
from fleet.catalogue.search import matching_rows, search
from fleet.catalogue.spec import COLUMN_TYPES, Spec
from fleet.catalogue.wear_limits import METHODS, Limit, maker_limit
from slewlog.api.fields import Number


class MakerLimitSerializer(serializers.Serializer):
    limit_mm = Number(allow_null=True, help_text="Null for the bases `ratio` and `none`.")
    basis = serializers.ChoiceField(list(labels.BASES))
    source = serializers.CharField(allow_null=True)  # type: ignore[assignment]
    note = serializers.CharField(allow_null=True)
    why_none = serializers.ChoiceField(list(labels.WHY_NO_LIMIT), allow_null=True)


class WearLimitsSerializer(serializers.Serializer):
    tilting_clearance = MakerLimitSerializer()
    axial_reduction = MakerLimitSerializer()


class CatalogueRowSerializer(serializers.Serializer):
    """Null means not published, never zero."""

    def get_fields(self) -> dict[str, serializers.Field]:
        return {**column_fields(COLUMN_TYPES), "wear_limits": WearLimitsSerializer()}


class CatalogueQuery(serializers.Serializer):
    maker = serializers.CharField(required=False, max_length=100, help_text="All makers if left out.")
    designation = serializers.CharField(
        required=False, max_length=100, help_text="As on the nameplate. Gives only the rows that it can mean."
    )
    q = serializers.CharField(required=False, max_length=100, help_text="A loose search, best match first.")


def catalogue_entry(spec: Spec) -> dict[str, Any]:
    columns = {name: None if cell == "" else cell for name, cell in vars(spec).items() if name in COLUMN_TYPES}
    return {**columns, "wear_limits": {method: _limit(maker_limit(spec, method)) for method in METHODS}}


def _limit(limit: Limit) -> dict[str, Any]:
    return {
        "limit_mm": limit.limit_mm,
        "basis": limit.basis,
        "source": limit.source or None,
        "note": limit.note or None,
        "why_none": limit.why_none or None,
    }


def _found(maker: str = "", designation: str = "", q: str = "") -> list[Spec]:
    makers = [name for name in MAKERS if not maker or name == known_maker(maker)]
    if not designation:
        return [spec for spec in (search(q) if q else all_specs()) if spec.maker in makers]
    identified = [spec for name in makers for spec in matching_rows(name, designation)]
    return [spec for spec in search(q) if spec in identified] if q else identified


class Catalogue(GenericViewSet):
    """The makers' catalogues, with each bearing's permissible wear in an ordinary application."""

    serializer_class = CatalogueRowSerializer
    filter_backends = ()

    @extend_schema(parameters=[CatalogueQuery])
    def list(self, request: Request) -> Response:
        query = CatalogueQuery(data={name: text for name, text in request.query_params.items() if text})
        query.is_valid(raise_exception=True)
        page: Any = self.paginate_queryset(_found(**query.validated_data))
        return self.get_paginated_response([catalogue_entry(spec) for spec in page])


urlpatterns = routes("catalogue", Catalogue)
