"""What every resource shares: the user's sites, the role check, and its routes."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any, ClassVar, cast

from django.db import models
from django.urls import URLPattern
from django.utils.translation import gettext as _
from rest_framework import mixins, serializers, status
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import GenericViewSet

from fleet.models import Bearing, Role, Scoped, User
from fleet.operations.access import require
from slewlog.api.fields import Moment, Strict, Uuid, WholeNumber
from slewlog.prepared import prepared


@prepared
def _bearings(ids: Sequence[int]) -> models.QuerySet[Any, Any]:
    return Bearing.objects.filter(pk__in=ids).select_related("machine__site")


class _Visible(serializers.Field):
    """Anything that is not at one of the user's sites is a 404 that names the field."""

    def __init__(self, model: type[Scoped], **options: Any) -> None:
        self.model = model
        super().__init__(**options)

    def get_attribute(self, instance: Any) -> Any:
        return getattr(instance, f"{self.source}_id")

    def to_internal_value(self, data: Any) -> Any:
        user, pk = self.context["request"].user, super().to_internal_value(data)
        if self.model is Bearing:  # nearly every record names a bearing, and goes on to need its machine and site
            row = next((one for one in _bearings([pk]) if user.sees_site(one.machine.site_id)), None)
        else:
            row = self.model.objects.for_user(user).filter(pk=pk).first()
        if row is None:
            raise NotFound({str(self.field_name): [_("Not found.")]})
        return row


class Reference(_Visible, WholeNumber):
    """The id of a site, machine or bearing."""


class RecordReference(_Visible, Uuid):
    """The id of a record."""


class RowSerializer(Strict, serializers.ModelSerializer):
    serializer_field_mapping = {**serializers.ModelSerializer.serializer_field_mapping, models.DateTimeField: Moment}
    _fields_by_class: ClassVar[dict[type, dict[str, Any]]] = {}

    def get_fields(self) -> dict[str, Any]:
        """Reading them off the model takes longer than all the rest of checking a body."""
        if type(self) not in self._fields_by_class:
            self._fields_by_class[type(self)] = super().get_fields()
        return deepcopy(self._fields_by_class[type(self)])


class Resource(mixins.ListModelMixin, mixins.RetrieveModelMixin, GenericViewSet):
    writer: ClassVar[str] = Role.PLANNER  # who may create or change one

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return rows.none() if getattr(self, "swagger_fake_view", False) else rows.for_user(self.user)

    def filter_queryset(self, queryset: Any) -> Any:
        return super().filter_queryset(queryset) if self.action == "list" else queryset

    def body(self, shape: type[serializers.Serializer] | None = None, *, role: str = "") -> dict[str, Any]:
        """The checked body. The role comes first, so nobody mends input only to be turned away."""
        require(self.user, role or self.writer)
        serializer = (shape or self.get_serializer_class())(
            data=self.request.data, context=self.get_serializer_context(), partial=self.request.method == "PATCH"
        )
        serializer.is_valid(raise_exception=True)
        self.body_serializer = serializer
        return dict(serializer.validated_data)

    def show(self, pk: Any) -> Any:
        return self.get_serializer(self.get_queryset().get(pk=pk)).data

    def answer(self, row: models.Model, created: bool = False) -> Response:
        """Read afresh, since an operation also changes what is worked out from the row."""
        return Response(self.show(row.pk), status.HTTP_201_CREATED if created else status.HTTP_200_OK)


def routes(prefix: str, resource: type[GenericViewSet]) -> list[URLPattern]:
    """Named `api-PREFIX-list`, `api-PREFIX-detail` and `api-PREFIX-ACTION`."""
    router = SimpleRouter()
    router.register(prefix, resource, basename=f"api-{prefix}")
    return cast(list[URLPattern], router.urls)


def user_of(request: Request) -> User:
    return cast(User, request.user)
