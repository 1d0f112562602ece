from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import user_of
from fleet.api.machines import MachineSerializer
from fleet.models import Bearing
from inspections.planning.api.spares import SpareSerializer
from inspections.search.results import search


class SearchQuerySerializer(serializers.Serializer):
    q = serializers.CharField(max_length=100, help_text="Case and separators are ignored.")


class FoundBearingSerializer(serializers.ModelSerializer):
    in_service = serializers.BooleanField(source="status.in_service")

    class Meta:
        model = Bearing
        fields = ["id", "machine", "position", "maker", "designation", "serial", "in_service", "retired_on"]


class FoundSerializer(serializers.Serializer):
    machines = MachineSerializer(many=True, source="machines.rows")
    machine_count = serializers.IntegerField(source="machines.count")
    bearings = FoundBearingSerializer(many=True, source="bearings.rows")
    bearing_count = serializers.IntegerField(source="bearings.count")
    spares = SpareSerializer(many=True, source="spares.rows")
    spare_count = serializers.IntegerField(source="spares.count")


class Search(APIView):
    @extend_schema(parameters=[SearchQuerySerializer], responses=FoundSerializer)
    def get(self, request: Request) -> Response:
        """The first 200 machines, bearings and spares in store that match. Each of their lists pages through `q`."""
        query = SearchQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        found = search(user_of(request), query.validated_data["q"])
        return Response(FoundSerializer(found, context={"request": request}).data)


urlpatterns = [path("search/", Search.as_view(), name="api-search")]
