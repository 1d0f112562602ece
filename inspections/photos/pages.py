from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Bearing, Record
from fleet.pages.base import posted, user_of, visible
from inspections.models import Measurement
from inspections.models.findings import Finding
from inspections.models.photos import Photo
from inspections.photos.attached import evidence_for
from inspections.photos.files import StorageFailed
from inspections.photos.operations import add_photo, checked_upload, find_subject
from inspections.photos.point_one import add_point_photo, point_photos
from inspections.photos.response import photo_response
from inspections.photos.rules import MAX_BYTES, MAX_MEGABYTES, MAX_MEGAPIXELS
from inspections.upkeep.pages.recording import RecordForm
from slewlog.errors import Conflict


class PhotoForm(RecordForm):
    file = forms.FileField(label=gettext_lazy("Photo"), widget=forms.FileInput({"accept": "image/*,.heic"}))
    caption = forms.CharField(label=gettext_lazy("Caption"), max_length=200, required=False)


def _subject(request: HttpRequest, pk: UUID) -> tuple[Record, Any]:
    """The record, and its bearing or machine."""
    record = find_subject(user_of(request), pk)
    if record is None:
        raise Http404
    return record, getattr(record, "bearing", None) or record.machines()[0]


def photo_file(request: HttpRequest, pk: UUID, small: bool = False) -> FileResponse:
    return photo_response(visible(request, Photo, pk), small=small)


def record_photos(request: HttpRequest, pk: UUID) -> HttpResponse:
    record, about = _subject(request, pk)
    if isinstance(record, Measurement | Finding):
        return redirect("measurement" if isinstance(record, Measurement) else "finding", pk)
    name, dated_by = record.record_kind.name, record.record_kind.dated_by
    zone = record.machines()[0].site.zone
    title = f"{capfirst(name)}, {date_format(getattr(record, dated_by).astimezone(zone), 'DATETIME_FORMAT')}"
    context = {"record": record, "about": about, "title": title, "evidence": evidence_for([record])[pk]}
    with timezone.override(zone):
        return render(request, "inspections/photos/record_photos.html", context)


def new_photo(request: HttpRequest, pk: UUID) -> HttpResponse:
    record, about = _subject(request, pk)
    form, back = PhotoForm(posted(request), request.FILES or None), reverse("record-photos", args=[pk])

    def add(content: bytes, data: dict[str, Any]) -> str:
        add_photo(user_of(request), record, checked_upload(content), **data)
        return f"{back}#photos"

    return _upload_page(request, form, add, "form.html", {"title": _("Add a photo"), "about": about, "back": back})


def point_photo(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk)
    form = PhotoForm(posted(request), request.FILES or None)
    del form.fields["caption"]

    def add(content: bytes, data: dict[str, Any]) -> str:
        add_point_photo(user_of(request), bearing, content, **data)
        return request.path

    context = {"title": _("Where point 1 is"), "about": bearing, "back": bearing.get_absolute_url()}
    context["photo"] = point_photos([bearing]).get(pk)
    return _upload_page(request, form, add, "inspections/photos/point_one.html", context)


def _upload_page(
    request: HttpRequest,
    form: PhotoForm,
    add: Callable[[bytes, dict[str, Any]], str],
    template: str,
    context: dict[str, Any],
) -> HttpResponse:
    """`add` stores the picture, and returns the address to go on to."""
    status = 200
    form.fields["file"].help_text = _("JPEG, PNG, WebP or HEIC, of at most %(size)s MB and %(pixels)s megapixels.") % {
        "size": MAX_MEGABYTES,
        "pixels": MAX_MEGAPIXELS,
    }
    # Not through form_page, whose transaction would stay open while the picture is decoded.
    if form.is_valid():
        data = form.cleaned_data
        try:
            return redirect(add(data.pop("file").read(MAX_BYTES + 1), data))
        except ValidationError as refusal:
            form.add_refusal(refusal)
        except (Conflict, StorageFailed) as failure:
            form.add_error(None, str(failure))
            status = getattr(failure, "status", status)
    return render(request, template, {"form": form, **context}, status=status)


urlpatterns = [
    path("photos/<uuid:pk>/", photo_file, name="photo"),
    path("photos/<uuid:pk>/small/", photo_file, {"small": True}, name="photo-small"),
    path("records/<uuid:pk>/photos/", record_photos, name="record-photos"),
    path("records/<uuid:pk>/photos/new/", new_photo, name="photo-new"),
    path("bearings/<int:pk>/point-one/", point_photo, name="point-photo"),
]
