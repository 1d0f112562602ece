from datetime import datetime
from functools import cached_property
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django_filters.rest_framework import ChoiceFilter, FilterSet
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.decorators import action
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import Resource, routes
from fleet.api.filters import FlagFilter, IdFilter, TextFilter
from fleet.labels import DESIGNS
from fleet.models import Bearing
from fleet.operations.bearings import register_bearing, retire_bearing, update_bearing
from inspections.condition import fleet_list
from inspections.condition.api.bearing_fields import BearingSerializer, RetirementSerializer
from inspections.condition.api.bearing_rows import bearing_rows
from inspections.condition.labels import STATUSES
from inspections.models import BearingStatus
from inspections.wear.operations.procedures import give_procedure
from inspections.wear.suggestions import procedure_of
from slewlog.api.paging import Ids
from slewlog.api.renderers import QuickJSONRenderer
from slewlog.errors import invalid

_ID = OpenApiParameter("id", int, OpenApiParameter.PATH)
_SEARCHED = "Words in the serial, designation, maker, position or tag. Case and separators are ignored."


class BearingFilter(FilterSet):
    site = IdFilter()
    machine = IdFilter("bearing__machine")
    serial = TextFilter("bearing__serial", "iexact")
    in_service = FlagFilter(help_text="Retired bearings are listed unless true.")
    overdue = FlagFilter(method="by_overdue")
    condition = ChoiceFilter(choices=list(STATUSES.items()), method="as_on_the_home_page")
    design = ChoiceFilter(choices=list(DESIGNS.items()), method="as_on_the_home_page")
    maker = TextFilter(method="as_on_the_home_page")
    q = TextFilter("text", method="as_on_the_home_page", help_text=_SEARCHED)
    ordering = ChoiceFilter(choices=[("id", "As registered"), ("worst", "Worst first")], method="in_order")

    @property
    def now(self) -> datetime:
        return self.request.parser_context["view"].now

    def as_on_the_home_page(self, ranked: Any, name: str, value: Any) -> Any:
        return fleet_list.filtered(ranked, self.now, **{name: value})

    def by_overdue(self, ranked: Any, name: str, overdue: bool) -> Any:
        return ranked.filter(overdue_at__lte=self.now) if overdue else ranked.filter(overdue_at__gt=self.now)

    def in_order(self, ranked: Any, name: str, order: str) -> Any:
        return fleet_list.worst_first(ranked, self.now) if order == "worst" else ranked


@extend_schema_view(**dict.fromkeys(("retrieve", "partial_update", "retire"), extend_schema(parameters=[_ID])))
class Bearings(Resource):
    """Installed bearings, each with its condition, its wear verdict and its tasks."""

    serializer_class = BearingSerializer
    filterset_class = BearingFilter
    renderer_classes = [QuickJSONRenderer]

    @cached_property
    def now(self) -> datetime:
        """One moment for the whole answer, so that its filter and its rows agree.

        It is first read after any write, which may make a task overdue from that very moment.
        """
        return timezone.now()

    def get_queryset(self) -> Any:
        """With a `queryset` attribute, the schema would name the path's `id` after the status's key, `bearing`."""
        rows = BearingStatus.objects.order_by("pk")
        return rows.none() if getattr(self, "swagger_fake_view", False) else rows.for_user(self.user)

    def filter_queryset(self, queryset: Any) -> Any:
        # Building the filters' form takes as long as reading a page.
        if self.request.query_params.keys().isdisjoint(BearingFilter.base_filters):
            return queryset
        return super().filter_queryset(fleet_list.with_rank(queryset, self.now))

    def get_object(self) -> Bearing:
        return get_object_or_404(Bearing.objects.for_user(self.user), pk=self.kwargs["pk"])

    def show(self, pk: Any) -> Any:
        return bearing_rows([pk], self.now)[0]

    def list(self, request: Request, *args: Any, **options: Any) -> Any:
        pages: Any = self.paginator
        ids = pages.paginate_queryset(Ids(self.filter_queryset(self.get_queryset())), request, self)
        return pages.get_paginated_response(bearing_rows(ids, self.now))

    def retrieve(self, request: Request, *args: Any, **options: Any) -> Response:
        return self.answer(self.get_object())

    def create(self, request: Request) -> Response:
        """Register a bearing. Its limit and its tasks follow from its procedure, maker, designation and duty."""
        fields = self.body()
        procedure = fields.pop("procedure", None)
        with transaction.atomic():
            bearing = register_bearing(self.user, **fields)
            if procedure:
                give_procedure(self.user, bearing, procedure=procedure)
        return self.answer(bearing, created=True)

    def partial_update(self, request: Request, pk: str) -> Response:
        """Correct what was registered. A different physical bearing is a new registration."""
        bearing, changes = self.get_object(), self.body()
        if changes.pop("machine", bearing.machine) != bearing.machine:
            raise invalid("machine", _("A bearing stays on its machine. Retire it, and register it on the other."))
        with transaction.atomic():
            before = procedure_of(bearing)
            if (procedure := changes.pop("procedure", before)) != before:
                give_procedure(self.user, bearing, procedure=procedure)
            return self.answer(update_bearing(self.user, bearing, **changes))

    @extend_schema(request=RetirementSerializer)
    @action(detail=True, methods=["post"])
    def retire(self, request: Request, pk: str) -> Response:
        """Take a bearing out of service. It keeps its history and frees its position."""
        bearing, fields = self.get_object(), self.body(RetirementSerializer)
        fields.setdefault("retired_on", bearing.machine.site.today())
        return self.answer(retire_bearing(self.user, bearing, **fields))


urlpatterns = routes("bearings", Bearings)
