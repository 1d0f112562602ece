"""Turns the operations' refusals into HTTP answers."""

from typing import Any

from django.conf import settings
from django.core import exceptions as django
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions, status
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
from rest_framework.views import exception_handler

from slewlog.errors import Conflict
from slewlog.pdf import PdfUnavailable

_LONGEST_MESSAGE = 2000


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, PdfUnavailable):
        return Response({"detail": str(error)}, status.HTTP_503_SERVICE_UNAVAILABLE)
    if isinstance(error, Conflict):
        return Response({"id": [str(error)]}, status.HTTP_409_CONFLICT)
    if isinstance(error, django.RequestDataTooBig):
        message = _("The body is larger than %s bytes.") % settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        return Response({"detail": message}, status.HTTP_413_REQUEST_ENTITY_TOO_LARGE)
    if isinstance(error, django.ValidationError):
        error = exceptions.ValidationError(as_serializer_error(error))
    elif isinstance(error, Http404):
        error = exceptions.NotFound()  # the same words whether it is missing or another site's
    response = exception_handler(error, context)
    if response is not None:
        response.data = _printable(response.data)
    return response


def _printable(detail: Any) -> Any:
    """Messages quote the input, which may be huge or hold half a surrogate pair."""
    if isinstance(detail, dict):
        return {_printable(key): _printable(value) for key, value in detail.items()}
    if isinstance(detail, list):
        return [_printable(item) for item in detail]
    return str(detail)[:_LONGEST_MESSAGE].encode(errors="replace").decode()
