"""From a busy server on SQLite to PostgreSQL, and back."""

import json
import tarfile
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from hashlib import sha256
from urllib.request import Request, urlopen
from uuid import uuid4

import pytest

from tests.processes import serving, slewlog, wait_until
from tests.services.servers import sql
from tests.slewlog.backup import sample

pytestmark = pytest.mark.services


def succeed(data, *arguments, **settings):
    result = slewlog(data, *arguments, **settings)
    assert result.returncode == 0, result.stderr
    return result.stdout


@contextmanager
def recording(address):
    """Yields the growing list of the ids of the records that the server has acknowledged."""
    ids, stop = [], threading.Event()
    headers = {"Authorization": f"Token {sample.PLANNER_TOKEN}", "Content-Type": "application/json"}

    def record():
        while not stop.wait(0.05):
            body = {"bearing": 6, "task": "seal_check", "done_at": datetime.now(UTC).isoformat()}
            ids.append(post("services", body)["id"])

    def post(route, body):
        with urlopen(Request(f"{address}/api/v1/{route}/", json.dumps(body).encode(), headers), timeout=60) as answer:
            return json.load(answer)

    machine = post("machines", {"site": 1, "tag": "Busy"})["id"]
    kind = {"maker": "Rothe Erde", "designation": "061.25.0855.500.11.1503", "position": "Slew"}
    post("bearings", {"machine": machine, "installed_on": "2020-01-01", "hours_at_installation": 0} | kind)
    with ThreadPoolExecutor() as pool:
        writer = pool.submit(record)
        try:
            wait_until(lambda: ids or writer.done(), "the first record")
            yield ids
        finally:
            stop.set()
        writer.result()


def contents(backup):
    """Each table's rows, and each upload's checksum."""
    with tarfile.open(backup) as tar:
        files = {member.name: tar.extractfile(member).read() for member in tar if "/" in member.name}
    return {
        name: [json.loads(line) for line in content.splitlines()]
        if name.startswith("tables/")
        else sha256(content).hexdigest()
        for name, content in files.items()
    }


def test_a_busy_servers_backup_moves_to_postgresql_and_back(tmp_path, postgres):
    small, large, first, second = (tmp_path / name for name in ("small", "large", "first.tar.gz", "second.tar.gz"))
    name = f"restored_{uuid4().hex}"
    sql(f"{postgres}/postgres", f"CREATE DATABASE {name}")
    url = f"{postgres}/{name}"

    succeed(small, "restore", sample.BACKUP)
    with serving(small) as server, recording(server.address) as ids:
        before = set(ids)
        succeed(small, "backup", first)
        assert len(ids) > len(before)
    assert first.stat().st_mode & 0o777 == 0o600

    succeed(large, "restore", first, DATABASE_URL=url)
    assert "Verified: 5 machines" in succeed(large, "verify", DATABASE_URL=url)
    assert before <= {str(key) for (key,) in sql(url, "SELECT id FROM inspections_service")}
    assert sql(url, "SELECT nextval(pg_get_serial_sequence('fleet_bearing', 'id'))") == [(7,)]
    succeed(large, "backup", second, DATABASE_URL=url)
    moved = contents(second)
    assert moved == contents(first)
    assert sample.REPORT_SHA256 in moved.values()
    assert sample.PHOTO_SHA256 in moved.values()

    [photo] = (path for path in small.glob("uploads/photos/*/*") if "small" not in path.name)
    photo.write_bytes(b"damaged")
    assert "before-restore" in succeed(small, "restore", second, "--overwrite")
    assert "Verified: 5 machines" in succeed(small, "verify")


def test_verify_leaves_postgresql_unmigrated(tmp_path, postgres):
    name = f"empty_{uuid4().hex}"
    sql(f"{postgres}/postgres", f"CREATE DATABASE {name}")
    assert "Verified: 0 machines" in succeed(tmp_path, "verify", DATABASE_URL=f"{postgres}/{name}")
    assert sql(f"{postgres}/{name}", "SELECT tablename FROM pg_tables WHERE schemaname = 'public'") == []
