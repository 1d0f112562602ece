"""Photos, documents and signed reports under MEDIA_ROOT. A file is on the disk for good before its row is committed."""

import errno
import logging
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _

from inspections.photos.rules import Picture
from slewlog.datadir import sync_folder

logger = logging.getLogger(__name__)


class StorageFailed(Exception):
    """Nothing was kept, and sending the file again is safe."""

    def __init__(self, cause: OSError, what: str = "") -> None:
        logger.error("An upload could not be written: %s", cause)
        full = cause.errno in (errno.ENOSPC, errno.EDQUOT)
        self.status = 507 if full else 503
        reason = _("The server's disk is full.") if full else _("The server cannot write to its folder of uploads.")
        advice = _("The %s is not stored. Tell an administrator, and send it again later.") % (what or _("photo"))
        super().__init__(f"{reason} {advice}")


def new_stem(folder: str) -> str:
    """A file's name without its suffix. Nothing that a user typed is part of it."""
    token = secrets.token_hex(16)
    return f"{folder}/{token[:2]}/{token}"


class NewFiles:
    def __init__(self) -> None:
        self.paths: list[Path] = []

    def write(self, picture: Picture) -> tuple[str, str]:
        """The names of the picture and its thumbnail, within MEDIA_ROOT."""
        stem = new_stem("photos")
        names = f"{stem}.{picture.suffix}", f"{stem}-small.{picture.suffix}"
        try:
            self.keep(dict(zip(names, (picture.content, picture.thumbnail), strict=True)))
        except OSError as error:
            raise StorageFailed(error) from error
        return names

    def keep(self, contents: dict[str, bytes]) -> None:
        """Write all of these under MEDIA_ROOT for good, or none."""
        root, earlier = Path(settings.MEDIA_ROOT), len(self.paths)
        try:
            for name, content in contents.items():
                (root / name).parent.mkdir(parents=True, exist_ok=True)
                with (root / name).open("xb") as file:
                    self.paths.append(root / name)
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
            for folder in dict.fromkeys(folder for name in contents for folder in Path(name).parents):
                sync_folder(root / folder)
        except OSError:
            _remove(self.paths[earlier:])
            raise


@contextmanager
def new_files() -> Iterator[NewFiles]:
    """Open the transaction inside this: if its work fails, the files go too."""
    files = NewFiles()
    try:
        yield files
    except Exception as error:
        # A connection lost while committing leaves the outcome unknown, and a spare file is the lesser harm.
        if not isinstance(error, OperationalError | InterfaceError):
            _remove(files.paths)
        raise


def _remove(paths: list[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
