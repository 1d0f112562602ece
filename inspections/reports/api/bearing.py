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
from fleet.api.filters import IdFilter
from fleet.api.records import BOOKKEEPING, Records, RecordSerializer, VoidingSerializer
from fleet.models import Bearing, Machine
from inspections.models.reports import DamagedReport, SignedReport
from inspections.reports.bearing import Subject, draft_response, signed_response
from inspections.reports.operations import ReportNotStored, withdraw_report
from inspections.reports.options import units_and_paper, wants_history
from inspections.reports.particulars import PARTICULARS
from slewlog.pdf import PdfUnavailable

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
PAPER_HELP = "A4 or Letter. Letter if the user's units are imperial, unless given."
UNITS_HELP = "metric or imperial. The user's, unless given."
HISTORY_HELP = "Adds every measurement, check and finding, and the photos."


class FileOrJsonError(DefaultContentNegotiation):
    """A client that accepts only the file's type still gets its errors, as JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


DRAFT_OPTIONS = [
    OpenApiParameter("paper", description=PAPER_HELP),
    OpenApiParameter("units", description=UNITS_HELP),
    OpenApiParameter("full_history", bool, description=HISTORY_HELP),
]


def _draft(request: Request, model: type[Subject], pk: int) -> HttpResponse:
    user, query = user_of(request), request.query_params
    subject: Any = get_object_or_404(model.objects.for_user(user), pk=pk)
    return draft_response(subject, *units_and_paper(query, user), full_history=wants_history(query))


class ReportView(APIView):
    content_negotiation_class = FileOrJsonError

    @extend_schema(summary="The bearing's inspection report, as a draft", parameters=DRAFT_OPTIONS, responses=PDF)
    def get(self, request: Request, pk: int) -> HttpResponse:
        return _draft(request, Bearing, pk)


class MachineReportView(APIView):
    content_negotiation_class = FileOrJsonError

    @extend_schema(summary="One draft report on all the machine's bearings", parameters=DRAFT_OPTIONS, responses=PDF)
    def get(self, request: Request, pk: int) -> HttpResponse:
        return _draft(request, Machine, pk)


class SignedReportSerializer(RecordSerializer):
    bearing = Reference(Bearing, required=False, help_text="Of a report on a whole machine, its first bearing.")
    machine = Reference(Machine, required=False, write_only=True, help_text="In place of `bearing`, for all of them.")
    bearings = serializers.ListField(child=serializers.IntegerField(), source="bearing_ids", read_only=True)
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
        fields += ["machine", "bearings", "full_history", "safe_to_operate", *PARTICULARS]
        fields += [*read_only_fields, *BOOKKEEPING]
        extra_kwargs = {
            "full_history": {"help_text": HISTORY_HELP},
            "safe_to_operate": {"help_text": "Null makes no statement. True is refused against a stop or a limit."},
            "examined_on": {"help_text": "The day of the latest measurement, unless given."},
            "last_examined_on": {"help_text": "That of the report before, unless given."},
            "safe_working_load": {"help_text": "With its unit. As on the machine's last report, unless given."},
            "examiner_name": {"help_text": "Details that are left out come from the last report with this name."},
        }


class SignedReportFilter(BearingRecordFilter):
    bearing = IdFilter(method="covering", help_text="Reports on its whole machine are included.")

    def covering(self, reports: Any, _name: str, pk: int) -> Any:
        bearing = Bearing.objects.filter(pk=pk).first()
        return reports.filter(pk__in=SignedReport.covering(bearing)) if bearing else reports.none()


class SignedReports(Records):
    """Inspection reports that a manager has signed off. A voided one is withdrawn."""

    queryset = SignedReport.objects.all()
    filterset_class = SignedReportFilter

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
    path("machines/<int:pk>/report/", MachineReportView.as_view(), name="api-machines-report"),
    *routes("signed-reports", SignedReports),
]
