from django.http import FileResponse
from django.utils.translation import gettext as _
from django_filters import UUIDFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from fleet.api.base import routes
from fleet.api.filters import IdFilter
from fleet.api.records import BOOKKEEPING, RecordFilter, RecordSerializer
from inspections.models.photos import PHOTO, Photo
from inspections.photos.operations import add_photo, checked_upload, find_subject, too_large
from inspections.photos.response import photo_response
from inspections.photos.rules import MAX_BYTES
from inspections.photos.uploads import TooLarge, Uploads
from slewlog.api.fields import Uuid, WholeNumber


class PhotoSerializer(RecordSerializer):
    record = Uuid(help_text="A measurement, service, check, finding, meter reading or signature that has arrived.")
    file = serializers.FileField(write_only=True, help_text="JPEG, PNG, WebP or HEIC.")
    made_by = WholeNumber(write_only=True, required=False, help_text="Refused unless this is your own user id.")
    url = serializers.SerializerMethodField()
    thumbnail_url = serializers.SerializerMethodField()

    class Meta:
        model = Photo
        fields = [
            *("id", "record", "kind", "file", "caption", "made_by", "machine", "bearing"),
            *("sha256", "width", "height", "url", "thumbnail_url", *BOOKKEEPING),
        ]
        read_only_fields = ["machine", "bearing", "sha256"]

    def get_url(self, photo: Photo) -> str:
        return reverse("api-photos-file", [photo.pk], request=self.context["request"])

    def get_thumbnail_url(self, photo: Photo) -> str:
        return reverse("api-photos-thumbnail", [photo.pk], request=self.context["request"])


class PhotoFilter(RecordFilter):
    record = UUIDFilter()
    bearing = IdFilter()
    machine = IdFilter()
    site = IdFilter("machine__site")


class Photos(Uploads):
    """Photos and drawn signatures, oldest first. Send one as multipart/form-data."""

    queryset = Photo.objects.all()
    filterset_class = PhotoFilter
    max_bytes = MAX_BYTES
    too_large = staticmethod(too_large)

    def create(self, request: Request) -> Response:
        fields = self.body()
        if fields.pop("made_by", self.user.pk) != self.user.pk:
            refusal = {"code": "wrong_user", "detail": _("Somebody else took this photo. It waits until they log in.")}
            return Response(refusal, status.HTTP_403_FORBIDDEN)
        record = find_subject(self.user, fields["record"])
        if record is None:
            raise NotFound({"record": [_("Not found.")]})
        if fields["file"].size > MAX_BYTES:
            raise TooLarge({"file": [too_large()]})
        upload = checked_upload(fields["file"].read(), fields.get("kind", PHOTO))
        return self.answer(
            *add_photo(self.user, record, upload, caption=fields.get("caption", ""), id=fields.get("id"))
        )

    @extend_schema(responses={(200, "image/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The picture as stored: a JPEG, or a PNG for a signature."""
        return photo_response(self.get_object())

    @extend_schema(responses={(200, "image/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def thumbnail(self, request: Request, pk: str) -> FileResponse:
        """The same, small."""
        return photo_response(self.get_object(), small=True)


urlpatterns = routes("photos", Photos)
