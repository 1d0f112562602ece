"""The work that is timed over HTTP. Each takes the servers, from the smallest fleet to the largest."""

import gzip
import json
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime
from functools import partial
from io import BytesIO
from itertools import cycle, repeat
from typing import Any
from urllib.parse import urlencode

from pypdf import PdfReader

from benchmarks.client import Client, medians_ms
from benchmarks.figures import Figure, ratio, under
from benchmarks.fleets import METER_YEARS, TABLET_BEARINGS, TEMPLATE_BEARINGS, long_meter_tag
from benchmarks.instances import Server
from slewlog.pdf import renderer

BEARINGS, FLOOR = "/api/v1/bearings/", "/api/v1/floor/"
FLAT_ROW = {
    "tag": "Crane 1",
    "position": "Slew",
    "maker": "Rothe Erde",
    "designation": "061.25.0855.500.11.1503",
    "count": 4,
    "hours": 1234.5,
    "active": True,
    "installed_on": "2020-01-01",
}
Work = Callable[[], object]


def lists(servers: Sequence[Server]) -> Iterator[Figure]:
    for end in ("first", "last"):
        works: list[Work] = []
        for client in map(Client, servers):
            for path in (BEARINGS, FLOOR):
                page = f"{path}?page={1 if end == 'first' else client.read(path)['count'] // 50}"
                rows = client.read(page)["results"]
                assert len(rows) == 50
                assert path == FLOOR or all(row["tasks"] and row["wear"] for row in rows)
                works.append(partial(client.get, page))
        yield from _against_floor(f"50 bearings, {end} page", servers, medians_ms(works, 100, 10), 2)


def recording(servers: Sequence[Server]) -> Iterator[Figure]:
    """Each goes to another bearing, so that no history grows during the timing."""
    works: list[Work] = []
    for client in map(Client, servers):
        bodies = [next_measurement(client, bearing) for bearing in client.read(f"{BEARINGS}?page_size=100")["results"]]
        works += [partial(_record, client, iter(bodies)), partial(client.post, FLOOR, FLAT_ROW)]
    yield from _against_floor("Recording a measurement", servers, medians_ms(works, 90, 10), 4)


def meters(servers: Sequence[Server]) -> Iterator[Figure]:
    client, works = Client(servers[-1]), []
    for years in METER_YEARS:
        [machine] = client.read(f"/api/v1/machines/?{urlencode({'tag': long_meter_tag(years)})}")["results"]
        [bearing] = client.read(f"{BEARINGS}?machine={machine['id']}")["results"]
        works.append(partial(_record, client, repeat(next_measurement(client, bearing))))
    long_ms, short_ms = medians_ms(works, 30, 5)
    yield ratio("Recording beside 10 years of daily meter readings", long_ms, short_ms, 1.5, "its time beside 1 year")


def next_measurement(client: Client, bearing: dict[str, Any]) -> dict[str, Any]:
    latest = client.read(f"/api/v1/measurements/?bearing={bearing['id']}&page_size=1")["results"][0]
    return {
        "bearing": bearing["id"],
        "hours": client.read(f"/api/v1/machines/{bearing['machine']}/")["meter_hours"] + 1,
        "readings": [
            {"point": reading["point"], "value_mm": round(reading["value_mm"] + 0.01, 2)}
            for reading in latest["readings"]
        ],
        **{name: latest[name] for name in ("method", "gauge", "load_setup", "bolts_checked")},
    }


def _record(client: Client, bodies: Iterator[dict[str, Any]]) -> None:
    client.post("/api/v1/measurements/", next(bodies) | {"measured_at": datetime.now(UTC).isoformat()})


def _against_floor(work: str, servers: Sequence[Server], times: list[float], most: float) -> Iterator[Figure]:
    for server, ms, floor_ms in zip(servers, times[::2], times[1::2], strict=True):
        yield ratio(f"{work}, fleet of {server.fleet.size:,}", ms, floor_ms, most, "the floor")


def pages(servers: Sequence[Server]) -> Iterator[Figure]:
    browser, fleet = Client(servers[-1], browser=True), f"fleet of {servers[-1].fleet.size:,}"
    visits = {
        "Home page": ["/"],
        "Work plan": ["/plan/"],
        "Bearing page": [f"/bearings/{pk}/" for pk in range(1, TEMPLATE_BEARINGS, 5)],
    }
    works: list[Work] = [partial(Client(servers[-1]).get, FLOOR), partial(browser.get, "/plan/?view=month")]
    works += [partial(_visit, browser, cycle(paths)) for paths in visits.values()]
    floor_ms, month_ms, *others = medians_ms(works, 40, 10)
    times = dict(zip(visits, others, strict=True))
    for name, ms in times.items():
        yield ratio(f"{name}, {fleet}", ms, floor_ms, 5, "the floor's list")
    yield ratio(f"Work plan's month view, {fleet}", month_ms, times["Work plan"], 2, "its list")


def _visit(browser: Client, paths: Iterator[str]) -> None:
    browser.get(next(paths))


def pack(servers: Sequence[Server]) -> Iterator[Figure]:
    packed = Client(servers[-1], "technician").get("/api/v1/field/pack/", {"Accept-Encoding": "gzip"})
    assert len(json.loads(gzip.decompress(packed))["bearings"]) == TABLET_BEARINGS
    yield under(f"Tablet's download of {TABLET_BEARINGS} bearings, compressed", len(packed) / 1000, 200, "kB")
    # One whole site, for the memory that it takes.
    client = Client(servers[-1])
    client.get(f"/api/v1/field/pack/?site={client.read('/api/v1/sites/')['results'][0]['id']}")


def report(servers: Sequence[Server]) -> Iterator[Figure]:
    client = Client(servers[-1])
    product = partial(client.get, f"{BEARINGS}1/report/")
    page_count = _page_count(product())
    html = _plain_table(page_count)

    def bare() -> bytes:
        return renderer().HTML(string=html).write_pdf()

    assert _page_count(bare()) == page_count
    ms, floor_ms = medians_ms([product, bare], 5, 1)
    yield ratio(f"One bearing's report of {page_count} pages, warm", ms, floor_ms, 1.5, "bare WeasyPrint")


def _page_count(pdf: bytes) -> int:
    return len(PdfReader(BytesIO(pdf)).pages)


def _plain_table(page_count: int) -> str:
    """Six columns at the report's type size and margins, 49 rows to the A4 page."""
    rows = "".join(
        f"<tr><td>{row}<td>Crane {row % 40}<td>2024-03-{row % 28 + 1:02}<td>{row * 37}<td>{row / 97:.2f}<td>OK"
        for row in range(49 * page_count)
    )
    style = "@page { size: A4; margin: 16mm } body { margin: 0; font: 8.5pt/12pt 'DejaVu Sans' } table { width: 100% }"
    return f"<style>{style}</style><table>{rows}</table>"
