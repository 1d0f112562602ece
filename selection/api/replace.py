from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import RecordReference, user_of
from fleet.models import Bearing, Role
from fleet.operations.access import require
from inspections.condition.api.bearing_fields import BearingSerializer
from inspections.condition.api.bearing_rows import bearing_rows
from inspections.models.spares import Spare
from selection.operations.replace import replace_bearing


class ReplaceSerializer(BearingSerializer):
    reason = serializers.CharField(max_length=500)
    spare = RecordReference(Spare, required=False, allow_null=True)

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        return {
            name: field for name, field in fields.items() if not field.read_only and name not in ("machine", "position")
        }

    class Meta(BearingSerializer.Meta):
        fields = [*BearingSerializer.Meta.fields, "reason", "spare"]


class ReplaceView(APIView):
    @extend_schema(summary="Replace a bearing", request=ReplaceSerializer, responses={201: BearingSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Retires it with the reason, and gives its successor in the same position with the same loads."""
        user = user_of(request)
        bearing = get_object_or_404(Bearing.objects.for_user(user), pk=pk)
        require(user, Role.PLANNER)
        body = ReplaceSerializer(data=request.data, context={"request": request})
        body.is_valid(raise_exception=True)
        successor = replace_bearing(user, bearing, **body.validated_data)
        return Response(bearing_rows([successor.pk], timezone.now())[0], 201)


urlpatterns = [path("bearings/<int:pk>/replace/", ReplaceView.as_view(), name="api-bearings-replace")]
