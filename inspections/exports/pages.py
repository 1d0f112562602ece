"""Downloads that have no page of their own. Each takes `?export=csv` or `?export=xlsx`."""

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path
from django.views.decorators.http import require_safe

from fleet.exports.columns import list_response
from fleet.models import Bearing, Site
from fleet.pages.base import user_of, visible
from inspections.exports.history import measurement_columns, measurements_of, service_columns
from inspections.exports.records import headers_of, rows_of
from inspections.imports.kinds import KINDS
from slewlog.tables.writing import table_response


def _or_404(download: HttpResponse | None) -> HttpResponse:
    if download is None:
        raise Http404
    return download


@require_safe
def measurements(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    columns = measurement_columns(bearing)
    return _or_404(list_response(request, f"{bearing}-measurements", columns, measurements_of(bearing)))


@require_safe
def services(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    rows = bearing.service_records.select_related("recorded_by")
    return _or_404(list_response(request, f"{bearing}-services", service_columns(user_of(request).units), rows))


@require_safe
def records(request: HttpRequest, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    return _or_404(
        table_response(request, kind, headers_of(kind), rows_of(kind, Site.objects.for_user(user_of(request))))
    )


urlpatterns = [
    path("export/<slug:kind>/", records, name="export"),
    path("bearings/<int:pk>/export/measurements/", measurements, name="export-measurements"),
    path("bearings/<int:pk>/export/services/", services, name="export-services"),
]
