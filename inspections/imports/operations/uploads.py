"""Keeping an uploaded file, checking it and importing it: at once if it is small, or else as a job."""

import json
import logging
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Bearing, MeterReading, Role, User
from fleet.operations.access import require
from inspections.background.jobs import Progress, start_job
from inspections.imports.memory import Memory
from inspections.imports.run import Choices, run_import
from inspections.models import EnteredLimit, Measurement, Service
from inspections.models.findings import Finding, FollowUp
from inspections.models.imports import Upload
from slewlog.errors import invalid
from slewlog.tables.bounds import MAX_BYTES

logger = logging.getLogger(__name__)
MAX_MEGABYTES = MAX_BYTES // 1024**2
SMALL_BYTES = 16 * 1024  # a few hundred rows
KEPT_DAYS = 3
MOST_KEPT = 10  # for each person
_RECORDS: dict[str, Any] = {
    "limits": EnteredLimit,
    "measurements": Measurement,
    "services": Service,
    "findings": Finding,
}


def too_large_message() -> str:
    return _("This file is larger than %s MB. Split it, and import the parts one by one.") % MAX_MEGABYTES


def store_upload(user: User, kind: str, file: UploadedFile) -> Upload:
    require(user, Role.PLANNER)
    if (file.size or 0) > MAX_BYTES:
        raise invalid("file", too_large_message())
    upload = Upload(owner=user, kind=kind, name=(file.name or "")[-200:], size=file.size or 0)
    try:
        remove_old_uploads(timezone.now())
        for old in Upload.objects.filter(owner=user)[MOST_KEPT - 1 :]:
            discard(old)
        upload.file.save(file.name or "", file, save=False)
    except OSError as error:
        logger.error("An import's file could not be written: %s", error)
        with suppress(OSError):  # a full disk leaves part of it
            upload.file.storage.delete(upload.file.field.generate_filename(upload, file.name or ""))
        message = _("The server could not write the file to its disk. Nothing is imported. Tell an administrator.")
        raise invalid("file", message) from error
    upload.save()
    return upload


def discard(upload: Upload) -> None:
    """One that a job is working on stays."""
    if not upload.is_busy:
        upload.file.delete(save=False)
        upload.delete()


def remove_old_uploads(now: datetime) -> None:
    for upload in Upload.objects.filter(created_at__lt=now - timedelta(days=KEPT_DAYS)):
        discard(upload)


def check_upload(upload: Upload, choices: dict[str, Any]) -> None:
    upload.choices, upload.outcome = choices, None
    _begin(upload, _("Checking %s") % upload.name, dry_run=True)


def import_upload(upload: Upload) -> None:
    if not upload.is_ready:
        raise invalid(NON_FIELD_ERRORS, _("Check the file first."))
    _begin(upload, _("Importing %s") % upload.name, dry_run=False)


def _begin(upload: Upload, title: str, *, dry_run: bool) -> None:
    require(upload.owner, Role.PLANNER)
    upload.job = None
    with transaction.atomic():
        if upload.size > SMALL_BYTES:
            upload.job = start_job(upload.owner, "import", title, {"upload": str(upload.pk), "dry_run": dry_run})
        upload.save(update_fields=["choices", "outcome", "job"])
    if upload.job is None:
        run_upload(upload, dry_run=dry_run)


def run_upload(upload: Upload, *, dry_run: bool, progress: Progress | None = None) -> None:
    began, last_bearing = timezone.now(), Bearing.objects.aggregate(last=Max("pk"))["last"] or 0
    choices = Choices(**upload.choices)
    if not dry_run:  # as in the preview, whatever has been remembered since
        choices = Choices.from_keys(upload.found.get("remembered", {}) | choices.by_key())
    path, memory = Path(upload.file.path), Memory(upload.owner, recalls=dry_run)
    outcome = run_import(
        upload.owner,
        upload.kind,
        path,
        choices=choices,
        dry_run=dry_run,
        progress=progress,
        memory=memory,
        name=upload.name,
    )
    # The mapping goes as pairs, because PostgreSQL does not keep the order of an object's keys.
    kept = asdict(outcome) | {"ok": outcome.ok, "mapping": list(outcome.mapping.items())}
    kept["units"] = list(map(asdict, outcome.units_in_brief()))
    upload.outcome = _storable(json.loads(json.dumps(kept, default=str)))
    asked = (*upload.found["settled"], *upload.found["questions"])
    upload.asked |= {question["key"]: question for question in asked}
    if outcome.stored:
        upload.machine_ids = _machines_added_to(upload, began, last_bearing)
        upload.file.delete(save=False)
    # A check that ends after the import, from another tab, must not hide its result.
    waiting = Upload.objects.filter(pk=upload.pk).exclude(file="")
    fields = {name: getattr(upload, name) for name in ("choices", "outcome", "asked", "machine_ids")}
    waiting.update(**fields, file=upload.file.name or "")


def _storable(value: Any) -> Any:
    """PostgreSQL holds no NUL, and a refused file's cells may have one."""
    if isinstance(value, dict):
        return {_storable(key): _storable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_storable(item) for item in value]
    return value.replace("\0", "\ufffd") if isinstance(value, str) else value


def _machines_added_to(upload: Upload, began: datetime, last_bearing: int) -> list[int]:
    new = {"recorded_by": upload.owner, "received_at__gte": began}
    rows: Any
    if upload.kind == "bearings":
        rows = Bearing.objects.filter(pk__gt=last_bearing).values_list("machine_id", flat=True)
    elif upload.kind == "meter-readings":
        rows = MeterReading.objects.filter(**new).values_list("machine_id", flat=True)
    else:
        rows = _RECORDS[upload.kind].objects.filter(**new).values_list("bearing__machine_id", flat=True)
    if upload.kind == "findings":
        rows = [*rows, *FollowUp.objects.filter(**new).values_list("bearing__machine_id", flat=True)]
        return list(set(rows))
    return list(rows.order_by().distinct())
