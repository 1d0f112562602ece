"""The backup file: a gzipped tar of the manifest, the tables and the uploads, and last their checksums."""

import gzip
import json
import os
import re
import shutil
import tarfile
import tempfile
import zlib
from collections.abc import Iterable
from hashlib import file_digest
from itertools import zip_longest
from pathlib import Path
from typing import IO, Any

from django.core.management import CommandError

from slewlog.backup.manifest import MANIFEST, Manifest, Unusable
from slewlog.datadir import sync_folder

CHECKSUMS = "SHA256SUMS"
TABLES, UPLOADS = "tables", "uploads"
CHUNK = 1024 * 1024
_MEMBER = re.compile(rf"({TABLES}|{UPLOADS})(/\w[\w.@+ -]{{0,200}}){{1,8}}")


def check_destination(path: Path) -> None:
    """A slip of the hand must not put a backup in the place of, say, the database."""
    if not path.parent.is_dir():
        raise CommandError(f"there is no folder {path.parent}.")
    if path.exists() and not (path.is_file() and (path.stat().st_size == 0 or _is_backup(path))):
        raise CommandError(f"{path} exists and is not a backup. Give another file name.")


def pack(path: Path, members: Iterable[tuple[str, IO[bytes]]], scratch: Path) -> None:
    """`path` appears whole and on the disk, or not at all. `scratch` is a folder on the same disk."""
    draft = scratch / "draft"
    with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        with (
            gzip.GzipFile("", "wb", compresslevel=3, fileobj=file) as packed,
            tarfile.open(fileobj=packed, mode="w") as tar,
            tempfile.TemporaryFile(dir=scratch) as checksums,
        ):
            for name, content in members:
                if name != MANIFEST and not _MEMBER.fullmatch(name):
                    raise CommandError(f"the stored file {name!r} has a name that a restore would refuse.")
                checksums.write(_checksum_line(name, content))
                _add(tar, name, content)
            _add(tar, CHECKSUMS, checksums)
        sync(file)
    draft.replace(path)
    sync_folder(path.parent)


def unpack(path: Path, folder: Path) -> Manifest:
    """Unpack the archive into an empty folder, checking every byte."""
    try:
        with gzip.open(path) as packed, tempfile.TemporaryFile(dir=folder) as found:
            with tarfile.open(fileobj=packed, mode="r|") as tar:
                manifest = _extract_all(tar, folder, found)
            while packed.read(CHUNK):  # gzip's own checksum is at the very end
                pass
            _compare(found, folder / CHECKSUMS)
    except (EOFError, zlib.error, gzip.BadGzipFile, tarfile.TarError):
        raise Unusable("it is cut short, damaged or not a Slewlog backup") from None
    return manifest


def read_table(path: Path, label: str) -> list[dict[str, Any]]:
    """Return the rows of one small table in a backup, without unpacking the rest."""
    try:
        with gzip.open(path) as packed, tarfile.open(fileobj=packed, mode="r|") as tar:
            columns: list[str] = []
            for member in tar:
                content = tar.extractfile(member) if member.isreg() else None
                if content and member.name == MANIFEST:
                    columns = json.loads(content.read(CHUNK))["tables"][label]["columns"]
                elif content and member.name == f"{TABLES}/{label}.jsonl":
                    return [dict(zip(columns, json.loads(line), strict=True)) for line in content]
    except (EOFError, zlib.error, gzip.BadGzipFile, tarfile.TarError, KeyError, TypeError, ValueError):
        pass
    raise CommandError(f"{path} is not a whole backup.")


def sync(file: IO[bytes]) -> None:
    file.flush()
    os.fsync(file.fileno())


def _is_backup(path: Path) -> bool:
    try:
        with gzip.open(path) as packed:
            return packed.read(len(MANIFEST)) == MANIFEST.encode()
    except (EOFError, zlib.error, gzip.BadGzipFile):
        return False


def _checksum_line(name: str, content: IO[bytes]) -> bytes:
    content.seek(0)
    return f"{file_digest(content, 'sha256').hexdigest()}  {name}\n".encode()  # type: ignore[call-overload]


def _add(tar: tarfile.TarFile, name: str, content: IO[bytes]) -> None:
    member = tarfile.TarInfo(name)
    member.size, member.mode = content.seek(0, os.SEEK_END), 0o600
    member.mtime = int(os.fstat(content.fileno()).st_mtime)
    content.seek(0)
    tar.addfile(member, content)
    _forget_members(tar)


def _forget_members(tar: tarfile.TarFile) -> None:
    """tarfile keeps a list of them, which would grow with the number of photos."""
    tar.members.clear()  # type: ignore[attr-defined]


def _extract_all(tar: tarfile.TarFile, folder: Path, found: IO[bytes]) -> Manifest:
    first = tar.next()
    if first is None or first.name != MANIFEST or first.size > CHUNK:
        raise Unusable("it is not a Slewlog backup")
    found.write(_extract(tar, first, folder))
    manifest = Manifest.parse((folder / MANIFEST).read_bytes())
    while member := tar.next():
        if member.name != CHECKSUMS and not _MEMBER.fullmatch(member.name):
            raise Unusable(f"it holds the unsafe name {member.name[:100]!r}")
        line = _extract(tar, member, folder)
        if member.name != CHECKSUMS:
            found.write(line)
        _forget_members(tar)
    return manifest


def _extract(tar: tarfile.TarFile, member: tarfile.TarInfo, folder: Path) -> bytes:
    """Extract one file, and return the line that the list of checksums should have for it."""
    content = tar.extractfile(member) if member.isreg() else None
    if content is None:
        raise Unusable(f"{member.name} in it is not a plain file")
    if member.size > shutil.disk_usage(folder).free:
        raise Unusable("the data folder's disk has no room to unpack it")
    target = folder / member.name
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("x+b") as file:
            shutil.copyfileobj(content, file, CHUNK)
            if member.name.startswith(UPLOADS):
                sync(file)
            return _checksum_line(member.name, file)
    except (FileExistsError, NotADirectoryError):
        raise Unusable(f"it holds {member.name} twice") from None


def _compare(found: IO[bytes], listed: Path) -> None:
    if not listed.exists():
        raise Unusable("it is cut short before its checksums")
    found.seek(0)
    with listed.open("rb") as expected:
        for ours, theirs in zip_longest(found, iter(lambda: expected.readline(4096), b"")):
            if ours != theirs:
                name = (theirs or ours).partition(b"  ")[2].strip().decode(errors="replace")
                raise Unusable(f"it was altered: {name[:100]!r} does not match its checksum")
