from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext as _
from django_filters import UUIDFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from fleet.api.base import Reference, routes
from fleet.api.filters import IdFilter
from fleet.api.records import BOOKKEEPING, MachineRecordFilter, RecordSerializer
from fleet.models import Bearing, Machine
from inspections.documents.operations import Subject, add_document, find_record, place_of, too_large
from inspections.documents.response import document_response
from inspections.documents.rules import MAX_BYTES, MAX_MEGABYTES
from inspections.models.documents import Document
from inspections.photos.uploads import TooLarge, Uploads
from slewlog.api.fields import Uuid
from slewlog.errors import invalid


class DocumentSerializer(RecordSerializer):
    machine = Reference(Machine, required=False)
    bearing = Reference(Bearing, required=False, allow_null=True)
    record = Uuid(required=False, allow_null=True, help_text="Any record of a machine or bearing.")
    file = serializers.FileField(write_only=True, help_text=f"PDF, JPEG, PNG, WebP or HEIC, up to {MAX_MEGABYTES} MB.")
    url = serializers.SerializerMethodField()

    class Meta:
        model = Document
        fields = [
            *("id", "machine", "bearing", "record", "file", "title"),
            *("file_name", "content_type", "size", "sha256", "url", *BOOKKEEPING),
        ]
        read_only_fields = ["file_name", "content_type", "size", "sha256"]
        extra_kwargs = {"title": {"required": False, "allow_blank": True, "help_text": "The file's name if left out."}}

    def get_url(self, document: Document) -> str:
        return reverse("api-documents-file", [document.pk], request=self.context["request"])


class DocumentFilter(MachineRecordFilter):
    bearing = IdFilter()
    record = UUIDFilter()


class Documents(Uploads):
    """Manuals, certificates and the like, newest first. Send one as multipart/form-data, with what it belongs to."""

    queryset = Document.objects.all()
    filterset_class = DocumentFilter
    max_bytes = MAX_BYTES
    too_large = staticmethod(too_large)

    def create(self, request: Request) -> Response:
        fields = self.body()
        subject, file = self._subject(fields), fields["file"]
        if file.size > MAX_BYTES:
            raise TooLarge({"file": [too_large()]})
        given = {"file_name": file.name, "title": fields.get("title", ""), "id": fields.get("id")}
        return self.answer(*add_document(self.user, subject, file.read(), **given))

    def _subject(self, fields: dict[str, Any]) -> Subject:
        """The narrowest of those given. The wider ones must agree with it."""
        subject = fields.get("bearing") or fields.get("machine")
        if fields.get("record") and not (subject := find_record(self.user, fields["record"])):
            raise NotFound({"record": [_("Not found.")]})
        if subject is None:
            raise invalid("machine", _("Give the machine, the bearing or the record that the document belongs to."))
        for name in ("bearing", "machine"):
            if fields.get(name) not in (None, place_of(subject)[name]):
                raise invalid(name, _("The machine, the bearing and the record do not belong together."))
        return subject

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The file exactly as it was sent, as a download."""
        return document_response(self.get_object())


urlpatterns = routes("documents", Documents)
