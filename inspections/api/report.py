from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import user_of
from fleet.models import Bearing
from inspections.reports.bearing import report_response
from slewlog.pdf import PdfUnavailable


class FileOrJsonError(DefaultContentNegotiation):
    """A client that accepts only the file's type still gets its errors, as JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class ReportView(APIView):
    content_negotiation_class = FileOrJsonError

    @extend_schema(summary="The bearing's inspection report", responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        user = user_of(request)
        bearing = get_object_or_404(Bearing.objects.for_user(user), pk=pk)
        try:
            return report_response(bearing, user.units)
        except PdfUnavailable as missing:
            return Response({"detail": str(missing)}, status=503)


urlpatterns = [path("bearings/<int:pk>/report/", ReportView.as_view(), name="api-bearings-report")]
