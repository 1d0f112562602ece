"""Many tablets that send measurements at once, to one web process and to two."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from statistics import median, quantiles
from time import perf_counter
from typing import Any
from uuid import uuid4

from benchmarks.client import Client
from benchmarks.figures import Figure
from benchmarks.instances import Fleet, Server, served
from benchmarks.over_http import BEARINGS, next_measurement

TABLETS, RECORDS_EACH, ROUNDS = 20, 10, 3
TARGET = 1.5


def tablets_at_once(fleet: Fleet, port: int) -> Figure:
    with served(fleet, port) as single, served(fleet, port and port + 1, processes=2) as double:
        office = Client(single, "technician")
        bearings = office.read(f"{BEARINGS}?page_size={TABLETS * RECORDS_EACH}")["results"]
        work = [next_measurement(office, bearing) for bearing in bearings]
        made_by = office.read("/api/v1/me/")["id"]
        # The two take turns, and the first round warms them up.
        rounds = [[_burst(server, work, made_by) for server in (single, double)] for _ in range(1 + ROUNDS)][1:]
    (one, one_p95), (two, two_p95) = (map(median, zip(*bursts, strict=True)) for bursts in zip(*rounds, strict=True))
    shown = f"{two / one:.2f} × ({two:.0f} / {one:.0f} a second; p95 {two_p95:.2f} / {one_p95:.2f} s)"
    return Figure(f"{TABLETS} tablets at once, two processes", f"at least {TARGET} × one", shown, two >= TARGET * one)


def _burst(server: Server, work: list[dict[str, Any]], made_by: int) -> tuple[float, float]:
    """Returns the records a second, and the 95th percentile of the seconds that one took."""

    def send_all(number: int) -> list[float]:
        tablet, times = Client(server, "technician"), []
        for payload in work[number * RECORDS_EACH : (number + 1) * RECORDS_EACH]:
            envelope = {"format": 1, "id": str(uuid4()), "kind": "measurement", "made_by": made_by}
            envelope["payload"] = payload | {"measured_at": datetime.now(UTC).isoformat()}
            began = perf_counter()
            tablet.post("/api/v1/field/records/", envelope)
            times.append(perf_counter() - began)
        return times

    started = perf_counter()
    with ThreadPoolExecutor(TABLETS) as tablets:
        times = [seconds for own in tablets.map(send_all, range(TABLETS)) for seconds in own]
    return len(times) / (perf_counter() - started), quantiles(times, n=20)[-1]
