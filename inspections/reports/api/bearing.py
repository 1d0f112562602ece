from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import Reference, routes, user_of
from fleet.api.bearing_records import BearingRecordFilter
from fleet.api.records import BOOKKEEPING, Records, RecordSerializer, VoidingSerializer
from fleet.models import Bearing
from inspections.models.reports import DamagedReport, SignedReport
from inspections.reports.bearing import draft_response, signed_response
from inspections.reports.operations import ReportNotStored, withdraw_report
from inspections.reports.options import units_and_paper
from slewlog.pdf import PdfUnavailable

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
PAPER_HELP = "A4 or Letter. Letter if the user's units are imperial, unless given."
UNITS_HELP = "metric or imperial. The user's, unless given."


class FileOrJsonError(DefaultContentNegotiation):
    """A client that accepts only the file's type still gets its errors, as JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class ReportView(APIView):
    content_negotiation_class = FileOrJsonError

    @extend_schema(
        summary="The bearing's inspection report, as a draft",
        parameters=[
            OpenApiParameter("paper", description=PAPER_HELP),
            OpenApiParameter("units", description=UNITS_HELP),
        ],
        responses=PDF,
    )
    def get(self, request: Request, pk: int) -> HttpResponse:
        user = user_of(request)
        bearing = get_object_or_404(Bearing.objects.for_user(user), pk=pk)
        return draft_response(bearing, *units_and_paper(request.query_params, user))


class SignedReportSerializer(RecordSerializer):
    bearing = Reference(Bearing)
    paper = serializers.CharField(required=False, max_length=10, help_text=PAPER_HELP)
    units = serializers.CharField(required=False, max_length=10, help_text=UNITS_HELP)
    condition = serializers.CharField(read_only=True)
    chain_length = serializers.IntegerField(
        required=False,
        min_value=0,
        max_value=2**31 - 1,
        help_text="Send the length that you saw, and signing is refused if a record has arrived since.",
    )

    class Meta:
        model = SignedReport
        read_only_fields = ["number", "signed_by_name", "chain_digest", "sha256"]
        fields = ["id", "bearing", "note", "paper", "units", "condition", "chain_length"]
        fields += [*read_only_fields, *BOOKKEEPING]


class SignedReports(Records):
    """Inspection reports that a manager has signed off. A voided one is withdrawn."""

    queryset = SignedReport.objects.all()
    filterset_class = BearingRecordFilter

    def handle_exception(self, error: Exception) -> Response:
        if isinstance(error, PdfUnavailable | ReportNotStored | DamagedReport):
            return Response({"detail": str(error)}, status=500 if isinstance(error, DamagedReport) else 503)
        return super().handle_exception(error)

    @extend_schema(request=VoidingSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        """Withdraw a report, with the reason. It stays listed and downloadable. For managers."""
        return self.answer(withdraw_report(self.user, self.get_object(), **self.body(VoidingSerializer)))

    @extend_schema(responses=PDF)
    @action(detail=True, content_negotiation_class=FileOrJsonError)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The stored PDF, byte for byte."""
        return signed_response(self.get_object())


urlpatterns = [
    path("bearings/<int:pk>/report/", ReportView.as_view(), name="api-bearings-report"),
    *routes("signed-reports", SignedReports),
]
