"""Requests that wait for locks or PDFs, and a server of several processes."""

import json
import os
import re
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest

from inspections.management.thread_pools import THREADS
from tests.processes import wait_until
from tests.services.calls import call, send_wear
from tests.services.installation import Installation

pytestmark = pytest.mark.services
WAITING_FOR_A_LOCK = "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()"


@pytest.fixture
def plain(tmp_path, database_url):
    with Installation(tmp_path, DATABASE_URL=database_url) as installation:
        yield installation


@contextmanager
def importing(database_url):
    """Holds the first machine, as an import of its records does."""
    with psycopg.connect(database_url) as importer:
        importer.execute("SELECT 1 FROM fleet_machine WHERE id = 1 FOR UPDATE")
        yield


def web_processes(server):
    return set(map(int, Path(f"/proc/{server.pid}/task/{server.pid}/children").read_text().split()))


def test_writes_behind_an_import_hold_up_neither_reads_nor_another_sites_tablet(plain, database_url):
    headers, quay = json.loads(plain.scene("technician_headers")), json.loads(plain.scene("quay", 1, 1))
    # The operator's own limit is kept, and here it keeps the writes waiting until the import ends.
    plain.sql(f"ALTER DATABASE {urlsplit(database_url).path[1:]} SET lock_timeout = '10min'")
    server, tablet = plain.serve(), {"Authorization": f"Token {quay['tokens'][0]}"}
    work = {"bearing": quay["bearings"][0], "task": "seal_check", "done_at": datetime.now(UTC).isoformat()}
    made_by = json.loads(call(server, "/api/v1/me/", tablet).text)["id"]
    envelope = {"format": 1, "id": str(uuid4()), "kind": "service", "made_by": made_by, "payload": work}

    with ThreadPoolExecutor(12) as clients, importing(database_url):
        writes = [clients.submit(send_wear, server, headers, 0.4) for _ in range(12)]
        wait_until(lambda: len(plain.sql(WAITING_FOR_A_LOCK)) == THREADS["writes"], "the writes to wait")
        assert [call(server, path, headers).status for path in ("/healthz", "/", "/api/v1/bearings/")] == [200] * 3
        assert call(server, "/api/v1/field/records/", tablet, envelope).status == 201
        assert not any(write.done() for write in writes)
    stored = sum(write.result().status == 201 for write in writes)
    assert stored >= THREADS["writes"]
    assert len(plain.sql("SELECT 1 FROM inspections_measurement")) == 1 + stored


def test_a_write_behind_an_import_is_told_to_come_back(plain, database_url):
    headers, record_id = json.loads(plain.scene("technician_headers")), str(uuid4())
    server = plain.serve()
    with importing(database_url):
        refused = send_wear(server, headers, 0.4, id=record_id)
    assert (refused.status, refused.headers["Retry-After"]) == (503, "10")
    assert json.loads(refused.text)["code"] == "database_busy"
    assert send_wear(server, headers, 0.4, id=record_id).status == 201


def test_two_processes_share_a_rate_through_redis_and_count_alone_without_it(installation, redis):
    headers = json.loads(installation.scene("technician_headers"))
    first = installation.serve(SLEWLOG_API_PER_MINUTE="3")
    second = installation.serve(SLEWLOG_API_PER_MINUTE="3")
    answers = [call(server, "/api/v1/me/", headers) for server in (first, second, first, second)]
    assert [answer.status for answer in answers] == [200, 200, 200, 429]
    assert 0 < int(answers[-1].headers["Retry-After"]) <= 60
    redis.stop()
    assert [call(second, "/api/v1/me/", headers).status for _ in range(4)] == [200, 200, 200, 429]


def test_a_web_process_that_dies_is_replaced_and_none_outlives_the_server(tmp_path, database_url, smtp):
    with Installation(tmp_path, DATABASE_URL=database_url, EMAIL_URL=smtp.url) as installation:
        headers = json.loads(installation.scene("technician_headers"))
        server = installation.serve(options=["--processes", "2"])
        wait_until(lambda: len(web_processes(server)) == 2, "two web processes")
        assert send_wear(server, headers, 3.0).status == 201
        installation.wait_until_all_is_sent()
        assert len(smtp.accepted) == 1

        killed = web_processes(server)
        for pid in killed:
            os.kill(pid, signal.SIGKILL)
        wait_until(lambda: len(web_processes(server) - killed) == 2, "two new web processes")
        assert call(server, "/api/v1/bearings/", headers).status == 200
        assert len(re.findall("is being replaced", installation.log())) == 2

        server.kill()
        wait_until(lambda: is_closed(urlsplit(server.address).port), "the port to be given back")


def is_closed(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0
