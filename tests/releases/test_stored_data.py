"""Data stored by the release opens whole. make_format_1.py says what it holds."""

import gzip
import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import pytest

from tests.processes import environment, slewlog
from tests.services.servers import sql

FORMAT_1 = Path(__file__).with_name("format_1")
RELEASED = json.loads(gzip.decompress((FORMAT_1 / "contents.json.gz").read_bytes()))


def rows(label):
    return list(RELEASED["tables"][label].values())


@pytest.fixture
def empty_database():
    """A DATABASE_URL of the kind that the tests run on. Empty means SQLite in the data folder."""
    server = os.environ.get("TEST_DATABASE_URL", "")
    if not server.startswith("postgres"):
        yield ""
        return
    name = f"test_release_{uuid4().hex}"
    maintenance, database = (urlsplit(server)._replace(path=f"/{one}").geturl() for one in ("postgres", name))
    sql(maintenance, f"CREATE DATABASE {name}")
    yield database
    sql(maintenance, f"DROP DATABASE {name}")


def assert_whole(data, **settings):
    assert slewlog(data, "rebuild", **settings).returncode == 0  # `verify` upgrades nothing
    verified = slewlog(data, "verify", **settings)
    assert verified.returncode == 0, verified.stdout + verified.stderr
    assert f"Verified: {len(rows('fleet.Machine'))} machines" in verified.stdout

    env = environment(data, DJANGO_SETTINGS_MODULE="slewlog.settings", **settings)
    command = [sys.executable, "-m", "tests.releases.contents"]
    today = json.loads(subprocess.check_output(command, env=env, timeout=300))
    for label, released in RELEASED["tables"].items():
        for pk, row in released.items():
            kept = today["tables"][label].get(pk, {})
            assert {column: kept[column] for column in row if column in kept} == row, f"{label} {pk}"
    assert today["downloads"] == RELEASED["downloads"]


@pytest.mark.slow
def test_the_releases_data_folder_opens_whole(tmp_path):
    with tarfile.open(FORMAT_1 / "data-folder.tar.gz") as folder:
        folder.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        folder.extractall(tmp_path)
    assert_whole(tmp_path)


@pytest.mark.slow
def test_the_releases_backup_is_restored_whole(tmp_path, empty_database):
    restored = slewlog(tmp_path, "restore", FORMAT_1 / "backup.tar.gz", DATABASE_URL=empty_database)
    assert restored.returncode == 0, restored.stderr
    assert_whole(tmp_path, DATABASE_URL=empty_database)


def test_the_fixture_holds_every_kind_of_record_that_the_release_had():
    kinds = RELEASED["record_kinds"]
    assert len(kinds) == 27
    assert [kind for kind in kinds if not any(row["voided_at"] is None for row in rows(kind))] == []
    voided = {kind.partition(".")[2] for kind in kinds if any(row["voided_at"] for row in rows(kind))}
    assert voided == {"Measurement", "Service", "MeterReading", "EnteredLimit"}


def test_the_fixture_holds_files_changes_and_waiting_mail():
    (report,) = rows("inspections.SignedReport")
    photos = rows("inspections.Photo")
    assert {photo["kind"] for photo in photos} == {"photo", "signature"}
    assert set(RELEASED["downloads"].values()) == {report["sha256"], *(photo["stored_sha256"] for photo in photos)}
    assert {message["state"] for message in rows("inspections.Message")} == {"queued"}
    changes = {(entry["kind"], entry["action"]) for entry in rows("fleet.AuditEntry")}
    assert changes >= {("bearing", "changed"), ("bearing", "retired"), ("machine", "changed")}
    assert len({machine["site_id"] for machine in rows("fleet.Machine")}) == 2
