"""The API and the pages."""

import pytest

from fleet.models import Machine, MeterReading
from fleet.models.ledger import AuditEntry
from fleet.operations.machines import create_machine, update_machine
from inspections.models.telematics import FeedRow, MeterFeed
from inspections.telematics.operations.feeds import change_feed
from inspections.telematics.operations.pulls import pull_feed, try_feed
from slewlog.encryption import decrypt
from tests import build
from tests.inspections.telematics.replies import fleet, row

FEEDS, SECRET = "/api/v1/meter-feeds/", "pa55-w0rd"


def test_the_api_adds_tests_pulls_and_removes_a_feed(admin, provider, crane, login):
    api, provider.answers["/Fleet/1"] = build.api(admin), fleet(row())
    made = api.post(FEEDS, {"name": "Quay", "url": f"{provider.url}/Fleet/1", "username": "u", "password": SECRET})
    url = f"{FEEDS}{made.json()['id']}/"
    tested, pulled = api.post(f"{url}test/").json(), api.post(f"{url}pull/").json()
    assert (made.status_code, tested["recorded"], tested["row_count"]) == (201, 0, 1)
    assert (pulled["recorded"], pulled["state"], pulled["problems"]) == (1, "ok", [])
    assert api.get(f"{url}rows/").json()["results"][0]["machine"] == crane.pk

    api.patch(url, {"password": SECRET})
    pages = [login(admin).get(f"/meter-feeds/{made.json()['id']}/{page}").text for page in ("", "edit/")]
    stored = [*MeterFeed.objects.values(), *AuditEntry.objects.values()]
    assert SECRET not in repr([made.text, pulled, api.get(FEEDS).text, pages, stored])
    assert (api.delete(url).status_code, MeterReading.objects.count()) == (204, 1)
    assert "Removed" in login(admin).get("/audit/?kind=connection").text


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"url": "https://10.0.0.5/"}, "url"),
        ({"url": "http://feed.example/"}, "url"),
        ({"name": " "}, "name"),
        ({"username": "u"}, "password"),
        ({"password": "p"}, "username"),
        ({"client_id": "a", "client_secret": "b"}, "token_url"),
        ({"token_url": "https://login.example/"}, "client_id"),
        ({"token_url": "https://localhost/", "client_id": "a", "client_secret": "b"}, "token_url"),
    ],
)
def test_bad_input_names_its_field(admin, body, field):
    response = build.api(admin).post(FEEDS, {"name": "Quay", "url": "https://feed.example/"} | body)
    assert (response.status_code, list(response.json())) == (400, [field])


@pytest.mark.parametrize("change", [{"url": "https://other.example/"}, {"token_url": "https://other.example/"}])
def test_a_stored_secret_does_not_follow_a_new_address(admin, feed, provider, change):
    change_feed(admin, feed, username="u", password=SECRET)
    api, url = build.api(admin), f"{FEEDS}{feed.pk}/"
    assert api.patch(url, {"url": f"{provider.url}/Fleet/0"}).status_code == 200
    assert list(api.patch(url, change).json()) == ["password"]
    assert api.patch(url, change | {"password": "new"}).status_code == 200
    assert decrypt(MeterFeed.objects.get().encrypted_password) == "new"


def test_the_form_keeps_a_secret_that_is_left_empty_only_for_the_same_server(admin, feed, login):
    change_feed(admin, feed, username="u", password=SECRET)
    client, url, form = login(admin), f"/meter-feeds/{feed.pk}/edit/", {"name": "N", "url": feed.url, "username": "u"}
    assert client.post(url, form).status_code == 302
    assert decrypt(MeterFeed.objects.get().encrypted_password) == SECRET
    assert "Enter this again" in client.post(url, form | {"url": "https://other.example/"}).text


def test_under_another_secret_key_the_feed_asks_for_its_password(admin, feed, provider, settings):
    feed = change_feed(admin, feed, username="u", password=SECRET)
    settings.SECRET_KEY = "that of a new data folder"
    pull_feed(admin, feed)
    assert ("enter it again" in feed.error, feed.state, provider.requests) == (True, "failing", [])


def test_an_admin_adds_tests_and_confirms_with_one_call_to_the_provider(admin, provider, machine, login):
    update_machine(admin, machine, serial="s1")
    client, provider.answers["/Fleet/1"] = login(admin), fleet(row(SerialNumber="S1", Model="<b>"))
    page = client.post("/meter-feeds/new/", {"name": "Quay", "url": f"{provider.url}/Fleet/1", "enabled": "on"}).url
    listing = client.post(f"{page}test/", follow=True).text
    assert ("Crane 1?" in listing, "&lt;b&gt;" in listing, Machine.objects.get().telematics_id) == (True, True, "")
    match = f"/meter-feeds/rows/{FeedRow.objects.get().pk}/"
    assert "Up to date" in client.post(match, {"machine": machine.pk}, follow=True).text
    assert (Machine.objects.get().telematics_id, Machine.objects.get().meter_hours) == ("P1", 100)
    client.post(match, {"machine": ""})
    assert (Machine.objects.get().telematics_id, FeedRow.objects.get().state) == ("", "unmatched")
    assert len(provider.requests) == 1


def test_confirming_settles_an_unclear_match_by_an_id_that_only_this_row_has(admin, feed, provider, crane, login):
    other = create_machine(admin, crane.site, tag="Crane 2", telematics_id="S1")
    provider.answers["/Fleet/1"] = fleet(row(100, SerialNumber="S1"), row(200, SerialNumber="S2"), row(300))
    try_feed(admin, feed)
    first, second, bare = (f"/meter-feeds/rows/{one.pk}/" for one in FeedRow.objects.order_by("hours"))
    assert "no PIN, serial number or id of its own" in login(admin).post(bare, {"machine": crane.pk}).text
    login(admin).post(first, {"machine": crane.pk})
    login(admin).post(second, {"machine": other.pk})
    assert list(Machine.objects.values_list("telematics_id", "meter_hours")) == [("S1", 100), ("S2", 200)]


def test_a_machine_that_no_feed_lists_is_shown(admin, feed, crane, login):
    assert "Crane 1" in login(admin).get("/meter-feeds/").text


def test_a_form_that_is_sent_twice_adds_one_feed(admin, provider, login):
    client, form = login(admin), {"name": "Quay", "url": f"{provider.url}/Fleet/1"}
    assert client.post("/meter-feeds/new/", form).status_code == 302
    assert "already been added" in client.post("/meter-feeds/new/", form).text
    assert MeterFeed.objects.count() == 1
