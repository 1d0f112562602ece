"""Tablets record while the server is killed again and again."""

import json
import random
import threading
import time
from collections import Counter, defaultdict, deque
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from http.client import HTTPException
from uuid import UUID

import pytest

from tests.processes import slewlog, wait_until
from tests.services.calls import call
from tests.services.installation import Installation

pytestmark = pytest.mark.services
TABLETS, RECORDS, MACHINES, KILLS = 20, 2000, 200, 4
TOGETHER = 5  # records in a row for one machine, which are therefore sent at the same time
MOST_SECONDS = 600


def measurements(bearings):
    chance, first = random.Random(7), datetime.now(UTC) - timedelta(days=15)
    made = Counter()
    for number in range(RECORDS):
        bearing = bearings[number // TOGETHER % len(bearings)]
        made[bearing] += 1
        visit = made[bearing]
        yield {
            "id": str(UUID(int=chance.getrandbits(128), version=4)),
            "bearing": bearing,
            "method": "tilting_clearance",
            "measured_at": (first + timedelta(hours=12 * visit)).isoformat(),
            "hours": 5 * visit,
            "baseline": visit == 1,
            # Some bearings stay sound and some pass their limit, so statuses change and alerts are queued.
            "readings": [
                {"point": point, "value_mm": (300 + bearing % 4 * 100 * visit + chance.randrange(50)) / 1000}
                for point in "1234"
            ],
        }


class Tablets:
    """Each sends a record until it is acknowledged, and never again afterwards."""

    def __init__(self, records):
        self.unsent = deque(records)
        self.acknowledged, self.cut_off, self.refusals = [], [], []
        self.server, self.has_signal, self.stopped = None, threading.Event(), False

    def work(self, token):
        while not self.stopped:
            try:
                record = self.unsent.popleft()
            except IndexError:
                return
            while self.has_signal.wait() and not self.stopped and not self._send(record, token):
                time.sleep(0.05)

    def _send(self, record, token):
        try:
            answer = call(self.server, "/api/v1/measurements/", {"Authorization": f"Token {token}"}, record)
        except (OSError, HTTPException):
            self.cut_off.append(record["id"])
            return False
        if answer.status in (200, 201):
            self.acknowledged.append(record["id"])
            return True
        self.refusals.append((answer.status, answer.text))
        return False

    def wait_for(self, count, deadline):
        seconds = deadline - time.monotonic()
        wait_until(lambda: self.refusals or len(self.acknowledged) >= count, f"{count} records", seconds)
        assert not self.refusals

    def stop(self):
        self.stopped = True
        self.has_signal.set()


def record_through_kills(installation, tablets, tokens):
    """Returns all that the servers logged."""
    log, deadline = "", time.monotonic() + MOST_SECONDS
    with ThreadPoolExecutor(len(tokens)) as pool:
        working = [pool.submit(tablets.work, token) for token in tokens]
        try:
            for life in range(1, KILLS + 2):
                tablets.server = installation.serve()
                tablets.has_signal.set()
                tablets.wait_for(RECORDS * life // (KILLS + 1), deadline)
                tablets.has_signal.clear()
                tablets.server.kill()
                tablets.server.wait()
                log += installation.log()
        finally:
            tablets.stop()
    for tablet in working:
        tablet.result()
    return log


def stored(installation, statement):
    rows = defaultdict(list)
    for key, *values in installation.sql(statement):
        rows[str(UUID(str(key)))].append(tuple(map(float, values)))
    return rows


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_every_acknowledged_record_is_there_once_and_whole(database, request, tmp_path):
    settings = {"DATABASE_URL": request.getfixturevalue("database_url")} if database == "postgresql" else {}
    with Installation(tmp_path, **settings) as installation:
        quay = json.loads(installation.scene("quay", MACHINES, TABLETS))
        records = {record["id"]: record for record in measurements(quay["bearings"])}
        tablets = Tablets(records.values())
        log = record_through_kills(installation, tablets, quay["tokens"])

    assert sorted(tablets.acknowledged) == sorted(records)
    assert len(tablets.cut_off) >= KILLS, "the kills must strike while records are on their way"
    assert "database is locked" not in log
    assert "Traceback" not in log

    ours = "recorded_by_id = (SELECT id FROM fleet_user WHERE username = 'east-technician')"
    assert stored(installation, f"SELECT id, bearing_id FROM inspections_measurement WHERE {ours}") == {
        key: [(record["bearing"],)] for key, record in records.items()
    }
    assert stored(installation, f"SELECT id, hours FROM fleet_meterreading WHERE {ours}") == {
        key: [(record["hours"],)] for key, record in records.items()
    }
    readings = (
        "SELECT measurement_id, point, value_mm FROM inspections_pointreading "
        f"WHERE measurement_id IN (SELECT id FROM inspections_measurement WHERE {ours}) ORDER BY point"
    )
    assert stored(installation, readings) == {
        key: [(float(one["point"]), one["value_mm"]) for one in record["readings"]] for key, record in records.items()
    }
    verified = slewlog(installation.data, "verify", **settings)
    assert verified.returncode == 0, verified.stdout + verified.stderr
