import gzip
import io
import tarfile

import pytest
from django.core.management import CommandError

from slewlog.backup import archive
from tests.slewlog.backup.sample import BACKUP

WHOLE = BACKUP.read_bytes()


def edited(old, new):
    plain = gzip.decompress(WHOLE)
    assert old in plain
    return gzip.compress(plain.replace(old, new), 1)


def with_member(name, kind=tarfile.REGTYPE):
    packed = io.BytesIO()
    with tarfile.open(BACKUP) as source, tarfile.open(fileobj=packed, mode="w:gz") as tar:
        tar.addfile(source.getmember("manifest.json"), source.extractfile("manifest.json"))
        member = tarfile.TarInfo(name)
        member.type, member.linkname = kind, "manifest.json"
        tar.addfile(member)
    return packed.getvalue()


FAULTS = {
    "empty": (lambda: b"", "not a Slewlog backup"),
    "other file": (lambda: b"site,tag\n", "not a Slewlog backup"),
    "half": (lambda: WHOLE[: len(WHOLE) // 2], "cut short"),
    "last byte lost": (lambda: WHOLE[:-1], "cut short"),
    "reading edited": (lambda: edited(b'"3.00000"', b'"1.00000"'), "altered: 'tables/inspections.pointreading"),
    "manifest edited": (lambda: edited(b'"made_at": "2', b'"made_at": "3'), "altered: 'manifest.json"),
    "manifest broken": (lambda: edited(b'"tables":', b'"tablez":'), "manifest cannot be read"),
    "newer format": (lambda: edited(b'"format": 1', b'"format": 9'), "newer version"),
    "newer release": (lambda: edited(b'"0.1.0"', b'"999.0"'), "newer version"),
    "parent folder": (lambda: with_member("uploads/../../outside"), "unsafe name"),
    "secret key": (lambda: with_member("secret_key"), "unsafe name"),
    "link": (lambda: with_member("uploads/link", tarfile.SYMTYPE), "not a plain file"),
    "no checksums": (lambda: with_member("uploads/photo.jpg"), "before its checksums"),
}


@pytest.mark.parametrize(("content", "reason"), FAULTS.values(), ids=FAULTS)
def test_a_faulty_archive_is_refused(tmp_path, content, reason):
    (tmp_path / "backup").write_bytes(content())
    (tmp_path / "unpacked").mkdir()
    with pytest.raises(CommandError, match=reason):
        archive.unpack(tmp_path / "backup", tmp_path / "unpacked")
    assert {path.name for path in tmp_path.iterdir()} == {"backup", "unpacked"}


def test_only_a_backup_is_written_over(tmp_path):
    (tmp_path / "slewlog.sqlite3").write_text("SQLite format 3")
    archive.check_destination(BACKUP)
    with pytest.raises(CommandError, match="is not a backup"):
        archive.check_destination(tmp_path / "slewlog.sqlite3")


def test_a_failed_backup_leaves_the_one_before(tmp_path):
    def members():
        with BACKUP.open("rb") as content:
            yield "uploads/photo.jpg", content
        raise OSError("No space left on device")

    (tmp_path / "backup").write_bytes(WHOLE)
    with pytest.raises(OSError, match="No space"):
        archive.pack(tmp_path / "backup", members(), tmp_path)
    assert (tmp_path / "backup").read_bytes() == WHOLE
