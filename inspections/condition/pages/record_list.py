"""A bearing's records of one kind, as a plain table and as a download."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone

from fleet.exports.columns import Column, list_response
from fleet.exports.lists import RECORD, VOIDED
from fleet.models import Bearing, Record, RecordQuerySet, Site
from fleet.models.record_kinds import declared_kinds
from fleet.pages.base import page_of, user_of, visible
from inspections.exports.any_record import content_columns, date_column


def _records_of(bearing: Bearing, model: type[Record]) -> RecordQuerySet:
    """The bearing's own records, or its machine's if this kind is about machines."""
    path_to_machine = model.machine_path()
    owner = {"bearing": bearing} if path_to_machine.startswith("bearing__") else {path_to_machine: bearing.machine_id}
    records = model.objects.filter(**owner).select_related("recorded_by", "voided_by")
    return records.order_by(f"-{model.record_kind.dated_by}", "id")


def _columns_worth_showing(model: type[Record], site: Site, records: list[Record], units: str) -> list[Column]:
    """The download has every column. The page leaves out those that are empty, or that another one covers."""
    covered = ["done_by"]  # by the page's own column "By"
    if hasattr(model, "result"):
        covered.append("passed")
    return [
        column
        for column in content_columns(model, site, without=covered)
        if any(column.cell(record, units) not in (None, "", {}) for record in records)
    ]


def record_list(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, units = visible(request, Bearing, pk, "machine__site"), user_of(request).units
    site = bearing.machine.site
    models = {kind.slug: model for model, kind in declared_kinds().items() if kind.in_record_list}
    counts = {slug: _records_of(bearing, model).count() for slug, model in models.items()}
    model = models.get(request.GET.get("kind") or max(counts, key=counts.__getitem__))
    if model is None:
        raise Http404
    records, date, content = _records_of(bearing, model), date_column(model, site), content_columns(model, site)
    name = f"{bearing}-{model.record_kind.slug}"
    if download := list_response(request, name, [date, VOIDED, *content, *RECORD], records):
        return download
    page = page_of(request, records)
    columns = [date, *_columns_worth_showing(model, site, list(page), units)]
    context = {
        "bearing": bearing,
        "kinds": [(models[slug].record_kind, count) for slug, count in counts.items() if count],
        "shown": model.record_kind,
        "page": page,
        "headers": [column.header(units) for column in columns],
        "rows": [(record, [column.cell(record, units) for column in columns]) for record in page],
    }
    with timezone.override(site.zone):
        return render(request, "inspections/condition/record_list.html", context)


urlpatterns = [path("bearings/<int:pk>/records/", record_list, name="bearing-records")]
