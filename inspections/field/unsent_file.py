"""Takes in the file that a tablet saves when it cannot send. Files of format 1 must stay readable for good."""

import json
from base64 import b64decode
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.core import exceptions as django
from django.db import transaction
from django.http import Http404, HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from rest_framework.exceptions import APIException

from fleet.models import Record, Role, User
from fleet.models.record_kinds import models_from_tablet
from fleet.operations.access import require
from inspections.field.intake import take_in
from inspections.field.moved import reaching
from inspections.models.photos import PHOTO
from inspections.photos.files import StorageFailed, new_files
from inspections.photos.operations import MAX_PER_RECORD, Upload, attach, checked_upload
from slewlog.errors import Conflict, invalid

MAX_MEGABYTES = 50
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
MAX_RECORDS = 500
MAX_DEPTH = 10
MAX_VALUES = 200_000
_LONGEST_TEXT = 3000
_REFUSALS = (django.ValidationError, django.PermissionDenied, Http404, APIException, Conflict)


@dataclass
class Outcome:
    kind: Any
    result: str = "refused"  # or "stored" or "known"
    record: Record | None = None
    new_photos: int = 0
    problems: list[str] = field(default_factory=list)
    entered: str = ""  # of a refused record, so that it can be typed in

    @property
    def about(self) -> Any:
        return self.record and (getattr(self.record, "bearing", None) or self.record.machines()[0])


def take_in_file(request: HttpRequest, user: User, content: bytes) -> list[Outcome]:
    require(user, Role.PLANNER)
    return [_take_in_entry(request, user, entry) for entry in read_entries(content)]


def read_entries(content: bytes) -> list[Any]:
    if len(content) > MAX_BYTES:
        raise invalid("file", _("The file may have at most %s MB.") % MAX_MEGABYTES)
    # Counted before parsing: tiny values take many times their size in memory.
    if sum(content.count(mark) for mark in b",[{") > MAX_VALUES:
        raise invalid("file", _("The file may hold at most %s values.") % MAX_VALUES)
    not_ours = invalid("file", _("This is not a whole file of unsent records, as the field app saves it."))
    too_deep = invalid("file", _("The file is nested more than %s levels deep.") % MAX_DEPTH)
    try:
        data = json.loads(content, parse_float=Decimal, parse_constant=Decimal)
    except RecursionError:
        raise too_deep from None
    except (ValueError, ArithmeticError):
        raise not_ours from None
    if _is_deeper(data, MAX_DEPTH):
        raise too_deep
    if not isinstance(data, dict) or not isinstance(data.get("records"), list):
        raise not_ours
    if data.get("format") != 1:
        raise invalid("file", _("This version of Slewlog reads only files of format 1."))
    if not 0 < len(data["records"]) <= MAX_RECORDS:
        raise invalid("file", _("The file must hold from 1 to %s records.") % MAX_RECORDS)
    return data["records"]


def _is_deeper(value: Any, levels: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    items = value.values() if isinstance(value, dict) else value
    return levels == 0 or any(_is_deeper(item, levels - 1) for item in items)


def _take_in_entry(request: HttpRequest, user: User, entry: Any) -> Outcome:
    if not isinstance(entry, dict):
        return Outcome(_("Unknown"), problems=[_("This is not a record.")])
    envelope = {name: value for name, value in entry.items() if name != "photos"}
    model = models_from_tablet().get(str(entry.get("kind")))
    kind = capfirst(model.record_kind.name) if model else _("Unknown")
    # A bad photo is reported but does not keep its record out: the reading may be one that stops a crane.
    uploads, problems = _read_photos(entry.get("photos") or [])
    new_photos = 0
    try:
        with new_files() as files, transaction.atomic():
            record, created = take_in(request, envelope, on_behalf=True)
            for number, photo_id, upload in uploads:
                try:
                    with transaction.atomic(), reaching(user, record.machines()[0]):
                        new_photos += attach(user, record, upload, files, id=photo_id, maker=record.recorded_by)[1]
                except (*_REFUSALS, StorageFailed) as refusal:
                    problems.append(_photo_problem(number, refusal))
    except _REFUSALS as refusal:
        entered = json.dumps(entry.get("payload"), indent=1, default=str, ensure_ascii=False)
        return Outcome(kind, problems=_reasons(refusal), entered=_printable(entered))
    seen = user.sees_site(record.machines()[0].site_id)
    return Outcome(kind, "stored" if created else "known", record if seen else None, new_photos, problems)


def _read_photos(photos: Any) -> tuple[list[tuple[int, UUID, Upload]], list[str]]:
    if not isinstance(photos, list):
        return [], [_("Its photos cannot be read.")]
    uploads, problems = [], []
    if len(photos) > MAX_PER_RECORD:
        problems.append(_("Only its first %s photos are taken.") % MAX_PER_RECORD)
    for number, photo in enumerate(photos[:MAX_PER_RECORD], 1):
        try:
            uploads.append((number, *_read_photo(photo)))
        except django.ValidationError as refusal:
            problems.append(_photo_problem(number, refusal))
    return uploads, problems


def _read_photo(photo: Any) -> tuple[UUID, Upload]:
    try:
        photo_id, content = UUID(str(photo["id"])), b64decode(photo["base64"], validate=True)
    except (KeyError, TypeError, ValueError):
        raise django.ValidationError(_("It is damaged.")) from None
    return photo_id, checked_upload(content, str(photo.get("kind", PHOTO)))


def _photo_problem(number: int, refusal: Exception) -> str:
    reasons = refusal.messages if isinstance(refusal, django.ValidationError) else _reasons(refusal)
    return _printable(_("Photo %(number)s is left out. %(why)s") % {"number": number, "why": " ".join(reasons)})


def _reasons(refusal: Exception) -> list[str]:
    if isinstance(refusal, Http404):
        return [_("It belongs to none of your sites.")]
    detail = getattr(refusal, "message_dict", None) or getattr(refusal, "messages", None)
    return [_printable(line) for line in _lines(detail or getattr(refusal, "detail", str(refusal)))]


def _lines(detail: Any) -> Iterator[str]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from (f"{name}: {line}" for line in _lines(inner))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _lines(inner)
    else:
        yield str(detail)


def _printable(text: str) -> str:
    """The file's text may be huge or hold half a surrogate pair."""
    return text[:_LONGEST_TEXT].encode(errors="replace").decode()
