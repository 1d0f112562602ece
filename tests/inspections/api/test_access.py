from uuid import uuid4

import pytest
from rest_framework.test import APIClient

from tests import build
from tests.inspections.api.bodies import RECORDS, ROUTES, TECHNICIANS, body, post


@pytest.mark.parametrize("route", ROUTES)
def test_a_technician_records_work_and_reads_the_rest(api, technician, bearing, route):
    client = build.api(technician)
    if route in TECHNICIANS:
        row = post(client, route, bearing)
    else:
        post(client, route, bearing, expect=403)
        row = post(api, route, bearing)
    if route == "sites":
        technician.sites.add(row["id"])
    address = f"/api/v1/{route}/{row['id']}/"
    change = client.post(f"{address}void/", {"reason": "No"}) if route in RECORDS else client.patch(address, {})
    assert change.status_code == 403
    assert client.get(address).json() == row


@pytest.mark.parametrize("route", ROUTES)
def test_another_sites_objects_do_not_exist(api, outsider, bearing, route):
    client, key = build.api(outsider), post(api, route, bearing)["id"]
    address = f"/api/v1/{route}/{key}/"
    assert key not in [row["id"] for row in client.get(f"/api/v1/{route}/").json()["results"]]
    unknown = client.get(f"/api/v1/{route}/{uuid4() if route in RECORDS else 10**30}/")
    change = client.post(f"{address}void/", {"reason": "No"}) if route in RECORDS else client.patch(address, {})
    for response in (client.get(address), change, unknown):
        assert (response.status_code, response.json()) == (404, {"detail": "Not found."})
    for parent in body(route, bearing).keys() & {"site", "machine", "bearing"}:
        assert post(client, route, bearing, expect=404) == {parent: ["Not found."]}
        assert post(api, route, bearing, expect=404, **{parent: 999_999}) == {parent: ["Not found."]}


def test_a_machine_cannot_be_moved_to_an_unseen_site(api, machine, other_site):
    response = api.patch(f"/api/v1/machines/{machine.pk}/", {"site": other_site.pk})
    assert (response.status_code, list(response.json())) == (404, ["site"])


def test_every_route_needs_a_log_in(api):
    addresses = api.get("/api/v1/").json()
    assert addresses.keys() >= {*ROUTES, "catalogue", "me", "schema", "docs"}
    statuses = {name: APIClient().get(address).status_code for name, address in addresses.items()}
    assert statuses == dict.fromkeys(addresses, 401) | {"docs": 302}
