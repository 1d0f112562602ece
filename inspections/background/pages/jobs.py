"""A job's progress, and then its outcome."""

from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from fleet.pages.base import user_of
from inspections.background.jobs.download import file_response
from inspections.background.jobs.leases import mark_of
from inspections.background.jobs.start import KEPT_DAYS, remove
from inspections.models.jobs import Job


def _own(request: HttpRequest, pk: UUID) -> Job:
    return get_object_or_404(Job.objects.for_user(user_of(request)), pk=pk)


@never_cache
def job_page(request: HttpRequest, pk: UUID) -> HttpResponse:
    job = _own(request, pk)
    polling = "HX-Request" in request.headers
    if job.state == Job.State.DONE and job.next_url:
        return HttpResponseClientRedirect(job.next_url) if polling else redirect(job.next_url)
    context = {
        "title": job.title,
        "job": job,
        "mark": mark_of(job),
        "ahead": Job.objects.unfinished().filter(created_at__lt=job.created_at).count(),
        "is_open": job.is_open_to(user_of(request)),
        "kept_days": KEPT_DAYS,
    }
    return render(
        request, "inspections/background/job_state.html" if polling else "inspections/background/job.html", context
    )


def job_file(request: HttpRequest, pk: UUID) -> FileResponse:
    return file_response(user_of(request), _own(request, pk))


@require_POST
def remove_job(request: HttpRequest, pk: UUID) -> HttpResponse:
    job = _own(request, pk)
    if remove(job):
        return redirect("reports")
    messages.error(request, _("This job has already started."))
    return redirect(job)


urlpatterns = [
    path("jobs/<uuid:pk>/", job_page, name="job"),
    path("jobs/<uuid:pk>/file/", job_file, name="job-file"),
    path("jobs/<uuid:pk>/remove/", remove_job, name="job-remove"),
]
