from django.urls import path
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import user_of
from fleet.api.records import VoidingSerializer
from fleet.models import Bearing, Role
from fleet.operations.access import require
from inspections.condition.api.bearing_fields import BearingSerializer
from inspections.condition.api.bearing_rows import bearing_rows
from inspections.retirement.late_records import late_records
from inspections.retirement.operations.moving import move_late_records
from inspections.retirement.operations.undoing import reinstate_bearing
from slewlog.api.fields import Moment


class LateRecordSerializer(serializers.Serializer):
    kind = serializers.CharField()
    record = serializers.UUIDField(source="record.pk")
    at = Moment()
    successor = serializers.IntegerField(source="successor.pk", allow_null=True, help_text="The ring in place then.")


class LateRecordsSerializer(serializers.Serializer):
    results = LateRecordSerializer(many=True)


class MovedSerializer(serializers.Serializer):
    moved = serializers.IntegerField()


def _bearing(request: Request, pk: int) -> Bearing:
    return get_object_or_404(Bearing.objects.for_user(user_of(request)), pk=pk)


class Reinstate(APIView):
    @extend_schema(request=VoidingSerializer, responses=BearingSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Undo a retirement that was entered by mistake."""
        bearing, body = _bearing(request, pk), VoidingSerializer(data=request.data)
        require(user_of(request), Role.PLANNER)
        body.is_valid(raise_exception=True)
        reinstate_bearing(user_of(request), bearing, **body.validated_data)
        return Response(bearing_rows([pk], timezone.now())[0])


class LateRecords(APIView):
    @extend_schema(responses=LateRecordsSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """The records of a retired ring that are dated after it was taken out."""
        return Response(LateRecordsSerializer({"results": late_records(_bearing(request, pk))}).data)

    @extend_schema(request=None, responses=MovedSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Move all that have a successor to it. Each is voided here and recorded there."""
        return Response({"moved": move_late_records(user_of(request), _bearing(request, pk))})


urlpatterns = [
    path("bearings/<int:pk>/reinstate/", Reinstate.as_view(), name="api-bearings-reinstate"),
    path("bearings/<int:pk>/late-records/", LateRecords.as_view(), name="api-bearings-late-records"),
]
