from contextvars import copy_context

import pytest
from django.urls import reverse

from inspections.management.thread_pools import TABLET_ROUTES, pool_for
from inspections.models import Service
from slewlog import waiting
from slewlog.tally import Tally
from tests import build


@pytest.mark.parametrize(
    ("method", "path", "pool"),
    [
        ("GET", "/healthz", "health"),
        ("GET", "/plan/", "reads"),
        ("GET", "/static/slewlog/print.css", "reads"),
        ("GET", "/api/v1/field/pack/", "reads"),
        ("GET", "/reports/", "reads"),
        ("POST", "/reports/", "costly"),
        ("GET", "/api/v1/bearings/1/report/", "costly"),
        ("POST", "/api/v1/measurements/", "writes"),
        ("GET", f"/bearings/{'9' * 5000}/", "reads"),
    ],
    ids=lambda value: value[:30],
)
def test_each_kind_of_request_has_its_own_threads(method, path, pool):
    assert pool_for(method, path) == pool


def test_what_a_tablet_sends_has_its_own_threads():
    assert {pool_for("POST", reverse(route)) for route in TABLET_ROUTES} == {"tablets"}


def test_a_request_that_queued_too_long_is_turned_away_unread(login, technician, bearing):
    def late(send, *arguments):
        waiting.seconds_left.set(0)
        return send(*arguments)

    body = {"bearing": bearing.pk, "task": "seal_check", "done_at": build.days_ago(1)}
    refused = copy_context().run(late, build.api(technician).post, "/api/v1/services/", body)
    assert (refused.status_code, refused["Retry-After"], refused.json()["code"]) == (503, "10", "server_busy")
    assert not Service.objects.exists()
    page = copy_context().run(late, login(technician).get, "/")
    assert (page.status_code, "The server is busy" in page.text) == (503, True)


def test_a_long_period_outlasts_the_tidying_of_short_ones():
    now = [0]
    tally = Tally(lambda: now[0])
    assert [tally.wait("mail", 1, 1, 600), tally.wait("api", 1, 1)] == [0, 0]
    now[0] = 90
    assert [tally.wait("mail", 1, 1, 600), tally.wait("api", 1, 1)] == [510, 0]
    now[0] = 600
    assert tally.wait("mail", 1, 1, 600) == 0
