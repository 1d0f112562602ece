from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from fleet.api.base import Resource, routes
from inspections.background.jobs.download import file_response
from inspections.background.jobs.leases import mark_of
from inspections.background.jobs.start import remove
from inspections.models.jobs import Job
from inspections.reports.api.bearing import FileOrJsonError


class JobSerializer(serializers.ModelSerializer):
    percent = serializers.SerializerMethodField(help_text="Null until the job knows its size.")
    result = serializers.SerializerMethodField()
    url = serializers.SerializerMethodField()
    file = serializers.SerializerMethodField(help_text="Where to download the outcome, if it is a file.")

    class Meta:
        model = Job
        fields = [
            "id",
            "url",
            "kind",
            "title",
            "state",
            "percent",
            "error",
            "result",
            "file",
            "created_at",
            "finished_at",
        ]
        read_only_fields = fields

    def get_percent(self, job: Job) -> int | None:
        mark = mark_of(job)
        return 100 if job.state == Job.State.DONE else mark.percent if mark else None

    def get_result(self, job: Job) -> dict[str, Any] | None:
        return job.result if job.is_open_to(self.context["request"].user) else None

    def get_url(self, job: Job) -> str:
        return reverse("api-jobs-detail", [job.pk], request=self.context["request"])

    def get_file(self, job: Job) -> str | None:
        return reverse("api-jobs-file", [job.pk], request=self.context["request"]) if job.file else None


class Jobs(Resource):
    """Your own background jobs, newest first."""

    queryset = Job.objects.all()
    serializer_class = JobSerializer
    content_negotiation_class = FileOrJsonError

    @extend_schema(summary="Cancel a waiting job, or remove a finished one")
    def destroy(self, request: Request, pk: str) -> Response:
        if remove(self.get_object()):
            return Response(status=status.HTTP_204_NO_CONTENT)
        return Response({"detail": _("This job has already started.")}, status.HTTP_409_CONFLICT)

    @extend_schema(summary="The job's file", responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        return file_response(self.user, self.get_object())


urlpatterns = routes("jobs", Jobs)
