from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import routes, user_of
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.records import BOOKKEEPING, Records
from fleet.models import Bearing
from inspections.models.figures import BoltFigures
from inspections.upkeep.figures import figures_of_bearings
from inspections.upkeep.figures.sections import Figures
from slewlog.api.fields import Number, WholeNumber


class BearingFiguresSerializer(serializers.Serializer):
    bearing = serializers.IntegerField(source="pk")
    units = serializers.SerializerMethodField()
    tasks = serializers.SerializerMethodField()

    def get_units(self, bearing: Bearing) -> str:
        return str(self.context["units"])

    def get_tasks(self, bearing: Bearing) -> list[Figures]:
        by_task = figures_of_bearings([bearing], self.get_units(bearing))[bearing.pk]
        return [figures for figures in by_task.values() if figures["sections"]]


class FiguresView(APIView):
    @extend_schema(summary="The maker's figures for each task, in your units", responses=BearingFiguresSerializer)
    def get(self, request: Request, pk: int) -> Response:
        user = user_of(request)
        bearing = get_object_or_404(Bearing.objects.for_user(user), pk=pk)
        return Response(BearingFiguresSerializer(bearing, context={"units": user.units}).data)


class BoltFiguresSerializer(BearingRecordSerializer):
    count = WholeNumber(required=False, allow_null=True)
    torque_nm = Number(required=False, allow_null=True)
    preload_kn = Number(required=False, allow_null=True)

    class Meta:
        model = BoltFigures
        fields = ["id", "bearing", "ring", "bolt_class", "tool", "size", "count", "torque_nm", "preload_kn", "source"]
        fields += BOOKKEEPING


class EnteredBolts(Records):
    """The bolts fitted and the manual's figures. A ring's latest entry that is not voided wins over the maker's.

    A size that does not fit the ring is stored too. The bearing's figures then give a warning and no torque for it.
    """

    queryset = BoltFigures.objects.all()
    filterset_class = BearingRecordFilter


urlpatterns = [
    path("bearings/<int:pk>/figures/", FiguresView.as_view(), name="api-bearings-figures"),
    *routes("bolt-figures", EnteredBolts),
]
