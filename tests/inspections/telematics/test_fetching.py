from base64 import b64encode
from urllib.parse import parse_qsl

import pytest

from inspections.telematics import fetching
from inspections.telematics.fetching import fetch
from inspections.telematics.operations.feeds import change_feed
from tests.inspections.telematics.replies import fleet, row
from tests.mock_server import mock_server

CLIENT = {"client_id": "app", "client_secret": "s3cret"}
USER = {"username": "quay", "password": "Schlüssel"}
TOKEN = {"access_token": "t0ken", "token_type": "bearer", "scope": "another"}


def pins(fetched):
    return [one.pin for one in fetched.equipment]


def needs(authorization, page):
    return lambda request: page if request.headers["Authorization"] == authorization else (401, "", {})


def test_http_basic(admin, feed, provider):
    provider.answers["/Fleet/1"] = needs("Basic " + b64encode("quay:Schlüssel".encode()).decode(), fleet(row()))
    refused = fetch(feed)
    assert (refused.error, refused.temporary) == ("The server answered HTTP 401. It did not accept the log-in.", False)
    assert pins(fetch(change_feed(admin, feed, **USER))) == ["P1"]


@pytest.mark.parametrize(
    ("fields", "grant"),
    [(CLIENT | {"scope": "fleet"}, "client_credentials"), (USER, "password"), (USER | CLIENT, "password")],
)
def test_one_oauth_token_serves_all_pages(admin, feed, provider, fields, grant):
    provider.answers = {
        "/token": TOKEN,
        "/Fleet/1": needs("Bearer t0ken", fleet(row(), next="2")),
        "/Fleet/2": needs("Bearer t0ken", fleet(row(pin="P2"))),
    }
    assert pins(fetch(change_feed(admin, feed, token_url=f"{provider.url}/token", **fields))) == ["P1", "P2"]
    assert [request.path for request in provider.requests] == ["/token", "/Fleet/1", "/Fleet/2"]
    assert dict(parse_qsl(provider.requests[0].body.decode(), True)) == fields | {"grant_type": grant}


def test_a_token_server_that_wants_the_secret_in_a_header_gets_it_there(admin, feed, provider):
    provider.answers = {"/token": needs("Basic YXBwOnMzY3JldA==", TOKEN), "/Fleet/1": fleet(row())}
    assert pins(fetch(change_feed(admin, feed, token_url=f"{provider.url}/token", **CLIENT))) == ["P1"]
    assert provider.requests[1].body == b"grant_type=client_credentials"


def test_a_token_that_runs_out_between_pages_is_renewed(admin, feed, provider):
    provider.answers = {
        "/token": lambda request: {"access_token": f"t{len(provider.requests)}"},
        "/Fleet/1": fleet(row(), next="2"),
        "/Fleet/2": needs("Bearer t4", fleet(row(pin="P2"))),
    }
    assert pins(fetch(change_feed(admin, feed, token_url=f"{provider.url}/token", **CLIENT))) == ["P1", "P2"]


@pytest.mark.parametrize(
    ("answer", "temporary"),
    [
        ((400, {"error": "invalid_client", "error_description": "s3cret"}, {}), False),
        ((307, "s3cret", {"Location": "/other"}), False),
        ((200, {"access_token": "s3cret\r\nX: 1"}, {}), False),
        ((503, "s3cret", {}), True),
    ],
)
def test_without_a_token_nothing_is_read_and_no_secret_is_shown(admin, feed, provider, answer, temporary, caplog):
    caplog.set_level("DEBUG")
    provider.answers["/token"] = answer
    fetched = fetch(change_feed(admin, feed, token_url=f"{provider.url}/token", **CLIENT))
    assert ("token" in fetched.error, fetched.temporary) == (True, temporary)
    assert "s3cret" not in fetched.error + caplog.text
    assert {request.path for request in provider.requests} == {"/token"}


def test_pages_may_start_at_0_and_the_last_may_name_itself(admin, feed, provider):
    provider.answers = {
        "/Fleet/0": fleet(row(), next=f"{provider.url}/Fleet/1"),
        "/Fleet/1": fleet(row(pin="P2"), next=f"{provider.url}/Fleet/1"),
    }
    fetched = fetch(change_feed(admin, feed, url=f"{provider.url}/Fleet/0"))
    assert (pins(fetched), fetched.error, len(provider.requests)) == (["P1", "P2"], "", 2)


def test_a_next_page_on_another_server_is_not_asked(admin, feed, provider):
    with mock_server() as other:
        provider.answers["/Fleet/1"] = fleet(row(), next=f"{other.url}/Fleet/2")
        fetched = fetch(change_feed(admin, feed, **USER))
    assert (pins(fetched), "another server" in fetched.error, other.requests) == (["P1"], True, [])


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [("MOST_PAGES", 3, "than 3 pages"), ("MOST_ROWS", 3, "than 3 rows"), ("PULL_SECONDS", 0, "than 0 seconds")],
)
def test_an_endless_feed_is_cut_short(feed, provider, monkeypatch, limit, value, words):
    monkeypatch.setattr(fetching, limit, value)
    provider.answers["/Fleet/1"] = lambda request: fleet(row(), next=f"?page={len(provider.requests)}")
    fetched = fetch(feed)
    assert (len(fetched.equipment), words in fetched.error) == (value, True)


def test_a_short_wait_is_sat_out(feed, provider):
    answers = [fleet(row()), (429, "", {"Retry-After": "0"})]
    provider.answers["/Fleet/1"] = lambda request: answers.pop()
    assert pins(fetch(feed)) == ["P1"]
