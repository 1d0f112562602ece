"""Importing a file: choose its kind, upload it, settle what it leaves open, and see the result."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.pages.base import page_of, posted, user_of
from inspections.condition.fleet_list import with_rank, worst_first
from inspections.condition.pages.home import fleet_rows
from inspections.condition.rules.green import CONDITIONS
from inspections.imports.forms import ChoicesForm, UploadForm, leave_out_key
from inspections.imports.kinds import KINDS
from inspections.imports.operations import uploads
from inspections.models import BearingStatus
from inspections.models.imports import Upload
from slewlog.tables.writing import table_response


def _planner(request: HttpRequest) -> User:
    require(user_of(request), Role.PLANNER)
    return user_of(request)


def _own(request: HttpRequest) -> QuerySet[Upload]:
    return Upload.objects.filter(owner=_planner(request)).select_related("job")


def start(request: HttpRequest) -> HttpResponse:
    context = {
        "kinds": KINDS.values(),
        "uploads": [(upload, KINDS[upload.kind]) for upload in _own(request)],
        "kept_days": uploads.KEPT_DAYS,
    }
    return render(request, "inspections/imports/start.html", context)


def choose_file(request: HttpRequest, name: str) -> HttpResponse:
    user, kind = _planner(request), KINDS.get(name)
    if kind is None:
        raise Http404
    usual = [column for column in kind.columns if column.required or column.example]
    headers, example = [column.name for column in usual], [column.example for column in usual]
    if template := table_response(request, f"{name}-template", headers, [example]):
        return template
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            upload = uploads.store_upload(user, name, form.cleaned_data["file"])
            uploads.check_upload(upload, {})
            return redirect(upload)
        except ValidationError as refusal:
            form.add_refusal(refusal)
    context = {
        "form": form,
        "kind": kind,
        "usual": usual,
        "others": [column for column in kind.columns if column not in usual],
        "needs_bearings": name != "bearings" and not Bearing.objects.for_user(user).exists(),
    }
    return render(request, "inspections/imports/file.html", context)


@never_cache
def review(request: HttpRequest, pk: UUID) -> HttpResponse:
    upload = get_object_or_404(_own(request), pk=pk)
    if upload.is_imported:
        return _result(request, upload)
    if upload.job and upload.is_busy:
        return redirect(upload.job)
    form = ChoicesForm(posted(request), upload)
    if form.is_valid():
        choices = form.choices() if upload.outcome else upload.choices
        try:
            # Only what has been previewed is imported: a changed choice leads to a new preview first.
            if "import" in request.POST and choices == upload.choices:
                uploads.import_upload(upload)
            else:
                uploads.check_upload(upload, choices)
            return redirect(upload)
        except ValidationError as refusal:
            form.add_refusal(refusal)
    found = upload.found
    context = {
        "upload": upload,
        "found": found,
        "form": form,
        "kind": KINDS[upload.kind],
        "preview": _preview(found),
        "problems": _with_keys(found.get("problems", ())),
        "corrections": _with_keys(found.get("corrections", ())),
    }
    return render(request, "inspections/imports/review.html", context)


def _with_keys(entries: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Gives each entry about a row the key that leaves this row out."""
    return [entry | {"key": leave_out_key(entry)} for entry in entries]


def _preview(found: dict[str, Any]) -> list[dict[str, Any]]:
    """The first rows, with the cells that have a problem marked."""
    wrong = defaultdict(set)
    for problem in _with_keys(found.get("problems", ())):
        wrong[problem["key"]].add(problem["column"])
    return [
        row
        | {
            "wrong": row["key"] in wrong,
            "cells": [
                (cell, header in wrong.get(row["key"], ()))
                for header, cell in zip(found["headers"], row["cells"], strict=False)
            ],
        }
        for row in _with_keys(found.get("preview", ()))
    ]


def _result(request: HttpRequest, upload: Upload) -> HttpResponse:
    now = timezone.now()
    touched = BearingStatus.objects.for_user(upload.owner).filter(
        in_service=True, bearing__machine_id__in=upload.machine_ids
    )
    wanting = with_rank(touched, now).filter(~Q(rank_now=CONDITIONS.index("ok")) | Q(overdue_at__lte=now))
    rows = worst_first(wanting, now).select_related("bearing__machine__site")
    page, names = page_of(request, rows), list(KINDS)
    context = {
        "upload": upload,
        "found": upload.found,
        "kind": KINDS[upload.kind],
        "following": [KINDS[name] for name in names[names.index(upload.kind) + 1 :]],
        "page": page,
        "rows": fleet_rows(list(page), now),
        "now": now,
    }
    return render(request, "inspections/imports/result.html", context)


@require_POST
def discard(request: HttpRequest, pk: UUID) -> HttpResponse:
    upload = get_object_or_404(_own(request), pk=pk)
    uploads.discard(upload)
    return redirect("import-file", upload.kind)


urlpatterns = [
    path("import/", start, name="import"),
    path("import/uploads/<uuid:pk>/", review, name="import-upload"),
    path("import/uploads/<uuid:pk>/discard/", discard, name="import-discard"),
    path("import/<slug:name>/", choose_file, name="import-file"),
]
