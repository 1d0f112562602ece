from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing, Machine
from fleet.pages.base import posted, user_of, visible
from inspections.documents.operations import Subject, add_document, place_of
from inspections.documents.response import document_response
from inspections.documents.rules import MAX_BYTES, MAX_MEGABYTES
from inspections.models.documents import Document
from inspections.photos.files import StorageFailed
from inspections.photos.operations import find_subject
from inspections.upkeep.pages.recording import RecordForm
from slewlog.errors import Conflict


class DocumentForm(RecordForm):
    file = forms.FileField(label=_("File"), widget=forms.FileInput({"accept": ".pdf,application/pdf,image/*,.heic"}))
    title = forms.CharField(
        label=_("Title"), help_text=_("The file's name, if you leave it empty."), max_length=200, required=False
    )


def document_file(request: HttpRequest, pk: UUID) -> FileResponse:
    return document_response(visible(request, Document, pk))


def new_for_place(request: HttpRequest, pk: int, of: type[Machine | Bearing]) -> HttpResponse:
    place: Machine | Bearing = visible(request, of, pk)
    return _upload_page(request, place, place.get_absolute_url())


def new_for_record(request: HttpRequest, pk: UUID) -> HttpResponse:
    record = find_subject(user_of(request), pk)
    if record is None:
        raise Http404
    return _upload_page(request, record, reverse("record-photos", args=[pk]))


def _upload_page(request: HttpRequest, subject: Subject, back: str) -> HttpResponse:
    form, place, status = DocumentForm(posted(request), request.FILES or None), place_of(subject), 200
    form.fields["file"].help_text = _("A PDF, or a JPEG, PNG, WebP or HEIC picture, of at most %s MB.") % MAX_MEGABYTES
    # Not through form_page, whose transaction would stay open while the file is checked.
    if form.is_valid():
        file = form.cleaned_data.pop("file")
        try:
            add_document(user_of(request), subject, file.read(MAX_BYTES + 1), file_name=file.name, **form.cleaned_data)
        except ValidationError as refusal:
            form.add_refusal(refusal)
        except (Conflict, StorageFailed) as failure:
            form.add_error(None, str(failure))
            status = getattr(failure, "status", status)
        else:
            messages.success(request, _("The document is added."))
            return redirect(f"{back}#documents")
    context = {"title": _("Add a document"), "about": place["bearing"] or place["machine"], "back": back}
    return render(request, "form.html", {"form": form, "submit": _("Add"), **context}, status=status)


urlpatterns = [
    path("documents/<uuid:pk>/", document_file, name="document"),
    path("machines/<int:pk>/documents/new/", new_for_place, {"of": Machine}, name="machine-document-new"),
    path("bearings/<int:pk>/documents/new/", new_for_place, {"of": Bearing}, name="bearing-document-new"),
    path("records/<uuid:pk>/documents/new/", new_for_record, name="record-document-new"),
]
