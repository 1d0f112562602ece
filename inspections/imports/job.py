"""Checks or imports a large upload in the background."""

from django.utils.translation import gettext as _

from inspections.background.jobs import JobFailed, Progress, job_kind
from inspections.imports.operations.uploads import run_upload
from inspections.models.imports import Upload
from inspections.models.jobs import Job


@job_kind("import")
def run_upload_job(job: Job, progress: Progress) -> None:
    upload = Upload.objects.filter(pk=job.arguments["upload"], owner=job.owner).first()
    if upload is None:
        raise JobFailed(_("The file has been removed. Upload it again."))
    # Of two jobs started by a double click, the later one runs.
    if upload.job_id == job.pk and not upload.is_imported:
        run_upload(upload, dry_run=job.arguments["dry_run"], progress=progress)
    job.next_url = upload.get_absolute_url()
