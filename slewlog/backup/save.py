"""Writing a backup."""

import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.management import CommandError
from django.db.models import FileField, Model
from django.utils import timezone

from slewlog.backup import archive, database, rows, schema
from slewlog.backup.manifest import MANIFEST, Manifest


@dataclass
class Saved:
    manifest: Manifest
    files: int = 0
    missing: list[str] = field(default_factory=list)  # uploads that a row names and the disk lacks


def save(path: Path, consistency: AbstractContextManager[None]) -> Saved:
    """The tables are read within `consistency`. The uploads need none: they are there before their rows, for good."""
    archive.check_destination(path)
    with tempfile.TemporaryDirectory(prefix=".slewlog-backup-", dir=path.parent) as name:
        scratch = Path(name)
        with consistency:
            migrations = schema.applied_migrations()
            made_at = f"{timezone.now():%Y-%m-%d %H:%M:%S} UTC"
            if not schema.are_known(migrations):
                raise CommandError("a newer version of Slewlog has used this database. Back it up with that version.")
            models = schema.kept_models(migrations)
            tables = {label: rows.dump(model, scratch / label) for label, model in models.items()}
            saved = Saved(Manifest(made_at, migrations, tables, database.last_ids()))
            with (scratch / archive.UPLOADS).open("w", encoding="utf-8") as names:
                names.writelines(f"{name}\n" for model in models.values() for name in _files_of(model))
            attachments = _attachments(models["inspections.message"]) if "inspections.message" in models else []
        (scratch / MANIFEST).write_text(saved.manifest.as_json())
        archive.pack(path, _members(saved, scratch, attachments), scratch)
    return saved


def _files_of(model: type[Model]) -> Iterator[str]:
    for column in model._meta.local_concrete_fields:
        if isinstance(column, FileField):
            names = model._base_manager.order_by().values_list(column.name, flat=True).distinct()
            yield from filter(None, names.iterator(rows.BATCH))


def _attachments(message: type[Model]) -> list[str]:
    lists = message._base_manager.values_list("attachments", flat=True).iterator(rows.BATCH)
    return sorted({name for names in lists for name in names})


def _members(saved: Saved, scratch: Path, attachments: list[str]) -> Iterator[tuple[str, IO[bytes]]]:
    uploads = Path(settings.MEDIA_ROOT)
    yield from _opened(MANIFEST, scratch / MANIFEST)
    for label in saved.manifest.tables:
        yield from _opened(f"{archive.TABLES}/{label}.jsonl", scratch / label)
    with (scratch / archive.UPLOADS).open(encoding="utf-8") as names:
        for name in (line.removesuffix("\n") for line in names):
            try:
                yield from _opened(f"{archive.UPLOADS}/{name}", uploads / name)
                saved.files += 1
            except FileNotFoundError:
                saved.missing.append(name)
    for name in attachments:
        with suppress(FileNotFoundError):  # old mail's attachments are cleared away
            yield from _opened(f"{archive.UPLOADS}/{name}", uploads / name)
            saved.files += 1


def _opened(name: str, path: Path) -> Iterator[tuple[str, IO[bytes]]]:
    with path.open("rb") as content:
        yield name, content
