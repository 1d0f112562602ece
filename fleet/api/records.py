"""What all records share in the API: their own id, arriving twice, and being voided."""

from typing import Any

from django_filters.rest_framework import FilterSet
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import Resource, RowSerializer
from fleet.api.filters import FlagFilter
from fleet.models import Record, Role
from fleet.operations.records import void_record
from slewlog.api.fields import Moment, Strict, Uuid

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


class VoidingSerializer(Strict):
    reason = serializers.CharField(max_length=500)


class RecordFilter(FilterSet):
    voided = FlagFilter("voided_at", "isnull", exclude=True, help_text="Voided records are listed unless false.")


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

    def get_queryset(self) -> Any:
        return super().get_queryset().select_related("recorded_by", "voided_by")

    def record(self, **fields: Any) -> tuple[Record, bool]:
        """Call the operation with the checked body."""
        raise NotImplementedError

    def create(self, request: Request) -> Response:
        return self.answer(*self.record(**self.body()))

    @extend_schema(request=VoidingSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        """Take a record back, with the reason. It stays listed, marked as voided. For planners."""
        record = self.get_object()
        return self.answer(void_record(self.user, record, **self.body(VoidingSerializer, role=Role.PLANNER)))
