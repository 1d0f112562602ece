from slewlog import rates
from tests import build
from tests.access.table import ROUTES


def test_the_api_limit_is_for_each_person_and_passes(planner, manager, settings, clock):
    settings.SLEWLOG_API_PER_MINUTE = 3
    first, second = build.api(planner), build.api(planner)
    assert [one.get("/api/v1/me/").status_code for one in (first, second, first)] == [200] * 3
    clock[0] = 20
    refused = second.post("/api/v1/sites/", {"name": "West Quay"})
    assert (refused.status_code, refused["Retry-After"], planner.sites.count()) == (429, "40", 1)
    assert build.api(manager).get("/api/v1/me/").status_code == 200
    clock[0] = 60
    assert first.get("/api/v1/me/").status_code == 200


def test_costly_pages_and_routes_share_a_limit_that_leaves_the_rest_alone(login, planner, bearing, settings):
    settings.SLEWLOG_COSTLY_PER_MINUTE = 1
    client = login(planner)
    assert client.get(f"/bearings/{bearing.pk}/replacements/").status_code == 200
    for url in (f"/bearings/{bearing.pk}/report/", f"/api/v1/bearings/{bearing.pk}/report/"):
        response = client.get(url)
        assert (response.status_code, response["Retry-After"]) == (429, "60")
    assert [client.get("/selection/").status_code, client.post("/selection/").status_code] == [200, 429]
    assert client.get("/api/v1/bearings/").status_code == 200


def test_guessing_links_and_the_current_password_is_limited(client, login, planner):
    assert [client.get(f"/setup/{guess}/").status_code for guess in range(61)] == [404] * 60 + [429]
    login(planner)
    assert [client.post("/account/password/").status_code for _ in range(11)] == [200] * 10 + [429]


def test_the_limited_routes_exist():
    assert set(ROUTES) >= rates.COSTLY | rates.COSTLY_POSTS | rates.LINKS
