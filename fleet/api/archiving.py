"""What machines and sites share in the API: archiving, restoring and deleting."""

from collections.abc import Callable
from typing import Any, ClassVar

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import Resource
from slewlog.api.fields import Strict


class ArchivingSerializer(Strict):
    reason = serializers.CharField(max_length=500, required=False, allow_blank=True, help_text="Such as: sold.")


class ArchivableResource(Resource):
    archiving: ClassVar[Callable[..., Any]]
    restoring: ClassVar[Callable[..., Any]]
    deleting: ClassVar[Callable[..., None]]

    @extend_schema(request=ArchivingSerializer)
    @action(detail=True, methods=["post"])
    def archive(self, request: Request, pk: str) -> Response:
        """Take it out of the plan, mail, counts and tablets. It keeps its history. Managers are told of a stop."""
        return self.answer(type(self).archiving(self.user, self.get_object(), **self.body(ArchivingSerializer)))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: str) -> Response:
        """Bring it back from the archive. Its bearings are judged as of today."""
        return self.answer(type(self).restoring(self.user, self.get_object()))

    def destroy(self, request: Request, pk: str) -> Response:
        """Delete one that was made by mistake. This is refused once it has a record."""
        type(self).deleting(self.user, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)
