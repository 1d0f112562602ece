from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from fleet.models import User
from inspections.models.jobs import Job


def file_response(user: User, job: Job) -> FileResponse:
    if not job.is_open_to(user):
        raise PermissionDenied(_("This file covers a site that you no longer have access to."))
    if job.state != Job.State.DONE or not job.file:
        raise Http404
    try:
        response = FileResponse(job.file.open("rb"), as_attachment=True, filename=job.file_name)
    except FileNotFoundError:
        raise Http404 from None
    response["Cache-Control"] = "private, no-store"
    return response
