from datetime import UTC, datetime

import time_machine

from fleet.models import Machine, Site
from fleet.operations.bearings import retire_bearing
from tests import build


def test_lists_count_bearings_in_service_on_own_sites(login, planner, site, other_site, machine, bearing):
    build.bearing(planner, machine, position="Jib")
    retire_bearing(planner, build.bearing(planner, machine, position="Old"), retired_on=site.today(), reason="Worn")
    build.machine(planner, site, "Crane 2")
    sites = login(planner).get("/sites/").context["page"]
    assert [(row.name, row.machine_count, row.bearing_count) for row in sites] == [("North Quay", 2, 2)]
    machines = login(planner).get(f"/sites/{site.pk}/").context["page"]
    assert [(row.tag, row.bearing_count) for row in machines] == [("Crane 1", 2), ("Crane 2", 0)]


def test_times_are_on_the_sites_clock(login, technician, site, machine):
    Machine.objects.update(meter_hours=10, meter_read_at=datetime(2025, 1, 5, 23, 30, tzinfo=UTC))
    with time_machine.travel(datetime(2025, 7, 1, 22, 30, tzinfo=UTC)):
        assert "2 Jul 2025, 00:30" in login(technician).get("/sites/").text
        assert "6 Jan 2025, 00:30" in login(technician).get(f"/sites/{site.pk}/").text


def test_a_newcomer_is_led_from_site_to_machine(login, db):
    client = login(build.person("planner"))
    assert "No sites yet" in client.get("/sites/").text
    assert client.get("/machines/new/").url == "/sites/new/"
    onward = client.post("/sites/new/", {"name": "Dry Dock", "time_zone": "Asia/Singapore"}).url
    site = Site.objects.get(time_zone="Asia/Singapore")
    assert onward == f"/machines/new/?site={site.pk}"
    assert client.post(onward, {"site": site.pk, "tag": "Crane 9"}).url == f"/machines/{site.machines.get().pk}/"


def test_edits_are_saved_or_refused_beside_the_field(login, planner, site, other_site, machine):
    client, address = login(planner), f"/sites/{site.pk}/edit/"
    assert list(client.post(address, {"name": "south quay", "time_zone": "UTC"}).context["form"].errors) == ["name"]
    client.post(address, {"name": "East Quay", "time_zone": "UTC"})
    address = f"/machines/{machine.pk}/edit/"
    assert list(client.post(address, {"site": other_site.pk, "tag": "Moved"}).context["form"].errors) == ["site"]
    client.post(address, {"site": site.pk, "tag": "Crane 7"})
    assert list(Machine.objects.values_list("site__name", "tag")) == [("East Quay", "Crane 7")]


def test_other_sites_are_hidden_and_technicians_cannot_edit(login, outsider, technician, site, machine):
    edits = [f"/sites/{site.pk}/edit/", f"/machines/new/?site={site.pk}", f"/machines/{machine.pk}/edit/"]
    hidden = [*edits, f"/sites/{site.pk}/", "/machines/new/?site=x"]
    assert {login(outsider).get(address).status_code for address in hidden} == {404}
    assert {login(technician).get(address).status_code for address in [*edits, "/sites/new/"]} == {403}
