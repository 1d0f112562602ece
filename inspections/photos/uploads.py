"""What the API's kinds of record with a file share: the limit of size, and a disk that refuses."""

from collections.abc import Callable
from typing import Any, ClassVar

from django.core.exceptions import TooManyFieldsSent, TooManyFilesSent
from django.utils.translation import gettext as _
from rest_framework import status
from rest_framework.exceptions import APIException, ParseError
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.records import Records
from inspections.photos.files import StorageFailed
from slewlog.api.parsers import BoundedJSONParser

_ROOM_FOR_FIELDS = 64 * 1024


class TooLarge(APIException):
    status_code = status.HTTP_413_REQUEST_ENTITY_TOO_LARGE


class Uploads(Records):
    max_bytes: ClassVar[int]
    too_large: ClassVar[Callable[[], str]]
    parser_classes = [MultiPartParser, BoundedJSONParser]

    def initial(self, request: Request, *args: Any, **options: Any) -> None:
        # Before the log-in is checked, since its CSRF check reads the whole body.
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > self.max_bytes + _ROOM_FOR_FIELDS:
            raise TooLarge({"file": [type(self).too_large()]})
        super().initial(request, *args, **options)

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force or self.action in ("file", "thumbnail"))

    def handle_exception(self, error: Exception) -> Response:
        if isinstance(error, OSError):  # a large upload is spooled to disk while it is read
            error = StorageFailed(error, self.queryset.model.record_kind.name)
        if isinstance(error, StorageFailed):
            return Response({"detail": str(error)}, error.status, headers={"Retry-After": "60"})
        if isinstance(error, TooManyFieldsSent | TooManyFilesSent):
            error = ParseError(_("Send one file at a time."))
        return super().handle_exception(error)
