from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _

from fleet.models import Bearing
from fleet.pages.base import user_of, visible
from inspections.reports.bearing import report_response
from slewlog.pdf import PdfUnavailable


def report(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    try:
        return report_response(bearing, user_of(request).units)
    except PdfUnavailable as missing:
        context = {"title": _("No PDF yet"), "text": str(missing), "back": bearing.get_absolute_url()}
        return render(request, "message.html", context, status=503)


urlpatterns = [path("bearings/<int:pk>/report/", report, name="bearing-report")]
