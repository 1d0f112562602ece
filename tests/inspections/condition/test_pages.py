import re
from datetime import timedelta
from decimal import Decimal
from uuid import uuid4

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from inspections.models import Measurement
from inspections.wear.operations.decisions import enter_limit
from tests import build

MARKUP = '<b onclick="x">'


def form_data(bearing, *values, **more):
    now = timezone.now().astimezone(bearing.machine.site.zone)
    data = {"id": uuid4(), "method": "tilting_clearance", "measured_at": f"{now:%Y-%m-%dT%H:%M}", **more}
    for index, value in enumerate(values):
        data |= {f"point_{index}": index + 1, f"value_{index}": value}
    return data


def listed(response):
    return [row["bearing"].position for row in response.context["rows"]]


@pytest.fixture
def fleet(planner, machine):
    worn = {"fine": "0.40", "gone": "2.90", "watched": "2.25"}
    for position, reading in worn.items():
        bearing = build.bearing(planner, machine, position=position, serial=f"SN-{position}")
        build.measure(planner, bearing, ago=19, baseline=True)
        build.measure(planner, bearing, reading)
    build.bearing(planner, machine, position="new", maker="DV-B", designation="X11.14.0414.810")


def test_home_lists_the_worst_first(login, technician, fleet):
    assert listed(login(technician).get("/")) == ["gone", "watched", "new", "fine"]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("condition=watch", ["watched"]),
        ("maker=DV-B", ["new"]),
        ("design=cross_roller", ["new"]),
        ("text=sn-fine", ["fine"]),
        ("text=%25", []),
        ("condition=nonsense&site=x&page=99", ["gone", "watched", "new", "fine"]),
    ],
)
def test_home_filters(login, technician, fleet, query, expected):
    assert listed(login(technician).get(f"/?{query}")) == expected


def test_green_ends_by_itself_when_checks_fall_into_doubt(login, technician, fleet):
    with time_machine.travel(timezone.now() + timedelta(days=12)):
        client = login(technician)
        assert listed(client.get("/?condition=ok")) == []
        assert listed(client.get("/?condition=attention")) == ["fine"]


def test_home_costs_no_query_per_bearing(login, planner, machine, bearing):
    client = login(planner)
    with CaptureQueriesContext(connection) as one:
        client.get("/")
    for position in "abc":
        build.bearing(planner, machine, position=position)
    with CaptureQueriesContext(connection) as four:
        client.get("/")
    assert len(four) == len(one)


def test_looking_writes_nothing(login, planner, bearing):
    build.measure(planner, bearing)
    client = login(planner)
    with CaptureQueriesContext(connection) as queries:
        for address in ("/", bearing.get_absolute_url(), bearing.machine.get_absolute_url()):
            assert client.get(address).status_code == 200
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}


@pytest.mark.parametrize("tail", ["", "measure/", "service/", "wear/", "wear/limit/", "intervals/", "report/"])
def test_another_sites_bearing_is_not_found(login, outsider, bearing, tail):
    assert login(outsider).get(f"/bearings/{bearing.pk}/{tail}").status_code == 404


def test_comma_and_point_read_alike_and_a_repeat_stores_once(login, technician, bearing):
    data = form_data(bearing, "1,25", "1.25")
    for _ in range(2):
        assert login(technician).post(f"/bearings/{bearing.pk}/measure/", data).status_code == 302
    assert [reading.value_mm for reading in Measurement.objects.get().readings.all()] == [Decimal("1.25")] * 2


def test_an_ambiguous_number_is_asked_about_and_nothing_typed_is_lost(login, technician, bearing):
    page = login(technician).post(f"/bearings/{bearing.pk}/measure/", form_data(bearing, "0.77", hours="1,250")).text
    assert "Do you mean 1.25 or 1250?" in page
    assert 'value="0.77"' in page
    assert not Measurement.objects.exists()


def test_imperial_users_type_and_read_inches(login, technician, bearing):
    technician.units = "imperial"
    technician.save()
    page = login(technician).post(f"/bearings/{bearing.pk}/measure/", form_data(bearing, "0.0125"), follow=True).text
    assert Measurement.objects.get().readings.get().value_mm == Decimal("0.3175")
    assert "0.1024\u00a0in" in page  # 2.6 / 25.4


def test_a_looser_limit_shows_wherever_the_verdict_does(login, planner, bearing):
    limit = {"method": "tilting_clearance", "kind": "increase", "limit_mm": "3,5", "source": "Manual p. 4"}
    client = login(planner)
    client.post(f"/bearings/{bearing.pk}/wear/limit/", limit)
    measurement = build.measure(planner, bearing)
    for address in (
        "/",
        bearing.get_absolute_url(),
        f"/machines/{bearing.machine_id}/",
        f"/measurements/{measurement.pk}/",
    ):
        assert re.search("[Ll]ooser than", client.get(address).text), address


def test_only_planners_void(login, technician, planner, bearing):
    address = f"/void/measurement/{build.measure(technician, bearing, '2.90').pk}/"
    assert login(technician).post(address, {"reason": "Typo"}).status_code == 403
    assert "Typo" in login(planner).post(address, {"reason": "Typo"}, follow=True).text
    assert build.status(bearing).wear_status == "no_data"


def test_a_site_interval_moves_tasks_until_it_is_voided(login, planner, site, bearing):
    client = login(planner)
    client.post(f"/sites/{site.pk}/intervals/", {"task": "raceway_lubrication", "hours": 40, "source": "Manual"})
    assert build.task(bearing, "raceway_lubrication").due_hours == 40
    client.post(f"/void/interval/{site.intervals.get().pk}/", {"reason": "Wrong site"})
    assert build.task(bearing, "raceway_lubrication").due_hours == 100


def test_a_late_baseline_can_be_accepted(login, planner, machine):
    bearing = build.bearing(planner, machine, installed_on=build.days_ago(200).date())
    baseline = build.measure(planner, bearing, baseline=True)
    assert build.status(bearing).wear_mm == Decimal("0.30")
    login(planner).post(f"/measurements/{baseline.pk}/accept/", {"source": "Stood unused"})
    assert build.status(bearing).wear_mm == 0
    assert "Stood unused" in login(planner).get(f"/bearings/{bearing.pk}/wear/").text


def test_a_contradicting_meter_reading_names_its_neighbour(login, technician, machine, bearing):
    page = login(technician).post(
        f"/machines/{machine.pk}/meter/", {"hours": "9000", "read_at": f"{build.days_ago(1):%Y-%m-%dT12:00}"}
    )
    assert "9000 h does not fit with 0 h" in page.text


def test_users_text_stays_text_in_pages_and_drawings(login, planner, site):
    bearing = build.bearing(planner, build.machine(planner, site, MARKUP), position=MARKUP, serial=MARKUP)
    build.measure(planner, bearing, readings={MARKUP: Decimal(1), "<i>": Decimal(0)}, load_setup=MARKUP)
    enter_limit(planner, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(2), source=MARKUP)
    for address in ("/", *(f"/bearings/{bearing.pk}/{tail}" for tail in ("", "measure/", "wear/"))):
        page = login(planner).get(address).text
        assert "&lt;b onclick" in page
        assert "<b onclick" not in page
        assert "<i>" not in page
