"""Restoring a backup: in one transaction, from the tables of its own day forward to today's."""

import filecmp
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.db import IntegrityError
from django.utils import timezone

from slewlog.backup import archive, database, rows, schema
from slewlog.backup.manifest import Manifest, TooNew, Unusable
from slewlog.backup.save import save
from slewlog.datadir import sync_folder


def restore(path: Path, *, overwrite: bool, upgrade: Callable[[], None]) -> tuple[Manifest, Path | None]:
    """`upgrade` brings the database up to this version. Also returns the backup of what was overwritten, if any."""
    with tempfile.TemporaryDirectory(prefix=".restore-", dir=settings.DATA_DIR) as name:
        unpacked = Path(name)
        manifest = archive.unpack(path, unpacked)
        if not schema.are_known(manifest.migrations):
            raise TooNew
        with database.sole_transaction():
            earlier = _keep_present_data(overwrite)
            # An id given out since the backup may be on a label or a tablet, so it is not given out again.
            given_out = database.last_ids() if earlier else {}
            _load(manifest, unpacked)
            database.give_ids_after(manifest.last_ids)
            upgrade()
            database.give_ids_after(manifest.last_ids)  # SQLite forgets a counter when a migration remakes its table
            database.give_ids_after(given_out)
            # Before the commit files are only added, so whenever this stops, every row has its file.
            _move_uploads(unpacked, lambda _source, target: not target.exists())
        _move_uploads(unpacked, lambda source, target: not filecmp.cmp(source, target, shallow=False))
    return manifest, earlier


def _keep_present_data(overwrite: bool) -> Path | None:
    migrations = schema.applied_migrations()
    if not schema.are_known(migrations):
        raise CommandError("a newer version of Slewlog has used this database. Restore into an empty one.")
    if not migrations or not any(model._base_manager.exists() for model in schema.kept_models(migrations).values()):
        return None
    if not overwrite:
        raise CommandError("there is data here already, and nothing was changed. Pass --overwrite to replace it.")
    path = settings.DATA_DIR / f"before-restore-{timezone.now():%Y%m%d-%H%M%S-%f}.tar.gz"
    save(path, nullcontext())
    return path


def _load(manifest: Manifest, unpacked: Path) -> None:
    models = schema.kept_models(manifest.migrations) if manifest.migrations else {}
    if not models or models.keys() != manifest.tables.keys():
        raise Unusable("its tables do not match its migrations")
    schema.recreate(manifest.migrations)
    try:
        with database.references_checked_last():
            for label, model in models.items():
                rows.load(model, manifest.tables[label], unpacked / archive.TABLES / f"{label}.jsonl")
    except IntegrityError as error:
        raise Unusable(f"a row refers to one that it lacks ({error})") from None


def _move_uploads(unpacked: Path, wanted: Callable[[Path, Path], bool]) -> None:
    for folder, sources in _folders(unpacked / archive.UPLOADS):
        destination = Path(settings.MEDIA_ROOT) / folder
        destination.mkdir(parents=True, exist_ok=True)
        for source in sources:
            if wanted(source, target := destination / source.name):
                shutil.move(source, target, copy_function=_copy_for_good)
        sync_folder(destination)
        sync_folder(destination.parent)


def _folders(root: Path) -> Iterator[tuple[Path, list[Path]]]:
    for folder, _subfolders, names in os.walk(root):
        yield Path(folder).relative_to(root), [Path(folder, name) for name in names]


def _copy_for_good(source: str, target: str) -> None:
    """For uploads that are on a disk of their own."""
    with open(source, "rb") as original, open(target, "wb") as copy:
        shutil.copyfileobj(original, copy)
        archive.sync(copy)
