from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import user_of
from inspections.background.api import JobSerializer
from inspections.models.jobs import Job
from inspections.reports.api.bearing import FileOrJsonError
from inspections.reports.fleet import fleet_response, is_small
from inspections.reports.fleet_jobs import start_fleet_report, start_zip
from inspections.reports.fleet_request import FleetRequest, fleet_request
from slewlog.api.fields import Strict, WholeNumber
from slewlog.pdf import PAPERS
from slewlog.units import IMPERIAL, METRIC


class ReportsZipSerializer(Strict):
    sites = serializers.ListField(child=WholeNumber(), required=False, max_length=1000, help_text="Default: all yours.")
    units = serializers.ChoiceField([METRIC, IMPERIAL], required=False)
    paper = serializers.ChoiceField(PAPERS, required=False)


class FleetReportSerializer(ReportsZipSerializer):
    since = serializers.DateField(required=False, help_text="Default: 12 months before the end.")
    until = serializers.DateField(required=False, help_text="Default: today.")


def _asked(request: Request, shape: type[Strict], data: Any) -> FleetRequest:
    serializer = shape(data=data)
    serializer.is_valid(raise_exception=True)
    return fleet_request(user_of(request), **serializer.validated_data)


def _accepted(request: Request, job: Job) -> Response:
    body = JobSerializer(job, context={"request": request}).data
    return Response(body, status.HTTP_202_ACCEPTED, headers={"Location": body["url"]})


class FleetReportView(APIView):
    content_negotiation_class = FileOrJsonError

    @extend_schema(
        summary="The fleet report: the PDF if it is small, otherwise the job that makes it",
        parameters=[FleetReportSerializer],
        responses={(200, "application/pdf"): OpenApiTypes.BINARY, 202: JobSerializer},
    )
    def get(self, request: Request) -> HttpResponse:
        asked = _asked(request, FleetReportSerializer, request.query_params)
        if not is_small(asked):
            return _accepted(request, start_fleet_report(user_of(request), asked))
        return fleet_response(asked)

    @extend_schema(
        summary="Make the fleet report as a job", request=FleetReportSerializer, responses={202: JobSerializer}
    )
    def post(self, request: Request) -> Response:
        asked = _asked(request, FleetReportSerializer, request.data)
        return _accepted(request, start_fleet_report(user_of(request), asked))


class ReportsZipView(APIView):
    @extend_schema(
        summary="Make a ZIP of the bearings' reports as a job",
        request=ReportsZipSerializer,
        responses={202: JobSerializer},
    )
    def post(self, request: Request) -> Response:
        return _accepted(request, start_zip(user_of(request), _asked(request, ReportsZipSerializer, request.data)))


urlpatterns = [
    path("fleet-report/", FleetReportView.as_view(), name="api-fleet-report"),
    path("fleet-report/zip/", ReportsZipView.as_view(), name="api-fleet-report-zip"),
]
