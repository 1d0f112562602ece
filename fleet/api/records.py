"""What all records share in the API: their own id, arriving twice, and being voided."""

from functools import cache
from typing import Any

from django.db import models
from django.utils.module_loading import import_string
from django_filters.rest_framework import FilterSet
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import RecordReference, Reference, Resource, RowSerializer
from fleet.api.filters import FlagFilter, IdFilter
from fleet.models import Record, Role, User
from fleet.operations.records import void_record
from slewlog.api.fields import Moment, Number, Strict, Uuid, on_clock

BOOKKEEPING = ["recorded_by", "received_at", "voided", "voided_at", "voided_by", "void_reason"]


class RecordSerializer(RowSerializer):
    id = Uuid(required=False, allow_null=True, help_text="Bring your own, and sending the record again is safe.")
    recorded_by = serializers.CharField(source="recorded_by.username", read_only=True)
    received_at = Moment(read_only=True)
    voided = serializers.SerializerMethodField()
    voided_at = Moment(read_only=True, allow_null=True)
    voided_by = serializers.CharField(source="voided_by.username", read_only=True, allow_null=True)
    void_reason = serializers.CharField(read_only=True)

    def get_voided(self, record: Record) -> bool:
        return record.voided_at is not None


@cache
def serializer_of(model: type[Record]) -> type[RecordSerializer]:
    """The serializer that the kind names, or else one made from its input fields."""
    kind = model.record_kind
    if kind.serializer:
        return import_string(kind.serializer)
    members: dict[str, Any] = {
        name: field for name in kind.input_fields if (field := _stricter_field(model._meta.get_field(name)))
    }
    members["Meta"] = type("Meta", (), {"model": model, "fields": ["id", *kind.input_fields, *BOOKKEEPING]})
    return type(f"{kind.slug.title().replace('-', '')}Serializer", (RecordSerializer,), members)


def _stricter_field(field: Any) -> serializers.Field | None:
    """Our own fields for ids and numbers. A reference reaches only what is at the user's sites."""
    options: dict[str, Any] = {"required": not (field.blank or field.has_default()), "allow_null": field.null}
    if field.is_relation:
        reference = RecordReference if issubclass(field.related_model, Record) else Reference
        return reference(field.related_model, **options)
    if isinstance(field, models.DecimalField):
        return Number(**options)
    return Uuid(**options) if isinstance(field, models.UUIDField) else None


def call_operation(model: type[Record], user: User, fields: dict[str, Any]) -> tuple[Record, bool]:
    """Records checked input through the kind's operation. A time without an offset is on the site's clock."""
    kind = model.record_kind
    if kind.dated_by in fields:
        machine = fields.get("machine") or fields["bearing"].machine
        fields = {**fields, kind.dated_by: on_clock(fields[kind.dated_by], machine.site.zone)}
    return import_string(kind.operation)(user, **fields)


class VoidingSerializer(Strict):
    reason = serializers.CharField(max_length=500)


class RecordFilter(FilterSet):
    voided = FlagFilter("voided_at", "isnull", exclude=True, help_text="Voided records are listed unless false.")


class MachineRecordFilter(RecordFilter):
    machine = IdFilter()
    site = IdFilter("machine__site")


class RecordSchema(AutoSchema):
    def get_response_serializers(self) -> Any:
        record = super().get_response_serializers()
        if self.view.action != "create":  # type: ignore[attr-defined]
            return record
        return {
            201: OpenApiResponse(record, "Stored."),
            200: OpenApiResponse(record, "This record had already arrived."),
            409: OpenApiResponse(description="A different record already has this id."),
        }


class Records(Resource):
    schema = RecordSchema()
    queryset: Any

    def __init_subclass__(cls) -> None:
        """A view takes the writer's role from the declaration on its model."""
        model: Any = getattr(getattr(cls, "queryset", None), "model", None)
        if hasattr(model, "record_kind"):
            cls.writer = model.record_kind.writer

    def get_serializer_class(self) -> Any:
        return self.serializer_class or serializer_of(self.queryset.model)

    def get_queryset(self) -> Any:
        return super().get_queryset().select_related("recorded_by", "voided_by")

    def record(self, **fields: Any) -> tuple[Record, bool]:
        """Call the operation with the checked body."""
        return call_operation(self.queryset.model, self.user, fields)

    def create(self, request: Request) -> Response:
        return self.answer(*self.record(**self.body()))

    @extend_schema(request=VoidingSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        """Take a record back, with the reason. It stays listed, marked as voided. For planners."""
        record = self.get_object()
        return self.answer(void_record(self.user, record, **self.body(VoidingSerializer, role=Role.PLANNER)))
